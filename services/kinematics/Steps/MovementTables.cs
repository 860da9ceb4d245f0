using Biomech.Contracts.V1;
using Biomech.Kinematics.Measures;

namespace Biomech.Kinematics.Steps;

/// <summary>What is found in a recording's movements besides outcomes.</summary>
internal static class MovementTables
{
    public static Table Moments(IEnumerable<TrialRecorder> recorders)
    {
        var table = new Table("moments", "task", "repetition", "labels", "moment", "time_s", "rule");
        foreach (var recorder in recorders)
        {
            var trial = recorder.Movement.Trial;
            foreach (var moment in recorder.Moments.OrderBy(moment => moment.TimeS))
            {
                var rule = moment.Rule.ToString().ToLowerInvariant();
                table.Add(trial.Task, trial.Repetition, trial.Labels.InWords(), moment.Mark.Name, moment.TimeS, rule);
            }
        }

        return table;
    }

    /// <summary>Directions cannot be averaged like other curves, so they stay out of those and get their circular mean here.</summary>
    public static Table CouplingAngles(IEnumerable<TrialRecorder> recorders)
    {
        var table = new Table("coupling_angle", "task", "percent", "mean_angle_deg", "phase");
        var tasks = recorders
            .Where(recorder => recorder.CouplingAnglesDeg is not null)
            .GroupBy(recorder => recorder.Movement.Trial.Task, recorder => recorder.CouplingAnglesDeg!);
        foreach (var task in tasks)
        {
            for (var step = 0; step < task.First().Length; step++)
            {
                var middlePercent = step + 0.5;
                var meanDeg = CouplingAngle.CircularMean(task.Select(anglesDeg => anglesDeg[step]));
                var phase = CouplingAngle.Phases.ElementAtOrDefault(CouplingAngle.PhaseOf(meanDeg));
                table.Add(task.Key, middlePercent, meanDeg, phase);
            }
        }

        return table;
    }
}
