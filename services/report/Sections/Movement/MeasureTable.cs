using Biomech.Report.Documents;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

internal static class MeasureTable
{
    private const string Legend =
        "mean ± SD over the repetitions. † marks flagged values; outcomes.csv names the flags and has every measure.";

    private static readonly string[] Measures =
    [
        "hold_angle", "peak_flexion", "peak_extension", "peak_flexion_error", "peak_extension_error", "angle_at_grasp",
        "unwanted_onset", "suggested_score", "duration",
        "trunk_compensation", "sparc", "log_dimensionless_jerk", "hand_path_length", "phase_share", "phase_transitions", "repetition_sd",
        "max_angle", "max_compensation", "compensation_range", "peak_velocity_per_s", "mean_velocity_per_s", "velocity_peaks",
    ];

    /// <summary>A table for each task, with a column for each condition.</summary>
    public static Section SectionOf(List<MeasuredRecording> recordings)
    {
        var tables = MeasuredRecording.TasksOf(recordings)
            .ConvertAll(task => Of(task, recordings.FindAll(one => one.TrialsOf(task).Any())));
        return new Section("Measures", tables) { Folded = tables.Count > 1 };
    }

    private static TextTable Of(string task, List<MeasuredRecording> recordings)
    {
        var conditions = recordings.GroupBy(one => one.Condition).ToList();
        var targets = recordings[0].TrialsOf(task).First().TargetsDeg;
        List<TextCell> Row(string measure, string target)
        {
            var unit = recordings.SelectMany(one => one.Outcomes(task, measure, target)).First().Key.Unit;
            var format = unit is "s" or "m" or "" ? "0.00" : "0.0";
            List<TextCell> row =
            [
                Statistics.Wording.WithUnit(Words(measure.Replace("_per_s", "")), unit),
                target is "movement" or "coupling" or "compensation" ? "" : Words(target),
                .. conditions.Select(condition => MeanCell(condition.SelectMany(one => one.Outcomes(task, measure, target)), format)),
            ];
            var aim = measure == "hold_angle" ? targets.GetValueOrDefault(target, double.NaN) : double.NaN;
            return targets.Count == 0 ? row : [.. row, Number(aim, "0")];
        }

        var rows =
            from measure in Measures.Prepend(recordings[0].LeadingMeasure(task)).Distinct()
            from target in recordings.SelectMany(one => one.TargetsOf(task, measure)).Distinct()
            select Row(measure, target);
        List<string> columns = ["Measure", "Of", .. conditions.Select(condition => Words(condition.Key))];
        return new TextTable($"{task}: {Legend}", targets.Count == 0 ? columns : [.. columns, "Target"], [.. rows]);
    }
}
