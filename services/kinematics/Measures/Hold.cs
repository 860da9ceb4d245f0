using System.Numerics.Tensors;
using Biomech.Contracts.Vocabulary;
using Biomech.Numerics;

namespace Biomech.Kinematics.Measures;

/// <param name="TargetErrorDeg">Null when the task sets this angle no target.</param>
internal sealed record HeldAngle(string Angle, double MeanDeg, double? TargetErrorDeg);

/// <summary>How far a joint swings one way during a hold.</summary>
/// <param name="ShortfallDeg">Zero or negative. Null when the task sets no target.</param>
internal sealed record SwingPeak(double PeakDeg, double? ShortfallDeg);

/// <summary>When a task's posture is held, and the angles in that time. Marks win over detection.</summary>
internal sealed record Hold(TrialMovement Movement, Moment? Start, Moment? End)
{
    /// <summary>Counted from the onset. Empty when there is no hold, and the angles are then NaN.</summary>
    public IndexRun Run => Start is not null && End is not null && Start.Index <= End.Index
        ? new IndexRun(Start.Index, End.Index + 1)
        : default;

    public bool IsFound => Run.Length > 0;

    public static Hold Of(TrialMovement movement)
    {
        var found = movement.HasMainAngle ? MovementMoments.Hold(movement.MainAngleDeg) : null;
        return new(
            movement,
            movement.Locate(TrialMarks.HoldStart, found?.Start, MomentRule.Rise),
            movement.Locate(TrialMarks.HoldEnd, found?.End - 1, MomentRule.Rise));
    }

    public HeldAngle AngleOf(string angle)
    {
        var meanDeg = During(angle).Average();
        if (!Movement.Task.TargetsDeg.TryGetValue(angle, out var targetDeg))
        {
            return new(angle, meanDeg, TargetErrorDeg: null);
        }

        // Beyond a minimum, in its own direction, there is no error.
        var errorDeg = meanDeg - targetDeg;
        var isBeyondMinimum = Movement.Task.AtLeast.Contains(angle) && errorDeg * Math.CopySign(1, targetDeg) > 0;
        return new(angle, meanDeg, isBeyondMinimum ? 0 : errorDeg);
    }

    /// <summary>Of the task's swinging angle.</summary>
    public (SwingPeak Flexion, SwingPeak Extension) Swing()
    {
        var swingDeg = During(Movement.Task.SwingingAngle);
        var flexionDeg = TensorPrimitives.Max<double>(swingDeg);
        var extensionDeg = -TensorPrimitives.Min<double>(swingDeg);
        return (AgainstTarget(flexionDeg), AgainstTarget(extensionDeg));
    }

    private SwingPeak AgainstTarget(double peakDeg) =>
        new(peakDeg, Movement.Task.HasSwingTargetDeg ? Math.Min(0, peakDeg - Movement.Task.SwingTargetDeg) : null);

    private double[] During(string angle) => IsFound ? Movement[angle][Run.Range] : [double.NaN];
}
