using Biomech.Contracts.V1;

namespace Biomech.Kinematics.Measures;

/// <summary>What is found in a recording's movements besides outcomes.</summary>
internal static class MovementTables
{
    public static Table Moments(IEnumerable<TrialMovement> movements)
    {
        var table = new Table("moments", "task", "repetition", "labels", "moment", "time_s", "rule");
        foreach (var movement in movements)
        {
            foreach (var (name, timeS, rule) in movement.Moments.OrderBy(moment => moment.TimeS))
            {
                table.Add(movement.Trial.Task, movement.Trial.Repetition, movement.Trial.Labels.InWords(), name, timeS, rule);
            }
        }

        return table;
    }

    /// <summary>Directions cannot be averaged like other curves, so they stay out of those and get their circular mean here.</summary>
    public static Table CouplingAngles(IEnumerable<(string Task, double[] AnglesDeg)> trials)
    {
        var table = new Table("coupling_angle", "task", "percent", "mean_angle_deg", "phase");
        foreach (var task in trials.GroupBy(trial => trial.Task, trial => trial.AnglesDeg))
        {
            for (var step = 0; step < task.First().Length; step++)
            {
                var mean = CouplingAngle.CircularMean(task.Select(angles => angles[step]));
                table.Add(task.Key, step + 0.5, mean, CouplingAngle.Phases.ElementAtOrDefault(CouplingAngle.PhaseOf(mean)));
            }
        }

        return table;
    }
}
