using Biomech.Contracts.Design;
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
    private const int FewestRows = 40, MostRows = 600;
    private const int PanelsInARow = 3, MostPanels = 12, MostForests = 4;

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
        var rows = Math.Clamp(MostRowsInAll / count, FewestRows, MostRows);
        var panels = Math.Clamp(MostPanelsInAll / count / PanelsInARow * PanelsInARow, PanelsInARow, MostPanels);
        var design = new StudyDesign(context.Input.Recordings);
        var untested = families[false].Select(IReadOnlyList<TextCell> (family) => [Title(family), Reasons(family)]).ToList();
        var reasons = new TextTable("Planned comparisons that these data do not allow.", ["Comparison", "Why"], untested);
        List<Block> blocks =
        [
            .. families[true].OrderBy(family => family.Protocol, StringComparer.Ordinal)
                .ThenBy(family => family.Results.Any(result => result.Curves is not null))
                .GroupBy(
                    family => family.Protocol,
                    family => new Section(Title(family), [.. Blocks(family, design, rows, panels)]) { Folded = count > 2 },
                    (protocol, own) => new Section(protocol == "" ? "Comparisons" : $"Protocol {protocol}", [.. own])),
        ];
        if (untested.Count > 0)
        {
            blocks.Add(new Section("Not testable", [reasons]) { Folded = count > 2 });
        }

        blocks.AddRange(CohortTables.Measures(statistics));
        var results = statistics.Families.SelectMany(family => family.Results).ToList();
        var measures = statistics.Measures.Select(summary => summary.Measure).Concat(results.Select(result => result.Measure));
        var flags = results.SelectMany(result => result.Flags.Concat(result.Warnings.Select(warning => warning.Name)));
        blocks.AddFolded("What the measures and flags mean", [.. TermTables.OfMeasures(measures), .. TermTables.OfFlags(flags)]);
        return new Section("Statistics", blocks);
    }

    private static string Reasons(ComparisonFamily family) => string.Join("; ", family.Results
        .Where(result => result.Tests.Count > 0 && result.Tests.All(test => test.P is null))
        .GroupBy(result => result.Tests[0].NotTestable).OrderByDescending(same => same.Count())
        .Select(same => Reason(same.Key, [.. same])));

    private static string Reason(string reason, List<ComparisonResult> results) => results switch
    {
        [{ Target: "" }, ..] => reason,
        [var only] => $"{reason} ({Subject(only)})",
        _ => $"{reason} ({Subject(results[0])} and {results.Count - 1} more)",
    };

    private static string Note(List<NamedText> same, int results)
    {
        var where = same.Count == results ? "all results" : $"{same.Count} of {results} results";
        return $"{Capital(FlagInWords(same[0].Name))} ({where}{(same.Distinct().Count() > 1 ? ", for example" : "")}): {same[0].Text}";
    }

    private static IEnumerable<Block> Blocks(ComparisonFamily family, StudyDesign design, int mostRows, int mostPanels)
    {
        List<string> notes =
        [
            .. family.Results.SelectMany(result => result.Warnings.DistinctBy(warning => warning.Name))
                .GroupBy(warning => warning.Name).Select(same => Note([.. same], family.Results.Count)),
        ];
        if (Reasons(family) is { Length: > 0 } reasons)
        {
            notes.Add($"Not testable: {reasons}.");
        }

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
        var panels = clearest.Select(result => ResultCharts.Of(family, result, design)).OfType<Chart>().Take(mostPanels).ToList();
        if (panels.Count > 0)
        {
            yield return ResultCharts.Figure(Which(panels.Count, clearest.Count), panels);
        }

        var mostForests = Math.Min(MostForests, mostPanels / PanelsInARow * 2);
        if (clearest.Where(result => result.Forest is not null).Take(mostForests).ToList() is { Count: > 0 } pooled)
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
