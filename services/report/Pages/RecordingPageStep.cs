using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;

namespace Biomech.Report.Pages;

internal sealed class RecordingPageStep : IStep
{
    public StepDefinition Definition => ReportSteps.RecordingPage;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var (recording, steps) = (context.Recording, context.UpstreamAt(StepScope.Recording));
        var findings = await StepFindings.LoadAsync(context.Store, steps, cancellation);
        findings.Warnings.AddRange(recording.Warnings);
        var page = new Page(
            PageParts.PathOf(recording),
            $"Recording {recording.Id}",
            $"Participant {recording.Participant.Id} at {recording.Participant.Site}. {Describe(recording)}",
            [
                .. findings.QualitySection(),
                .. await PageParts.AnalysesAsync(context, StepScope.Recording, cancellation),
                .. findings.MethodsSection(),
                Provenance(recording, steps),
            ]);
        return await PageParts.SaveAsync(page, context.Store, cancellation);
    }

    /// <summary>Side, protocol and labels, such as "left arm (affected), protocol rozevink, time: pre".</summary>
    public static string Describe(Recording recording) => string.Join(", ", new[]
    {
        recording.Side == Side.Unspecified ? "" : $"{SettingNames.Of(recording.Side)} side{(recording.Arm == "" ? "" : $" ({recording.Arm})")}",
        recording.Protocol is { Name.Length: > 0 } protocol ? $"protocol {protocol.Name}" : "",
    }.Concat(recording.Labels.Select(label => $"{label.Key}: {label.Value}")).Where(part => part != ""));

    private static Section Provenance(Recording recording, IEnumerable<Upstream> steps) => new(
        "Provenance",
        [
            new TextTable("The files that the signals were decoded from.", ["File", "Format", "SHA-256"],
                [.. recording.Files.Select((file, index) => new TextCell[] { $"{index + 1}", file.Format, file.Sha256 })]),
            new TextTable("Each key is the hash of all that its step read; run.json has the same keys, and the settings.", ["Step", "Key"],
                [.. steps.Select(step => new TextCell[] { step.Step, step.Key })]),
        ])
    { Folded = true };
}
