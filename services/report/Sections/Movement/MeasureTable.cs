using Biomech.Report.Documents;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

internal static class MeasureTable
{
    private static readonly string[] TargetColumn = ["Target"];
    private static readonly string[] OfAngles = ["peak_flexion", "peak_extension", "angle_at_grasp", "unwanted_onset"];

    private static readonly string[] OfTheMovement =
    [
        "suggested_score", "duration", "trunk_compensation", "sparc", "log_dimensionless_jerk", "hand_path_length", "phase_share",
            "phase_transitions",
        "repetition_sd", "max_angle", "max_compensation", "compensation_range", "peak_velocity_per_s", "mean_velocity_per_s",
            "velocity_peaks",
    ];

    /// <summary>A task's measures, with a column for each condition.</summary>
    public static TextTable Of(string task, IReadOnlyList<MeasuredRecording> recordings)
    {
        var conditions = recordings.Where(one => one.TrialsOf(task).Any()).GroupBy(one => one.Condition).ToList();
        var first = conditions[0].First();
        var (targets, leading) = (first.TrialsOf(task).First().TargetsDeg, first.LeadingMeasure(task));
        var rows =
            from measure in OfAngles.Prepend(targets.Count > 0 ? "hold_angle" : leading).Prepend(leading).Distinct().Concat(OfTheMovement)
            from target in recordings.SelectMany(one => one.TargetsOf(task, measure)).Distinct()
            let unit = recordings.SelectMany(one => one.Outcomes(task, measure, target)).First().Key.Unit
            select (IReadOnlyList<TextCell>)
            [
                unit == "" ? Words(measure) : $"{Words(measure)} ({unit})",
                target is "movement" or "coupling" or "compensation" ? "" : Words(target),
                .. targets.Count == 0
                    ? []
                    : new TextCell[] { measure == "hold_angle" ? Number(targets.GetValueOrDefault(target, double.NaN), "0") : "" },
                .. conditions.Select(condition =>
                    MeanCell(condition.SelectMany(one => one.Outcomes(task, measure, target)), unit is "s" or "m" or "" ? "0.00" : "0.0")),
            ];
        return new TextTable(
            $"{task}: mean ± SD over the repetitions. † marks flagged values; outcomes.csv names the flags and has every measure.",
            ["Measure", "Of", .. targets.Count == 0 ? [] : TargetColumn, .. conditions.Select(condition => Words(condition.Key))],
            [.. rows]);
    }
}
