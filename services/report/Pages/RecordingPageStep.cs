using Biomech.Contracts.Design;
using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using Biomech.Report.Methods;
using Biomech.Report.Sections;

namespace Biomech.Report.Pages;

internal sealed class RecordingPageStep : PageStep
{
    public override StepDefinition Definition => ReportSteps.RecordingPage;

    /// <summary>Side, protocol and labels, such as "left side, affected arm, protocol rozevink, time: pre".</summary>
    public static string Describe(Recording recording)
    {
        var parts = new List<string>();
        if (recording.Side != Side.Unspecified)
        {
            parts.Add($"{SettingNames.Of(recording.Side)} side");
        }

        if (StudyDesign.ArmOf(recording) is { Length: > 0 } arm)
        {
            parts.Add($"{arm} arm");
        }

        if (recording.Protocol is { Name.Length: > 0 } protocol)
        {
            parts.Add($"protocol {protocol.Name}");
        }

        parts.AddRange(recording.Labels.Select(label => $"{label.Key}: {label.Value}"));
        return string.Join(", ", parts);
    }

    public override async Task<PageSet> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var input = context.Input.Recordings.Single();
        var recording = input.Recording;
        var findings = await StepFindings.LoadAsync(context.Store, input, cancellation);
        var methods = new MethodsText();
        methods.Add(findings.Methods, recording);
        var page = new Page(
            PagePaths.Of(recording),
            $"Recording {recording.Id}",
            $"Participant {recording.Participant.Id} at {recording.Participant.Site}, {Describe(recording)}".TrimEnd(',', ' '),
            [
                .. findings.QualitySection(),
                .. (await SectionCatalog.BuildAsync(context, StepScope.Recording, cancellation)).Select(built => built.Section),
                .. methods.ToSection(),
                Provenance.Of(input.Upstream, [recording]),
            ])
        {
            Parents = [PagePaths.Study, PagePaths.LinkTo(recording.Participant)],
        };
        return new PageSet([page]);
    }
}
