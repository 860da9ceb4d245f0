using Biomech.Contracts.Vocabulary;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

/// <summary>The measures that the vocabulary puts in the summary table, after the task's leading one.</summary>
internal static class MeasureTable
{
    private const string Legend =
        "mean ± SD over the repetitions. † marks flagged values; outcomes.csv names the flags and has every measure.";

    private static readonly Measure[] Summarised = [.. Terms.All<Measure>().Where(measure => measure.InSummaryTable)];

    /// <summary>A table for each task, with a column for each condition.</summary>
    public static Section SectionOf(List<MeasuredRecording> recordings)
    {
        var tables = MeasuredRecording.TasksOf(recordings)
            .ConvertAll(task => Of(task, recordings.FindAll(recording => recording.TrialsOf(task).Any())));
        return new Section("Measures", tables) { Folded = tables.Count > 1 };
    }

    private static TextTable Of(string task, List<MeasuredRecording> recordings)
    {
        var subgroups = recordings.GroupBy(recording => recording.Subgroup.Name).ToList();
        var targetsDeg = recordings[0].TrialsOf(task).First().TargetsDeg;
        List<TextCell> Row(Measure measure, string target)
        {
            var outcomes = subgroups.ConvertAll(subgroup => subgroup.SelectMany(recording => recording.Outcomes(task, measure, target)));
            var unit = outcomes.SelectMany(own => own).First().Key.Unit;
            var format = unit is MeasureUnits.Seconds or MeasureUnits.Metres or MeasureUnits.None ? "0.00" : "0.0";
            var isOfWholeMovement = target is "movement" or "coupling" or "compensation";
            var aimDeg = measure == MovementMeasures.HoldAngle ? targetsDeg.GetValueOrDefault(target, double.NaN) : double.NaN;
            return
            [
                Wording.WithUnit(measure.Title, unit),
                isOfWholeMovement ? "" : Wording.TitleOf(target),
                .. outcomes.Select(own => MeanCell(own, format)),
                Number(aimDeg, "0"),
            ];
        }

        var rows =
            from measure in Summarised.Prepend(recordings[0].LeadingMeasure(task)).Distinct()
            from target in recordings.SelectMany(recording => recording.TargetsOf(task, measure)).Distinct()
            select Row(measure, target);
        string[] columns = ["Measure", "Of", .. subgroups.Select(subgroup => Wording.Capital(subgroup.Key)), "Target"];
        return new TextTable($"{task}: {Legend}", columns, [.. rows]).WithoutEmptyColumns();
    }
}
