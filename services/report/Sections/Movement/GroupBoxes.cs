using Biomech.Contracts.V1;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

/// <summary>
/// Bhagubai's four cells, both arms in each impairment group, with the protocol's tests of arms and of groups in one picture.
/// </summary>
internal static class GroupBoxes
{
    private const string Arm = "arm";

    private static readonly string[] Arms = ["unaffected", "affected"];

    public static IEnumerable<Block> Of(List<ComparisonFamily> families, List<MeasuredRecording> recordings)
    {
        var betweenGroups = families.FindAll(family => family.Comparison.Test == TestKind.MannWhitney);
        var figures =
            from family in families
            where family.Comparison is { Test: TestKind.Wilcoxon, Factor: Arm, By: [_] }
            let factor = family.Comparison.By[0]
            let others = betweenGroups.Where(other => other.Comparison.Factor == factor).SelectMany(other => other.Results).ToList()
            where others.Count > 0 && recordings.All(one => one.Details.Means.Count == 0)
            from figure in family.Results.Where(result => result.Unit == "deg")
                .GroupBy(result => (result.Measure, Conditions: Apart(result, factor)))
            select new Figure(
                $"{string.Join(", ", figure.Key.Conditions.Split('\0').Prepend(Words(figure.Key.Measure)).Where(part => part != ""))}. "
                    + "Targets are dashed. Bars mark unadjusted p (* < 0.05, ** < 0.01, *** < 0.001): black between arms, and in an arm's "
                    + "colour between groups.",
                [.. figure.GroupBy(result => result.Target).Select(cells => Panel([.. cells], factor, others, recordings))])
            { Columns = 4 };
        return figures.ToList() is { Count: > 0 } drawn ? [new Section("By impairment group", drawn) { Folded = true }] : [];
    }

    private static string LevelOf(ComparisonResult result, string column) =>
        result.Conditions.FirstOrDefault(one => one.Name == column)?.Text ?? "";

    private static string Apart(ComparisonResult result, string column) =>
        string.Join('\0', result.Conditions.Where(one => one.Name != column).Select(one => one.Text));

    /// <param name="groups">One outcome's comparison of the arms, in each group.</param>
    private static BoxChart Panel(List<ComparisonResult> groups, string factor, List<ComparisonResult> betweenGroups,
        List<MeasuredRecording> recordings)
    {
        static string Stars(ComparisonResult? result) => Wording.Stars(result?.Tests.FirstOrDefault()?.P);

        var first = groups[0];
        var brackets = groups.Select((group, index) => new Bracket((index, 0), (index, 1), Stars(group)))
            .Concat(Arms.Select((arm, index) => new Bracket(
            (0, index),
            (groups.Count - 1, index),
            Stars(betweenGroups.Find(other => groups.Count == 2 && (other.Measure, other.Target, LevelOf(other, Arm),
                Apart(other, Arm)) == (first.Measure, first.Target, arm, Apart(first, factor)))),
            Palette.OfArm(arm) ?? Palette.Ink)));
        var targets = recordings.SelectMany(one => one.TrialsOf(LevelOf(first, "task"))).FirstOrDefault()?.TargetsDeg ?? [];
        return new BoxChart("", Degrees, groups.ConvertAll(group => LevelOf(group, factor)), [.. Arms.Select(arm => new BoxGroup(
            arm, groups.ConvertAll(group => group.Samples.FirstOrDefault(sample => sample.Name == arm)?.Values ?? []),
                Palette.OfArm(arm)))])
        {
            Title = Words(first.Target),
            Brackets = [.. brackets.Where(bracket => bracket.Label != "")],
            HorizontalRules = first.Measure == "hold_angle" && targets.TryGetValue(first.Target, out var target) ? [new Rule(target)] : [],
        };
    }
}
