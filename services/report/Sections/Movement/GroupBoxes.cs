using Biomech.Contracts.Design;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;

namespace Biomech.Report.Sections.Movement;

/// <summary>Bhagubai's four cells, both arms in each impairment group, with the tests of arms and of groups in one picture.</summary>
internal static class GroupBoxes
{
    private const string Arm = "arm";
    private const string Legend = "Targets are dashed. Brackets mark unadjusted p (* < 0.05, ** < 0.01, *** < 0.001): black between arms, "
        + "and in an arm's colour between groups.";

    private static readonly string[] Arms = [ArmNames.Unaffected, ArmNames.Affected];

    /// <param name="families">One protocol's comparisons.</param>
    public static IEnumerable<Block> Of(List<ComparisonFamily> families, List<MeasuredRecording> recordings)
    {
        var figures = new List<Block>();
        foreach (var family in families.Where(family => family.Comparison is { Test: TestKind.Wilcoxon, Factor: Arm, By: [_] }))
        {
            var factor = family.Comparison.By[0];
            var betweenGroups = families.Where(other => other.Comparison.Test == TestKind.MannWhitney && other.Comparison.Factor == factor)
                .SelectMany(other => other.Results).ToList();
            var angles = family.Results.Where(result => result.Unit == MeasureUnits.Degrees && betweenGroups.Count > 0);
            foreach (var figure in angles.GroupBy(result => ConditionsOf(result, without: factor)))
            {
                var panels = figure.GroupBy(result => (result.Measure, result.Target))
                    .Select(groups => Panel([.. groups], factor, betweenGroups, recordings)).ToList<Chart>();
                figures.Add(new Figure($"Both arms in each group, in {figure.Key}. {Legend}", panels)
                {
                    Columns = panels.Count is 4 or > 6 ? 4 : 3,
                });
            }
        }

        var blocks = new List<Block>();
        blocks.AddFolded("By impairment group", figures);
        return blocks;
    }

    private static string LevelOf(ComparisonResult result, string column) =>
        result.Conditions.FirstOrDefault(condition => condition.Name == column)?.Text ?? "";

    private static string ConditionsOf(ComparisonResult result, string without) =>
        string.Join(", ", result.Conditions.Where(condition => condition.Name != without).Select(condition => condition.Text));

    private static string Stars(ComparisonResult? result) => Wording.Stars(result?.Tests.FirstOrDefault()?.P);

    /// <param name="groups">One outcome's comparison of the arms, in each group.</param>
    private static BoxChart Panel(
        List<ComparisonResult> groups, string factor, List<ComparisonResult> betweenGroups, List<MeasuredRecording> recordings)
    {
        var first = groups[0];
        var brackets = groups.Select((group, index) => new Bracket((index, 0), (index, 1), Stars(group))).ToList();
        var alike = betweenGroups.FindAll(other =>
            (other.Measure, other.Target, ConditionsOf(other, Arm)) == (first.Measure, first.Target, ConditionsOf(first, factor)));
        foreach (var (index, arm) in Arms.Index().Where(_ => groups.Count == 2))
        {
            var stars = Stars(alike.Find(other => LevelOf(other, Arm) == arm));
            brackets.Add(new Bracket((0, index), (1, index), stars, Palette.OfArm(arm) ?? Palette.Ink));
        }

        BoxGroup Boxes(string arm) =>
            new(arm, groups.ConvertAll(group => group.Samples.FirstOrDefault(sample => sample.Name == arm)?.Values ?? []),
                Palette.OfArm(arm));

        var targets = recordings.SelectMany(recording => recording.TrialsOf(LevelOf(first, "task"))).FirstOrDefault()?.TargetsDeg ?? [];
        var rules = new List<Rule>();
        if (first.Measure == MovementMeasures.HoldAngle && targets.TryGetValue(first.Target, out var target))
        {
            rules.Add(new Rule(target));
        }

        return new BoxChart(
            "",
            MovementCharts.AngleAxis(first.Measure),
            groups.ConvertAll(group => LevelOf(group, factor)),
            Array.ConvertAll(Arms, Boxes))
        {
            Title = Wording.TitleOf(first.Target),
            Brackets = brackets.FindAll(bracket => bracket.Label != ""),
            HorizontalRules = rules,
        };
    }
}
