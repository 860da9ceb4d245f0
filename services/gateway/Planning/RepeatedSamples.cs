using Biomech.Contracts.V1;

namespace Biomech.Gateway.Planning;

/// <summary>
/// Finds the same samples under two ids, as after a site has corrected an id or copied a file to the wrong place. Which of the two is
/// right cannot be told from the data, so both stay, and both say so.
/// </summary>
internal static class RepeatedSamples
{
    private const int MostNamed = 3;

    public static void Warn(IEnumerable<RunRecording> recordings)
    {
        foreach (var alike in recordings.GroupBy(recording => recording.Recording.SamplesHash()).Where(alike => alike.Count() > 1))
        {
            foreach (var recording in alike)
            {
                var twins = alike.Where(other => other != recording && CountsTwice(recording, other)).Take(MostNamed).ToList();
                if (twins.Count > 0)
                {
                    var names = string.Join(", ", twins.Select(twin => NameFor(recording.Recording, twin.Recording)).Distinct());
                    recording.Recording.Warnings.Add(
                        $"It holds the same samples as {names}, so they are counted more than once. Keep one: take the other out of "
                        + "the study file and, at a gateway, use 'biomech withdraw'.");
                }
            }
        }
    }

    /// <summary>One person's file may rightly be cut up by different events, or analysed in two ways.</summary>
    private static bool CountsTwice(RunRecording first, RunRecording second)
    {
        static (string, string) PersonOf(RunRecording planned) => (planned.Recording.Participant.Site, planned.Recording.Participant.Id);
        var isAnalysedAlike = first.Recording.Events.Equals(second.Recording.Events) && first.Settings.Equals(second.Settings);
        return PersonOf(first) != PersonOf(second) || isAnalysedAlike;
    }

    // A site reads its own recordings' warnings, and must learn no other site's ids.
    private static string NameFor(Recording reader, Recording twin) =>
        twin.Participant.Site == reader.Participant.Site ? $"recording '{twin.Id}'" : "a recording of another site";
}
