using Biomech.Contracts.V1;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Statistics.Wording;

namespace Biomech.Report.Sections.Statistics;

/// <summary>What trials, z-scores and responders give for each group.</summary>
internal static class GroupTables
{
    public static IEnumerable<TextTable> Of(ComparisonFamily family, int mostRows)
    {
        var lines = family.Results.SelectMany(result => result.GroupEstimates, (result, group) => (result, group)).ToList();
        if (lines.Count == 0)
        {
            return [];
        }

        var (caption, estimate, beyond) = family.Comparison.Test switch
        {
            TestKind.Trial => (
                "The observed mean at the baseline, and the model's mean at each later visit, with 95% intervals. "
                + "All are in group_estimates.csv.", "Mean", ""),
            TestKind.ZScores => ("Each participant's z-score is in z_scores.csv.", "Mean z-score", "Outside the 95% range"),
            _ => ("With Wilson's 95% intervals. Each participant's change is in responders.csv.", "Share", "Responders"),
        };
        IReadOnlyList<TextCell> Row(ComparisonResult result, GroupEstimate group) =>
        [
            WithUnit(Subject(result), result.Unit), Conditions(result.Conditions), group.Group, group.Visit, $"{group.N}",
            beyond == "" ? "" : $"{result.People.Count(person => person.Group == group.Group && person.IsBeyondLimit)}",
            Interval(group.Estimate),
        ];
        if (lines.Count > mostRows)
        {
            caption += $" These are the first {mostRows} of {lines.Count} rows.";
        }

        var rows = lines.Take(mostRows).Select(line => Row(line.result, line.group));
        return [new TextTable(caption, ["Outcome", "Under", "Group", "Visit", "n", beyond, estimate], [.. rows]).WithoutEmptyColumns()];
    }
}
