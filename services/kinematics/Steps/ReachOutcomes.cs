using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Measures;
using Biomech.Kinematics.Reaching;

namespace Biomech.Kinematics.Steps;

/// <summary>Records the hand's way out in any task that has a path of the hand.</summary>
internal static class ReachOutcomes
{
    /// <summary>What every reach has, that of a drink too.</summary>
    public static IReadOnlyList<(Measure Measure, Func<Reach, double> ValueOf)> OfPath { get; } =
    [
        (ReachMeasures.TimeToPeakSpeed, reach => reach.TimeToPeakS),
        (ReachMeasures.TimeToPeakSpeedPercent, reach => reach.TimeToPeakPercent),
        (ReachMeasures.HandMeanSpeed, reach => reach.MeanSpeedMPerS),
        (ReachMeasures.PathLengthRatio, reach => reach.PathLengthRatio),
        (ReachMeasures.ReachDistance, reach => reach.DistanceM),
    ];

    /// <summary>A trial in which the hand stays in place has no reach, and one with samples missing has empty values.</summary>
    public static void AddReach(this TrialRecorder trial, ReachSettings settings)
    {
        var movement = trial.Movement;
        if (movement.DurationS > Smoothness.MaxDurationS || HandPath.PositionsIn(movement) is not { } positions)
        {
            return;
        }

        var isSeen = positions.All(position => position.IsFinite);
        var reach = isSeen ? Reach.FirstIn(new PointPath(positions, movement.RateHz, cutoffHz: 0), settings) : null;
        if (isSeen && reach is not { DistanceM: >= Reach.LeastDistanceM })
        {
            return;
        }

        trial.Add(ReachMeasures.ReachDuration, HandPath.Point, reach?.DurationS ?? double.NaN);
        trial.Add(ReachMeasures.MovementUnits, HandPath.Point, reach?.Units(settings) ?? double.NaN);
        foreach (var (measure, valueOf) in OfPath)
        {
            trial.Add(measure, HandPath.Point, reach is null ? double.NaN : valueOf(reach));
        }

        if (reach is not null)
        {
            trial.AddJointCorrelation(reach);
        }

        trial.Describe($"The reach was the hand's first way out, bounded at {100 * settings.OnsetShare:0.#}% of its peak speed. "
            + UnitsInWords(settings));
    }

    public static string UnitsInWords(ReachSettings settings) =>
        $"Movement units were rises in speed of over {settings.UnitRiseMmS} mm/s, with peaks at least "
        + $"{1000 * settings.UnitIntervalS:0.#} ms apart (Frykberg et al. 2021).";

    private static void AddJointCorrelation(this TrialRecorder trial, Reach reach)
    {
        var movement = trial.Movement;
        string[] angles = [ArmAngles.ShoulderFlexion, ArmAngles.ElbowFlexion];
        if (!angles.All(movement.Has))
        {
            return;
        }

        // Many tasks are meant to move only one of the two, which is no cause for a flag.
        var correlation = Reach.JointCorrelation(movement[angles[0]][reach.Run.Range], movement[angles[1]][reach.Run.Range]);
        if (double.IsFinite(correlation) || !angles.All(movement.IsComplete))
        {
            var flags = angles.SelectMany(angle => movement.FlagsWithin(reach.Run, angle));
            trial.Add(ReachMeasures.ShoulderElbowCorrelation, HandPath.Point, correlation, flags);
        }
    }
}
