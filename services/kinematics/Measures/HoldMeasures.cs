using System.Numerics.Tensors;
using Biomech.Numerics;

namespace Biomech.Kinematics.Measures;

/// <summary>The angles while a posture is held, and how they stand to the task's targets. Marks win over detection.</summary>
internal static class HoldMeasures
{
    public static void Add(TrialMovement movement, IReadOnlyList<string> angles, double toleranceDeg)
    {
        var (task, hold, errors) = (movement.Task, FindHold(movement), new Dictionary<string, double>());
        foreach (var angle in angles)
        {
            var mean = hold.Length > 0 ? movement[angle][hold.Range].Average() : double.NaN;
            movement.AddAt("hold_angle", angle, mean, hold);
            if (task.TargetsDeg.TryGetValue(angle, out var target))
            {
                // Beyond a minimum, in its own direction, there is no error.
                var isMet = task.AtLeast.Contains(angle) && (mean - target) * Math.CopySign(1, target) > 0;
                errors[angle] = isMet ? 0 : mean - target;
                movement.AddAt("target_error", angle, errors[angle], hold);
            }
        }

        if (movement.Has(task.SwingingAngle))
        {
            var swing = hold.Length > 0 ? movement[task.SwingingAngle][hold.Range] : [double.NaN];
            AddSwing(movement, "peak_flexion", TensorPrimitives.Max<double>(swing), hold);
            AddSwing(movement, "peak_extension", -TensorPrimitives.Min<double>(swing), hold);
        }
        else if (errors.ContainsKey(task.MainAngle))
        {
            ItemScore.Add(movement, hold, errors, toleranceDeg);
        }
    }

    /// <summary>Empty when there is none.</summary>
    private static IndexRun FindHold(TrialMovement movement)
    {
        var found = movement.Has(movement.Task.MainAngle) ? MovementMoments.Hold(movement[movement.Task.MainAngle]) : null;
        var (first, last) = (movement.Settle("hold_start", found?.Start, "rise"), movement.Settle("hold_end", found?.End - 1, "rise"));
        if (first is null || last is null || first > last)
        {
            return default;
        }

        movement.Output.Describe(movement.Trial.MarksS.ContainsKey("hold_start")
            ? "Holds were marked in the events table."
            : "A posture counted as held during the longest run in which the task's main angle was above 90% of its rise.");
        return new IndexRun(first.Value, last.Value + 1);
    }

    private static void AddSwing(TrialMovement movement, string measure, double peakDeg, IndexRun hold)
    {
        var task = movement.Task;
        movement.AddAt(measure, task.SwingingAngle, peakDeg, hold);
        if (task.HasSwingTargetDeg)
        {
            movement.AddAt($"{measure}_error", task.SwingingAngle, Math.Min(0, peakDeg - task.SwingTargetDeg), hold);
        }
    }
}
