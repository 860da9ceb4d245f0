using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Movement;
using Biomech.Report.Sections.Statistics;

namespace Biomech.Report.Sections.Emg;

internal static class MuscleTables
{
    /// <summary>Mean (SD) in each cell, with the categories as rows and the groups as columns.</summary>
    public static TextTable Summary(string caption, string heading, IEnumerable<Placed> values, string format) => Pivot(
        caption,
        heading,
        [.. values.Select(value => (value.Category, value.Group.Name, value.Value))],
        cell => OutcomeCharts.MeanAndSd(cell, format));

    /// <summary>Mean ± SD of the repetitions in each cell, marked where any is flagged.</summary>
    public static TextTable OverRepetitions(string subject, string heading, List<(string Row, string Column, Outcome Outcome)> values)
    {
        static TextCell Cell(List<Outcome> outcomes) =>
            MovementCharts.MeanCell(outcomes, outcomes.FirstOrDefault()?.Key.Unit switch { "s" => "0.000", "%" => "0", _ => "0.00" });

        var flagged = values.Exists(value => value.Outcome.Flags.Count > 0) ? " † marks flagged values, such as peaks of both signs." : "";
        return Pivot($"{subject}: mean ± SD over the repetitions.{flagged}", heading, values, Cell);
    }

    /// <summary>The lower-triangular matrices of one task's pair measures.</summary>
    public static IEnumerable<TextTable> PairMatrices(StepOutput activity, string task)
    {
        (Measure Measure, string Remark)[] matrices =
        [
            (EmgMeasures.CoactivationPeak, ""),
            (EmgMeasures.CoactivationLag, ", positive when the row's muscle comes later,"),
            (EmgMeasures.CocontractionIndex, ""),
        ];
        return
            from matrix in matrices
            let cells = activity.Of(matrix.Measure).Where(outcome => OutcomeCharts.TaskOf(outcome) == task)
                .Select(outcome => (Muscles: outcome.Key.Target.Split('/', 2), Outcome: outcome))
                .Select(pair => (pair.Muscles[1], pair.Muscles[0], pair.Outcome)).ToList()
            where cells.Count > 0
            select OverRepetitions($"{Wording.Heading(matrix.Measure)}{matrix.Remark} in {task}", "Muscle", cells);
    }

    /// <summary>Rows and columns are in order of appearance.</summary>
    private static TextTable Pivot<T>(
        string caption, string heading, List<(string Row, string Column, T Value)> values, Func<List<T>, TextCell> cellOf)
    {
        var columns = values.Select(value => value.Column).Distinct().ToList();
        var rows =
            from row in values.GroupBy(value => value.Row)
            let byColumn = row.ToLookup(value => value.Column, value => value.Value)
            select (TextCell[])[row.Key, .. columns.Select(column => cellOf([.. byColumn[column]]))];
        return new(caption, [heading, .. columns], [.. rows]);
    }
}
