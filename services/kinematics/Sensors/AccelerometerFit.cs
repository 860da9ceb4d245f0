using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Kinematics.Sensors;

/// <summary>The offset and gain matrix that make an accelerometer read 9.81 m/s2 in every still pose.</summary>
/// <param name="Gain">Row by row.</param>
internal sealed record AccelerometerFit(Vec3 Offset, double[] Gain)
{
    // The entries of the gain matrix that may be fitted: its diagonal, then the triangle below.
    private static readonly int[] Entries = [0, 4, 8, 3, 6, 7];

    /// <summary>Gauss-Newton steps. The problem is nearly linear, and settles in a few.</summary>
    private const int Iterations = 20;

    /// <summary>Leaves alone what poses that are too alike cannot show.</summary>
    private const double Damping = 0.01;

    /// <summary>Three poses give the offsets, six also the gains, and nine the misalignment of the axes too.</summary>
    public static AccelerometerFit Of(IReadOnlyList<Vec3> poses)
    {
        var fit = new AccelerometerFit(Vec3.Zero, [1, 0, 0, 0, 1, 0, 0, 0, 1]);
        var unknowns = 3 * Math.Min(3, poses.Count / 3);
        for (var iteration = 0; iteration < Iterations && unknowns > 0; iteration++)
        {
            var slopes = Matrix<double>.Build.DenseOfRows(poses.Select(pose => fit.Slopes(pose).Take(unknowns)));
            var misses = Vector<double>.Build.DenseOfEnumerable(poses.Select(pose => ImuSamples.Gravity - fit.Apply(pose).Length));
            var normal = slopes.TransposeThisAndMultiply(slopes) + (Damping * Matrix<double>.Build.DenseIdentity(unknowns));
            var step = normal.Solve(slopes.TransposeThisAndMultiply(misses));
            var gain = fit.Gain.ToArray();
            foreach (var (entry, change) in Entries.Zip(step.Skip(3)))
            {
                gain[entry] += change;
            }

            fit = new AccelerometerFit(fit.Offset + new Vec3(step[0], step[1], step[2]), gain);
        }

        return fit;
    }

    public Vec3 Apply(Vec3 reading) => new(Row(0).Dot(reading - Offset), Row(1).Dot(reading - Offset), Row(2).Dot(reading - Offset));

    private Vec3 Row(int row) => new(Gain[3 * row], Gain[(3 * row) + 1], Gain[(3 * row) + 2]);

    /// <summary>How the corrected length changes with each offset and each entry.</summary>
    private double[] Slopes(Vec3 pose)
    {
        var up = Apply(pose).Unit;
        var centred = pose - Offset;
        var byOffset = -((up.X * Row(0)) + (up.Y * Row(1)) + (up.Z * Row(2)));
        return [byOffset.X, byOffset.Y, byOffset.Z, .. Entries.Select(entry => up[entry / 3] * centred[entry % 3])];
    }
}
