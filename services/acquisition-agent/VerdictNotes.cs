using Biomech.Contracts.V1;
using Biomech.Formats.Export;

namespace Biomech.AcquisitionAgent;

/// <summary>A text file beside each recording that tells the site's staff whether it can be used, while it can still be repeated.</summary>
internal static class VerdictNotes
{
    public static string PathFor(string folder, string name) => Path.Combine(folder, $"{OutputPaths.Escape(name)}.verdict.txt");

    /// <param name="uploadWarnings">What the gateway said when it took the recording.</param>
    public static IEnumerable<string> Lines(string id, GetVerdictResponse verdict, IEnumerable<string> uploadWarnings)
    {
        yield return verdict.Verdict switch
        {
            Verdict.Good => $"{id}: GOOD. It passed every check.",
            Verdict.Doubtful => $"{id}: DOUBTFUL. Read what follows, and record it again if that can mend it.",
            Verdict.Bad => $"{id}: BAD. Part or all of it cannot be used; mend what follows, or record it again.",
            _ => $"{id}: NOT ANALYSED.",
        };

        var doubts = verdict.Checks.Where(check => check.Verdict > Verdict.Good).OrderByDescending(check => check.Verdict)
            .Select(check => $"{check.Topic}: {check.Finding} {check.Remedy}".Trim());
        foreach (var line in verdict.Errors.Concat(doubts).Concat(verdict.Warnings).Concat(uploadWarnings).Distinct())
        {
            yield return $"- {line}";
        }

        var passed = verdict.Checks.GroupBy(check => check.Topic).Where(topic => topic.All(check => check.Verdict <= Verdict.Good));
        if (string.Join(", ", passed.Select(topic => topic.Key)) is { Length: > 0 } topics)
        {
            yield return $"Passed: {topics}.";
        }
    }
}
