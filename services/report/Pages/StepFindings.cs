using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Report.Documents;

namespace Biomech.Report.Pages;

/// <summary>What some steps say about themselves: failures, quality, warnings and methods.</summary>
internal sealed class StepFindings
{
    public List<Upstream> Failures { get; } = [];

    public List<QualityCheck> Checks { get; } = [];

    /// <summary>Those that no check already tells.</summary>
    public List<string> Warnings { get; } = [];

    public List<string> Methods { get; } = [];

    public Verdict Verdict => Checks.Select(check => check.Verdict)
        .Append(Failures.Count > 0 ? Verdict.Bad : Warnings.Count > 0 ? Verdict.Doubtful : Verdict.Good).Max();

    public static async Task<StepFindings> LoadAsync(IChunkStore store, IEnumerable<Upstream> steps, CancellationToken cancellation)
    {
        var findings = new StepFindings();
        foreach (var step in steps)
        {
            if (step.Output is null)
            {
                findings.Failures.Add(step);
                continue;
            }

            var output = await store.LoadMessageAsync<StepOutput>(step.Output, cancellation);
            findings.Checks.AddRange(output.Quality);
            findings.Warnings.AddRange(output.Warnings.Except(output.Quality.Select(check => $"{check.Finding} {check.Remedy}".TrimEnd())));
            findings.Methods.AddRange(output.Methods);
        }

        return findings;
    }

    public static TextCell CellOf(Verdict verdict) => new(
        SettingNames.Of(verdict), verdict switch { Verdict.Bad => Emphasis.Bad, Verdict.Doubtful => Emphasis.Doubtful, _ => Emphasis.Good });

    /// <summary>The worst first. None when there is nothing to say.</summary>
    public IEnumerable<Section> QualitySection()
    {
        List<IReadOnlyList<TextCell>> rows =
        [
            .. Failures.Select(step => new TextCell[] { step.Step, new("no result", Emphasis.Bad), step.Error, "" }),
            .. Checks.Concat(Warnings.Select(warning => new QualityCheck { Topic = "Warning", Verdict = Verdict.Doubtful, Finding = warning }))
                .OrderByDescending(check => check.Verdict)
                .Select(check => new TextCell[] { check.Topic, CellOf(check.Verdict), check.Finding, check.Remedy }),
        ];
        return rows.Count == 0 ? [] : [new Section("Quality", [new TextTable("Checks, the worst first.", ["Check", "Verdict", "Finding", "What to do"], rows)])];
    }

    public IEnumerable<Section> MethodsSection() =>
        Methods.Count == 0 ? [] : [new Section("Methods", [.. Methods.Distinct().Select(sentence => new Paragraph(sentence))])];
}
