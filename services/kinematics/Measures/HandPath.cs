using System.Numerics.Tensors;
using Biomech.Kinematics.Geometry;
using Biomech.Numerics;

namespace Biomech.Kinematics.Measures;

/// <summary>How far and how fast the hand travels in one movement. NaN if a sample is missing.</summary>
internal sealed record HandPath(double LengthM, double[] SpeedMPerS)
{
    /// <summary>The point's name, in outcomes and in the doubts that it carries.</summary>
    public const string Point = "hand";

    private static readonly string[] Axes = [$"{Point}_forward", $"{Point}_outward", $"{Point}_up"];

    public double PeakSpeedMPerS => TensorPrimitives.Max<double>(SpeedMPerS);

    /// <summary>Null when the recording has none.</summary>
    public static Vec3[]? PositionsIn(TrialMovement movement) =>
        Axes.All(movement.Has) ? Vec3.Zip(Array.ConvertAll(Axes, axis => movement[axis])) : null;

    /// <summary>Null when the recording has no position of the hand.</summary>
    public static HandPath? Of(TrialMovement movement)
    {
        if (PositionsIn(movement) is not { } positions)
        {
            return null;
        }

        var velocities = Vec3.Zip(Array.ConvertAll(Axes, axis => Differences.Central(movement[axis], movement.RateHz)));
        var lengthM = positions.Zip(positions.Skip(1), (from, to) => (to - from).Length).Sum();
        return new(lengthM, Array.ConvertAll(velocities, velocity => velocity.Length));
    }
}
