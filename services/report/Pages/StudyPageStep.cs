using System.Text;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Report.Documents;

namespace Biomech.Report.Pages;

internal sealed class StudyPageStep : IStep
{
    private const int MostHighlightBytes = 900_000;

    public StepDefinition Definition => ReportSteps.StudyPage;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var input = context.Input;
        var study = await StepFindings.LoadAsync(context.Store, input.Upstream, cancellation);
        var (recordings, missing, methods) = (new List<IReadOnlyList<TextCell>>(), new List<IReadOnlyList<TextCell>>(), new List<string>());
        foreach (var (subject, steps, recording) in Subjects(input))
        {
            var findings = await StepFindings.LoadAsync(context.Store, steps, cancellation);
            missing.AddRange(findings.Failures.Select(step => new TextCell[] { subject, step.Step, step.Error }));
            methods.AddRange(findings.Methods.Except(methods));
            if (recording is not null)
            {
                var person = recording.Participant;
                recordings.Add([subject, new(person.Id, Link: PageParts.PathOf(person)), person.Site, RecordingPageStep.Describe(recording), StepFindings.CellOf(findings.Verdict)]);
            }
        }

        study.Methods.InsertRange(0, methods);
        var sites = input.Participants.Select(person => person.Participant.Site).Distinct().Count();
        var page = new Page(
            "index.html",
            input.Study,
            $"Recordings: {input.Recordings.Count}. Participants: {input.Participants.Count}. Sites: {sites}.",
            [
                .. missing.Count == 0 ? Enumerable.Empty<Section>() : [new Section("What is missing", [new TextTable("Steps that gave no result.", ["Of", "Step", "Why"], missing)])],
                .. await PageParts.AnalysesAsync(context, StepScope.Study, cancellation),
                .. study.QualitySection(),
                .. await HighlightsAsync(context, cancellation),
                new Section("Recordings", [new TextTable("Each recording and participant has its own page.", ["Recording", "Participant", "Site", "Description", "Quality"], recordings)]),
                .. study.MethodsSection(),
            ]);
        return await PageParts.SaveAsync(page, context.Store, cancellation);
    }

    private static IEnumerable<(TextCell Subject, IReadOnlyList<Upstream> Steps, Recording? Recording)> Subjects(StepInput input) =>
    [
        .. input.Recordings.Select(item => (new TextCell(item.Recording.Id, Link: PageParts.PathOf(item.Recording)), item.Upstream, item.Recording)),
        .. input.Participants.Select(item =>
            (new TextCell($"{item.Participant.Site}/{item.Participant.Id}", Link: PageParts.PathOf(item.Participant)), item.Upstream, (Recording?)null)),
    ];

    /// <summary>One example of each analysis, from the first page that has it.</summary>
    private static async Task<IEnumerable<Section>> HighlightsAsync(StepContext context, CancellationToken cancellation)
    {
        var (shown, sections, bytes) = (new HashSet<(string, bool)>(), new List<Block>(), 0L);
        foreach (var (subject, steps, recording) in Subjects(context.Input))
        {
            var page = await context.FindOutputAsync(steps, recording is null ? ReportSteps.ParticipantPage : ReportSteps.RecordingPage, cancellation);
            foreach (var highlight in page?.DetailsAs<ReportPage>().Highlights ?? [])
            {
                if (bytes + highlight.Html.Length <= MostHighlightBytes && shown.Add((highlight.Section, recording is null)))
                {
                    bytes += highlight.Html.Length;
                    var html = Encoding.UTF8.GetString(await context.Store.LoadBytesAsync(highlight.Html, cancellation));
                    sections.Add(new Section(highlight.Section, [new BorrowedFigure(html, subject with { Text = $"From {subject.Text}" })]));
                }
            }
        }

        return sections.Count == 0 ? [] : [new Section("An example of each analysis", sections)];
    }
}
