using Biomech.Contracts.Design;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Statistics.Wording;

namespace Biomech.Report.Sections.Movement;

/// <summary>The planned comparisons in the compact tables of Bhagubai (2019) and Rozevink et al. (2023).</summary>
internal static class ComparisonGrids
{
    private const int MostOutcomeColumns = 10;
    private const int MostVisits = 2;

    /// <param name="families">One protocol's comparisons.</param>
    public static IEnumerable<Block> OfAngles(List<ComparisonFamily> families) =>
        from family in families
        where family.Comparison.By.Count == 0
        let results = family.Results.Where(result => result.Unit == MeasureUnits.Degrees && PValueOf(result) is not null).ToList()
        where results.Count > 0 && (IsOfArms(family) || family.Comparison.Test is TestKind.KruskalWallis or TestKind.Friedman)
        let tables = Parts(results).Select(part => IsOfArms(family) ? ArmMeans(family, part) : PValues(family, part)).ToList()
        select new Section(ShortTitle(family), tables) { Folded = true };

    /// <summary>Every outcome of a single task, in each arm at each visit, followed by all its signed-rank tests.</summary>
    public static IEnumerable<Block> OfOneTask(List<ComparisonFamily> families, StudyDesign design)
    {
        var tests = (
            from family in families
            where family.Comparison is { Test: TestKind.Wilcoxon, By.Count: 0, Exclude.Count: 0 }
            from column in family.Results.Where(result => PValueOf(result) is not null).GroupBy(Visit)
            let visit = design.ConditionOf(VisitLevels(column.First()).Select(level => KeyValuePair.Create(level.Name, level.Text)))
            orderby !IsOfArms(family), family.Name, !visit.IsBaseline
            select (Family: family, Visit: column.Key, Results: column.ToLookup(OutcomeOf))).ToList();
        var arms = tests.FindAll(test => test.Family.Name == tests[0].Family.Name);
        if (arms.Count is 0 or > MostVisits || !IsOfArms(arms[0].Family))
        {
            return [];
        }

        var samples = arms[0].Results.First().First().Samples.SelectMany(_ => arms, (arm, test) => (Arm: arm.Name, Test: test)).ToList();
        List<TextCell> Row(ComparisonResult outcome) =>
        [
            WithUnit(Subject(outcome), outcome.Unit),
            .. samples.Select(sample => SampleOf(sample.Test.Results[OutcomeOf(outcome)].FirstOrDefault(), sample.Arm))
                .Select(sample => Quartiles(sample).Replace(", ", ",\u00A0")),
            .. tests.Select(test => test.Results[OutcomeOf(outcome)].FirstOrDefault() is { } result
                ? Marked($"{P(PValueOf(result))} [{result.Tests[0].Detail("effect_r"):0.00}]", test.Family, result)
                : ""),
        ];
        List<string> columns =
        [
            "Measure",
            .. samples.Select(sample => Capital(Emg.OutcomeCharts.Joined(sample.Arm, sample.Test.Visit))),
            .. tests.Select(test => Emg.OutcomeCharts.Joined(Capital(test.Family.Name), test.Visit)),
        ];
        var rows = arms.SelectMany(test => test.Results.Select(same => same.First())).DistinctBy(OutcomeOf).Select(Row);
        var caption = $"Median [Q1, Q3], then each comparison's p [effect size r]. {Bold(arms[0].Family)}";
        return [new TextTable(caption, columns, [.. rows])];
    }

    private static bool IsOfArms(ComparisonFamily family) =>
        family.Comparison is { Test: TestKind.Wilcoxon, Factor: "arm", Change: null or { Factor: "" }, Aggregate: not Aggregate.Sd };

    private static double? PValueOf(ComparisonResult result) => result.Tests.FirstOrDefault()?.P;

    private static (string Measure, string Target) OutcomeOf(ComparisonResult result) => (result.Measure, result.Target);

    private static IEnumerable<NamedText> VisitLevels(ComparisonResult result) => result.Conditions.Where(level => level.Name != "task");

    private static string Visit(ComparisonResult result) => Conditions(VisitLevels(result));

    private static SampleSummary? SampleOf(ComparisonResult? result, string level) =>
        result?.Samples.FirstOrDefault(sample => sample.Name == level);

    private static string Bold(ComparisonFamily family) => $"Bold is an unadjusted p < {family.Alpha}.";

    private static TextCell Marked(string text, ComparisonFamily family, ComparisonResult result) =>
        new TextCell(text).StrongIf(PValueOf(result) < family.Alpha);

    /// <summary>One table if its columns fit the page, else one for each measure.</summary>
    private static IEnumerable<List<ComparisonResult>> Parts(List<ComparisonResult> results) =>
        results.DistinctBy(OutcomeOf).Count() <= MostOutcomeColumns
            ? [results]
            : results.GroupBy(result => result.Measure).Select(measure => measure.ToList());

    private static TextTable ArmMeans(ComparisonFamily family, List<ComparisonResult> results) => Grid(
        $"mean ± SD over the participants. {Bold(family)}",
        results,
        [ArmNames.Unaffected, ArmNames.Affected],
        (result, arm) => SampleOf(result, arm) is { } sample
            ? Marked($"{sample.Mean:0.0}\u00A0±\u00A0{sample.Sd:0.0}", family, result)
            : "");

    private static TextTable PValues(ComparisonFamily family, List<ComparisonResult> results) => Grid(
        $"p of the test over every {family.Comparison.Factor}. {Bold(family)}",
        results,
        [""],
        (result, _) => Marked(P(PValueOf(result)), family, result));

    /// <summary>A column for each outcome, and under each set of conditions a row for each arm.</summary>
    private static TextTable Grid(
        string legend, List<ComparisonResult> results, string[] arms, Func<ComparisonResult, string, TextCell> cell)
    {
        var leading = results.CountBy(result => result.Measure).MaxBy(measure => measure.Value).Key;
        var outcomes = results.DistinctBy(OutcomeOf).ToList();
        var rows =
            from alike in results.GroupBy(result => Conditions(result.Conditions))
            let byOutcome = alike.ToLookup(OutcomeOf)
            from arm in arms
            let cells = outcomes.Select(outcome => byOutcome[OutcomeOf(outcome)].Select(found => cell(found, arm)).FirstOrDefault(""))
            select (List<TextCell>)[alike.Key, arm, .. cells];
        var headings = outcomes.Select(outcome => outcome.Measure == leading ? TitleOf(outcome.Target) : Subject(outcome));
        return new TextTable($"{TitleOf(leading)} (°): {legend}", ["Under", "Arm", .. headings], [.. rows]).WithoutEmptyColumns();
    }
}
