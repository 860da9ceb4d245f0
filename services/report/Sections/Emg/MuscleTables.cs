using Biomech.Contracts.V1;
using Biomech.Report.Documents;

namespace Biomech.Report.Sections.Emg;

internal static class MuscleTables
{
    /// <summary>Mean (SD) in each cell, with the categories as rows and the groups as columns.</summary>
    public static TextTable Summary(string caption, string heading, IEnumerable<Placed> values, string format)
    {
        var all = values.ToList();
        var groups = all.Select(value => value.Group).Distinct().ToList();
        var rows = all.GroupBy(value => value.Category)
            .Select(row =>
                (TextCell[])
                    [
                        row.Key,
                        .. groups.Select(group =>
                            OutcomeCharts.MeanAndSd(row.Where(value => value.Group == group).Select(value => value.Value), format)),
                    ]);
        return new(caption, [heading, .. groups], [.. rows]);
    }

    /// <summary>The lower-triangular matrices of one task's pair measures, as mean (SD) over its repetitions.</summary>
    public static IEnumerable<TextTable> PairMatrices(StepOutput activity, string task)
    {
        (string Measure, string Caption, string Format)[] matrices =
        [
            ("coactivation_peak", "Peak cross-correlation", "0.00"),
            ("coactivation_lag", "Its lag (s), positive when the row's muscle comes later", "0.000"),
            ("cocontraction_index", "Co-contraction index (%)", "0"),
        ];
        return
            from matrix in matrices
            let cells = activity.Of(matrix.Measure).Where(outcome => OutcomeCharts.TaskOf(outcome) == task)
                .Select(outcome => (Muscles: outcome.Key.Target.Split('/', 2), outcome.Value))
                .Select(pair => new Placed(pair.Muscles[1], pair.Muscles[0], pair.Value)).ToList()
            where cells.Count > 0
            select Summary($"{matrix.Caption}: mean (SD) in {task}", "Muscle", cells, matrix.Format);
    }
}
