using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Statistics.Wording;

namespace Biomech.Report.Sections.Statistics;

/// <summary>Every comparison in full, then every measure described.</summary>
internal sealed class StatisticsSection : ISection
{
    // The page must stay quick to open, however many comparisons a study has.
    private const int MostRowsInAll = 4000;
    private const int MostPanelsInAll = 72;

    public StepScope Scope => StepScope.Study;

    public int Order => 600;

    public static async Task<StudyStatistics?> LoadAsync(StepContext context, CancellationToken cancellation) =>
        (await context.FindOutputAsync(context.Input.Upstream, StatisticsSteps.Tests, cancellation))?.DetailsAs<StudyStatistics>();

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        if (await LoadAsync(context, cancellation) is not { } statistics)
        {
            return null;
        }

        var families = statistics.Families.ToLookup(family => family.Results.Any(FamilyTables.HasFigures));
        var count = Math.Max(1, families[true].Count());
        var (rows, panels) = (Math.Clamp(MostRowsInAll / count, 40, 600), Math.Clamp(MostPanelsInAll / count / 3 * 3, 3, 12));
        var untested = families[false].Select(IReadOnlyList<TextCell> (family) => [Title(family), Reasons(family)]).ToList();
        var reasons = new TextTable("Planned comparisons that these data do not allow.", ["Comparison", "Why"], untested);
        return new Section("Statistics",
        [
            .. families[true].OrderBy(family => family.Protocol, StringComparer.Ordinal)
                .ThenBy(family => family.Results.Any(result => result.Curves is not null))
                .GroupBy(
                    family => family.Protocol,
                    family => new Section(Title(family), [.. Blocks(family, rows, panels)]) { Folded = count > 2 },
                    (protocol, own) => new Section(protocol == "" ? "Comparisons" : $"Protocol {protocol}", [.. own])),
            .. untested.Count == 0
                ? Array.Empty<Block>()
                : [new Section("Not testable", [reasons]) { Folded = count > 2 }],
            .. CohortTables.Measures(statistics),
        ]);
    }

    private static string Reasons(ComparisonFamily family) => string.Join("; ", family.Results
        .Where(result => result.Tests.Count > 0 && result.Tests.All(test => test.P is null))
        .GroupBy(result => result.Tests[0].NotTestable).OrderByDescending(same => same.Count())
        .Select(same => same.First().Target == "" ? same.Key
            : $"{same.Key} ({Subject(same.First())}{(same.Count() > 1 ? $" and {same.Count() - 1} more" : "")})"));

    private static string Note(List<NamedText> same, int results)
    {
        var where = same.Count == results ? "all results" : $"{same.Count} of {results} results";
        return $"{Capital(Words(same[0].Name))} ({where}{(same.Distinct().Count() > 1 ? ", for example" : "")}): {same[0].Text}";
    }

    private static IEnumerable<Block> Blocks(ComparisonFamily family, int mostRows, int mostPanels)
    {
        List<string> notes =
        [
            .. family.Results.SelectMany(result => result.Warnings.DistinctBy(warning => warning.Name))
                .GroupBy(warning => warning.Name).Select(same => Note([.. same], family.Results.Count)),
            .. Reasons(family) is { Length: > 0 } reasons ? [$"Not testable: {reasons}."] : Array.Empty<string>(),
        ];
        if (notes.Count > 0)
        {
            yield return new BulletList(notes);
        }

        foreach (var table in FamilyTables.Of(family, mostRows))
        {
            yield return table;
        }

        var clearest = Finding.In(family).Select(finding => finding.Result)
            .Distinct<ComparisonResult>(ReferenceEqualityComparer.Instance).ToList();
        string Which(int shown, int of) => shown < of ? $"The {shown} lowest p values of {of}. " : "";
        if (clearest.Select(result => ResultCharts.Of(family, result)).OfType<Chart>().Take(mostPanels).ToList() is { Count: > 0 } panels)
        {
            yield return ResultCharts.Figure(Which(panels.Count, clearest.Count), panels);
        }

        if (clearest.Where(result => result.Forest is not null).Take(Math.Min(4, mostPanels / 3 * 2)).ToList() is { Count: > 0 } pooled)
        {
            yield return new Figure(
                $"{Which(pooled.Count, clearest.Count)}Mean difference ({pooled[0].Tests[0].Term}) with its 95% interval at each "
                + "site, and pooled with site as a random effect. I² is the share of the variation that lies between sites. With few "
                + "or small sites it is rough, and the pooled interval too narrow.",
                [.. pooled.Select(ResultCharts.Forest)])
            { Columns = 2 };
        }

        // Residuals matter as much where nothing was found. With few comparisons there is room for all of Pitman's 18 models.
        var mostModels = mostPanels * mostPanels / 8;
        if (family.Results.Where(result => result.Residuals is not null).Take(mostModels).ToList() is { Count: > 0 } models)
        {
            var figure = new Figure(
                $"Residuals over σ for {models.Count} of {family.Results.Count} models, from evenly spaced rows. "
                + "A funnel, an edge or a skew speaks against the model.",
                [.. models.SelectMany(ResultCharts.Residuals)])
            { Columns = 2 };
            yield return new Section("Residuals", [figure]) { Folded = true };
        }
    }
}
