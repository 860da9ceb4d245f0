using Biomech.Contracts.Design;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Report.Charts;
using Biomech.Report.Sections.Emg;

namespace Biomech.Report.Sections.Statistics;

/// <summary>The bar that a value goes into, and its place in the design under the names of the outcomes table's columns.</summary>
internal sealed record BarPlace(string Category, string Group, IReadOnlyList<(string Column, string Level)> Levels);

/// <summary>Puts the stars of the planned comparisons on bars and boxes. It tests nothing itself.</summary>
internal sealed class Significance(IEnumerable<ComparisonFamily> families)
{
    public const string Legend = "Stars are the planned comparisons' unadjusted p: * < 0.05, ** < 0.01, *** < 0.001.";

    private const int BracketRoomPx = 40;

    private readonly ILookup<string, Finding> _byMeasure = families
        .Where(family => family.Comparison is { Aggregate: not Aggregate.Sd, Exclude.Count: 0, Change: null or { Factor: "" } })
        .SelectMany(Finding.In).Where(finding => finding.Result.Samples.Count == 2)
        .OrderBy(finding => finding.Result.IsIllustrative).ToLookup(finding => finding.Result.Measure);

    /// <summary>The place in the study's design of a recording's values of one task and target.</summary>
    public static (string, string)[] LevelsOf(Recording recording, string task, string target) =>
    [
        ("task", task), ("target", target), ("arm", StudyDesign.ArmOf(recording)), ("side", SettingNames.Of(recording.Side)),
        .. recording.Labels.Select(label => (label.Key, label.Value)),
    ];

    /// <summary>Mean and SD, with their brackets.</summary>
    public BarChart Bars(ChartAxis y, string measure, List<Placed> values, string? task = null)
    {
        var chart = OutcomeCharts.Bars("", y, values);
        var places = values.Select(value => new BarPlace(value.Category, value.Group.Name, value.Levels));
        var brackets = Brackets([.. chart.Categories], [.. chart.Groups.Select(group => group.Name)], measure, places, task);
        return chart with { Brackets = brackets, HeightPx = chart.HeightPx + (brackets.Count > 0 ? BracketRoomPx : 0) };
    }

    /// <summary>A bracket wherever a test compared just the values of two bars, and found a difference.</summary>
    /// <param name="task">The one task that the values were taken from, if so.</param>
    public List<Bracket> Brackets(List<string> categories, List<string> groups, string measure, IEnumerable<BarPlace> places, string? task)
    {
        var bars = places.GroupBy(place => (categories.IndexOf(place.Category), groups.IndexOf(place.Group)), place => place.Levels)
            .Select(bar =>
                new Bar(bar.Key, bar.Count(), bar.SelectMany(levels => levels.Distinct()).CountBy(level => level).ToDictionary()))
            .ToList();

        // Bars that pool several protocols are not what any one test compared.
        var protocols = _byMeasure[measure].GroupBy(finding => finding.Family.Protocol).ToList();
        var brackets =
            from finding in protocols is [var only] ? only.AsEnumerable() : []
            where task is null || finding.Result.Conditions.Any(condition => condition is { Name: "task" } && condition.Text == task)
            let ends = finding.Result.Samples.Select(sample => Only(bars, LevelsOf(finding, sample))).OfType<Bar>().ToList()
            where ends.Count == 2
            select new Bracket(ends.Min(end => end.Place), ends.Max(end => end.Place), Wording.Stars(finding.Test.P));
        return [.. brackets.DistinctBy(bracket => (bracket.From, bracket.To)).Where(bracket => bracket.Label != "")];
    }

    private static List<(string, string)> LevelsOf(Finding finding, SampleSummary sample)
    {
        List<(string, string)> levels =
        [
            (finding.Family.Comparison.Factor, sample.Name),
            .. finding.Result.Conditions.Select(condition => (condition.Name, condition.Text)),
            .. finding.Family.Comparison.Where.Select(filter => (filter.Key, filter.Value)),
        ];
        if (finding.Result.Target != "")
        {
            levels.Add(("target", finding.Result.Target));
        }

        return levels;
    }

    /// <summary>The bar all of whose values have these levels, provided that no other bar may hold such a value.</summary>
    private static Bar? Only(List<Bar> bars, List<(string, string)> levels) =>
        bars.FindAll(bar => levels.TrueForAll(bar.CountByLevel.ContainsKey)) is [var only]
        && levels.TrueForAll(level => only.CountByLevel[level] == only.Count)
            ? only
            : null;

    private sealed record Bar((int Category, int Group) Place, int Count, Dictionary<(string, string), int> CountByLevel);
}
