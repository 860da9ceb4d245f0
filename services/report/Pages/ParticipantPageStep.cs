using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;

namespace Biomech.Report.Pages;

internal sealed class ParticipantPageStep : IStep
{
    public StepDefinition Definition => ReportSteps.ParticipantPage;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var participant = context.Input.Participants.Single().Participant;
        var findings = await StepFindings.LoadAsync(context.Store, context.UpstreamAt(StepScope.Participant), cancellation);
        var recordings = new List<IReadOnlyList<TextCell>>();
        foreach (var input in context.Input.Recordings)
        {
            var verdict = (await StepFindings.LoadAsync(context.Store, input.Upstream, cancellation)).Verdict;
            recordings.Add([new(input.Recording.Id, Link: PageParts.PathOf(input.Recording)), RecordingPageStep.Describe(input.Recording), StepFindings.CellOf(verdict)]);
        }

        var facts = participant.Facts.Select(fact => $"{fact.Key}: {fact.Value}")
            .Prepend(participant.Affected == Side.Unspecified ? "affected side not given" : $"{SettingNames.Of(participant.Affected)} side affected");
        var page = new Page(
            PageParts.PathOf(participant),
            $"Participant {participant.Id}",
            $"Site {participant.Site}, {string.Join(", ", facts)}",
            [
                new Section("Recordings", [new TextTable("Each recording has its own page.", ["Recording", "Description", "Quality"], recordings)]),
                .. findings.QualitySection(),
                .. await PageParts.AnalysesAsync(context, StepScope.Participant, cancellation),
                .. findings.MethodsSection(),
            ]);
        return await PageParts.SaveAsync(page, context.Store, cancellation);
    }
}
