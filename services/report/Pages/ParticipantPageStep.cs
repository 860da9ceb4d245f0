using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using Biomech.Report.Methods;
using Biomech.Report.Sections;
using Biomech.Report.Sections.Statistics;

namespace Biomech.Report.Pages;

internal sealed class ParticipantPageStep : PageStep
{
    private const int MostFactsInSubtitle = 4, MostUnfoldedRecordings = 8;

    public override StepDefinition Definition => ReportSteps.ParticipantPage;

    public override async Task<PageSet> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var participant = context.Input.Participants.Single().Participant;
        var steps = context.UpstreamAt(StepScope.Participant);
        var findings = await StepFindings.LoadAsync(context.Store, steps, cancellation);
        var methods = new MethodsText();
        methods.Add(findings.Methods);
        var rows = new List<IReadOnlyList<TextCell>>();
        var concerns = 0;
        foreach (var input in context.Input.Recordings)
        {
            var own = await StepFindings.LoadAsync(context.Store, input, cancellation);
            if (own.Verdict != Verdict.Good)
            {
                concerns++;
            }

            rows.Add([PagePaths.LinkTo(input.Recording), RecordingPageStep.Describe(input.Recording), own.VerdictCell, own.Concerns]);
        }

        var facts = participant.Facts.Select(fact => $"{Wording.Words(fact.Key)}: {fact.Value}").ToList();
        var table =
            new TextTable("Each recording's page has its checks and signals.", ["Recording", "Description", "Quality", "See"], rows);
        var side = participant.Affected == Side.Unspecified ? "no affected side" : $"{SettingNames.Of(participant.Affected)} side affected";
        var page = new Page(
            PagePaths.Of(participant),
            $"Participant {participant.Id}",
            string.Join(", ", [$"Site {participant.Site}", side, .. facts.OrderBy(fact => fact.Length).Take(MostFactsInSubtitle)]),
            [
                new Section(concerns == 0 ? "Recordings" : $"Recordings ({concerns} to look into)", [table.WithoutEmptyColumns()])
                {
                    Folded = rows.Count > MostUnfoldedRecordings,
                },
                .. findings.QualitySection(),
                .. (await SectionCatalog.BuildAsync(context, StepScope.Participant, cancellation)).Select(built => built.Section),
                .. AllFacts(facts),
                .. methods.ToSection(),
                Provenance.Of(steps, [.. context.Input.Recordings.Select(input => input.Recording)]),
            ])
        {
            Parents = [PagePaths.Study],
        };
        return new PageSet([page]);
    }

    private static IEnumerable<Section> AllFacts(List<string> facts)
    {
        if (facts.Count > MostFactsInSubtitle)
        {
            yield return new Section("All facts", [new Paragraph($"{string.Join("; ", facts)}.")]) { Folded = true };
        }
    }
}
