using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using Biomech.Report.Sections;

namespace Biomech.Report.Pages;

/// <summary>The front page, whose size does not grow with the study; a page for each analysis; and the summary as a PDF.</summary>
internal sealed class StudyPageStep : PageStep
{
    private const int MostFrontRows = 300, MostPrintedRows = 30, MostPrintedFigures = 4, MostLinkedPeople = 60;

    // By the hundreds of a section's order. The sections below the first are on the front page, findings first.
    private static readonly (int From, string Path, string Title)[] Chapters =
    [
        (100, "movement.html", "Movement"),
        (300, "muscle-activity.html", "Muscle activity"),
        (400, "muscle-sources.html", "Muscle sources"),
        (500, "synergies.html", "Muscle synergies"),
        (600, "statistics.html", "Statistics"),
    ];

    public override StepDefinition Definition => ReportSteps.StudyPage;

    public override async Task<PageSet> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var input = context.Input;
        var survey = await StudySurvey.TakeAsync(context, cancellation);
        var sites = input.Participants.DistinctBy(person => person.Participant.Site).Count();
        var subtitle =
            $"Recordings: {input.Recordings.Count}. Participants: {input.Participants.Count}. Sites: {sites}. {survey.Verdicts()}";
        Page Below(string path, string title, IReadOnlyList<Section> sections) =>
            new(path, title, $"Study {input.Study}", sections) { Parents = [PagePaths.Study] };

        var built = await SectionCatalog.BuildAsync(context, StepScope.Study, cancellation);
        var findings = built.Where(entry => entry.Order == 0).Select(entry => entry.Section).ToList();
        var cohort = built.Where(entry => entry.Order > 0 && entry.Order < Chapters[0].From).Select(entry => entry.Section).ToList();
        var chapters = built.Where(entry => entry.Order >= Chapters[0].From)
            .GroupBy(entry => Chapters.Last(chapter => chapter.From <= entry.Order), entry => entry.Section)
            .Select(chapter => Below(chapter.Key.Path, chapter.Key.Title, Unwrapped([.. chapter]))).ToList();
        var highlights = chapters.SelectMany(chapter => Highlight(chapter).Take(MostPrintedFigures)).ToList();

        // Where the study as a whole has no figure yet, single recordings stand in for it.
        var examples = await Examples.OfAsync(context, cancellation);
        const string examplesTitle = "An example of each analysis";
        var standIns = new List<Section>();
        if (examples.Count > 0 && findings.Exists(section => section.Figures.Any()))
        {
            chapters.Add(Below("examples.html", examplesTitle, examples));
        }
        else if (examples.Count > 0)
        {
            standIns.Add(new Section(examplesTitle, [.. examples]));
        }

        chapters.Add(Below(PagePaths.Recordings, "All recordings",
            [survey.Quality(int.MaxValue), survey.Recordings(int.MaxValue) with { Folded = false }]));

        Section[] closing = [.. survey.Methods.ToSection(withDepartures: true), Provenance.Of(input.Upstream, [])];
        var front = new Page(PagePaths.Front, input.Study, subtitle,
        [
            .. findings, survey.Quality(MostFrontRows), Contents(chapters, input), .. cohort, .. standIns,
            survey.Recordings(MostFrontRows), .. closing,
        ]);
        var summary = new Page(PagePaths.Summary, input.Study, subtitle,
        [
            .. findings, survey.Quality(MostPrintedRows), .. cohort, .. highlights, .. standIns, survey.Recordings(MostPrintedRows),
            .. closing,
        ]);
        return new PageSet([front, .. chapters], summary);
    }

    /// <summary>A lone section would only repeat its page's title.</summary>
    private static List<Section> Unwrapped(List<Section> sections) =>
        sections is [var only] && only.Blocks.All(block => block is Section) ? [.. only.Blocks.OfType<Section>()] : sections;

    private static IEnumerable<Section> Highlight(Page chapter) =>
        from section in chapter.Sections
        from figure in section.Figures.Where(figure => figure.IsHighlight).Take(1)
        select new Section(section.Title.Contains(chapter.Title) ? section.Title : $"{chapter.Title}: {section.Title}", [figure]);

    private static Section Contents(List<Page> chapters, StepInput input)
    {
        var pages = chapters.ConvertAll(page => new TextCell(page.Title, Link: page.Path));
        List<Block> links = [new Links(pages) { Label = "Over the study" }];
        if (input.Participants.Count <= MostLinkedPeople)
        {
            var people = input.Participants.Select(person => PagePaths.LinkTo(person.Participant));
            links.Add(new Links([.. people]) { Label = "By participant" });
        }

        string[] tables = ["outcomes.csv", "tests.csv", "dictionary.csv"];
        TextCell[] files = [new(PagePaths.Summary, Link: PagePaths.Summary), .. tables.Select(PagePaths.LinkToResult)];
        links.Add(new Links(files) { Label = "Files" });
        return new Section("Results in full", links);
    }
}
