using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Report.Documents;

namespace Biomech.Report.Pages;

/// <summary>What some steps say about themselves: failures, quality, warnings and methods.</summary>
internal sealed class StepFindings
{
    private static readonly int[] Read = [StepOutput.WarningsFieldNumber, StepOutput.QualityFieldNumber, StepOutput.MethodsFieldNumber];

    public List<Upstream> Failures { get; } = [];

    /// <summary>A warning that no check already tells counts as a doubtful check.</summary>
    public List<QualityCheck> Checks { get; } = [];

    public List<(string Step, string Text)> Methods { get; } = [];

    public Verdict Verdict => Checks.Select(check => check.Verdict).Append(Failures.Count > 0 ? Verdict.Bad : Verdict.Good).Max();

    public TextCell VerdictCell => CellOf(Verdict);

    /// <summary>The steps that failed and the topics that are not good.</summary>
    public string Concerns => string.Join(", ", Failures.Take(1).Select(step => $"No result of {step.Step}")
        .Concat(Checks.Where(check => check.Verdict > Verdict.Good).Select(check => check.Topic)).Distinct());

    /// <summary>With what the readers of its files noticed.</summary>
    public static async Task<StepFindings> LoadAsync(IChunkStore store, RecordingInput recording, CancellationToken cancellation)
    {
        var findings = await LoadAsync(store, recording.Upstream, cancellation);
        findings.Warn("reading the files", recording.Recording.Warnings);
        return findings;
    }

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

            var output = await store.LoadFieldsAsync<StepOutput>(step.Output, Read, cancellation);
            findings.Checks.AddRange(output.Quality);
            findings.Warn(step.Step, output.Warnings.Except(output.Quality.Select(check => $"{check.Finding} {check.Remedy}".TrimEnd())));
            findings.Methods.AddRange(output.Methods.Select(text => (step.Step, text)));
        }

        return findings;
    }

    public static TextCell CellOf(Verdict verdict) => new(
        SettingNames.Of(verdict),
        verdict switch { Verdict.Bad => Emphasis.Bad, Verdict.Doubtful => Emphasis.Doubtful, _ => Emphasis.Good });

    /// <summary>The worst first. None when there is nothing to say.</summary>
    public IEnumerable<Section> QualitySection()
    {
        List<IReadOnlyList<TextCell>> rows =
        [
            .. Failures.Select(step => new TextCell[] { step.Step, new("no result", Emphasis.Bad), step.Error, "" }),
            .. Checks.OrderByDescending(check => check.Verdict)
                .Select(check => new TextCell[] { check.Topic, CellOf(check.Verdict), check.Finding, check.Remedy }),
        ];
        var concerns = Failures.Count + Checks.Count(check => check.Verdict > Verdict.Good);
        var caption = concerns == 0 ? "Every check passed." : $"Checks, the worst first. To look into: {concerns} of {rows.Count}.";
        var table = new TextTable(caption, ["Check", "Verdict", "Finding", "What to do"], rows);
        if (rows.Count > 0)
        {
            yield return new Section("Quality", [table.WithoutEmptyColumns()]);
        }
    }

    private void Warn(string source, IEnumerable<string> warnings) => Checks.AddRange(
        warnings.Select(warning => new QualityCheck { Topic = $"Warning from {source}", Verdict = Verdict.Doubtful, Finding = warning }));
}
