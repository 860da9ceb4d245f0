using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using Biomech.Report.Methods;

namespace Biomech.Report.Pages;

/// <summary>The quality and methods of a whole study, gathered in one pass that keeps a few lines of each recording.</summary>
internal sealed class StudySurvey
{
    private const int MostUnfoldedRows = 5, MostUnfoldedRecordings = 12;

    private readonly List<(Recording Recording, Verdict Verdict, string Concerns)> _recordings = [];
    private readonly List<IReadOnlyList<TextCell>> _missing = [];
    private readonly List<(TextCell Subject, QualityCheck Check)> _concerns = [];

    public MethodsText Methods { get; } = new();

    public static async Task<StudySurvey> TakeAsync(StepContext context, CancellationToken cancellation)
    {
        var survey = new StudySurvey();
        foreach (var input in context.Input.Recordings)
        {
            var findings = await StepFindings.LoadAsync(context.Store, input, cancellation);
            survey._recordings.Add((input.Recording, findings.Verdict, findings.Concerns));
            survey.Add(PagePaths.LinkTo(input.Recording), findings, input.Recording);
        }

        foreach (var person in context.Input.Participants)
        {
            survey.Add(PagePaths.LinkTo(person.Participant), await StepFindings.LoadAsync(context.Store, person.Upstream, cancellation));
        }

        survey.Add("the study", await StepFindings.LoadAsync(context.Store, context.Input.Upstream, cancellation));
        return survey;
    }

    public string Verdicts()
    {
        int Count(Verdict verdict) => _recordings.Count(entry => entry.Verdict == verdict);
        var quality = $"Quality: {Count(Verdict.Good)} good, {Count(Verdict.Doubtful)} doubtful, {Count(Verdict.Bad)} bad.";
        return _missing.Count == 0 ? quality : $"{quality} Steps without a result: {_missing.Count}.";
    }

    public Section Quality(int mostRows)
    {
        var missing =
            new TextTable("Steps that gave no result. Their numbers are in no table and no test.", ["Of", "Step", "Why"], _missing);
        var worstFirst = _concerns.OrderByDescending(entry => entry.Check.Verdict).ToList();
        static TextCell[] Row((TextCell Subject, QualityCheck Check) concern)
        {
            var (subject, check) = concern;
            return [check.Topic, StepFindings.CellOf(check.Verdict), subject, $"{check.Finding} {check.Remedy}".TrimEnd()];
        }

        var concerns = new TextTable(
            "Checks that were not good. The values stay in the tests, with their flags.",
            ["Check", "Verdict", "Of", "Finding"],
            [.. worstFirst.Select(Row)]);
        var topics = new TextTable(
            "The worst case of each.",
            ["Cases", .. concerns.Columns],
            [
                .. worstFirst.Where(_ => worstFirst.Count > MostUnfoldedRows).GroupBy(entry => entry.Check.Topic)
                    .Select(TextCell[] (topic) => [$"{topic.Count()}", .. Row(topic.First())]),
            ]);
        (string Title, TextTable Table)[] parts =
        [
            ("What is missing", missing), ("Kinds of doubt", topics), ("What to look into", concerns),
            ("What analysts changed or excluded", Provenance.Edits(_recordings.Select(entry => entry.Recording))),
        ];
        var passed = _recordings.Count(entry => entry.Verdict == Verdict.Good);
        var summary = $"{passed} of {_recordings.Count} recordings passed every check.";
        if (_missing.Count == 0)
        {
            summary += " No step failed.";
        }

        return new Section("Quality",
        [
            new Paragraph(summary),
            .. parts.Where(part => part.Table.Rows.Count > 0).Select(part =>
                new Section($"{part.Title} ({part.Table.Rows.Count})", [Cut(part.Table, mostRows)])
                {
                    Folded = part.Table.Rows.Count > MostUnfoldedRows,
                }),
        ]);
    }

    public Section Recordings(int mostRows)
    {
        var table = new TextTable(
            "Each recording and participant has its own page. The worst recordings come first.",
            ["Recording", "Participant", "Description", "Quality", "See"],
            [
                .. _recordings.OrderByDescending(entry => entry.Verdict).Select(entry => new TextCell[]
                {
                    PagePaths.LinkTo(entry.Recording), PagePaths.LinkTo(entry.Recording.Participant),
                    RecordingPageStep.Describe(entry.Recording), StepFindings.CellOf(entry.Verdict), entry.Concerns,
                }),
            ]);
        return new Section("Recordings", [Cut(table, mostRows).WithoutEmptyColumns()])
        {
            Folded = table.Rows.Count > MostUnfoldedRecordings,
        };
    }

    private static TextTable Cut(TextTable table, int mostRows)
    {
        if (table.Rows.Count <= mostRows)
        {
            return table;
        }

        var caption = $"{table.Caption} These are {mostRows} of {table.Rows.Count}; {PagePaths.Recordings} has all.";
        return table with { Caption = caption, Rows = [.. table.Rows.Take(mostRows)] };
    }

    private void Add(TextCell subject, StepFindings findings, Recording? recording = null)
    {
        Methods.Add(findings.Methods, recording);
        _missing.AddRange(findings.Failures.Select(step => new TextCell[] { subject, step.Step, step.Error }));
        _concerns.AddRange(findings.Checks.Where(check => check.Verdict > Verdict.Good).Select(check => (subject, check)));
    }
}
