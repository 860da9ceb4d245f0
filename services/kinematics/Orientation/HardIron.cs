using Biomech.Kinematics.Geometry;
using Biomech.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Kinematics.Orientation;

/// <summary>
/// The constant offset that magnetised metal on the sensor adds to its magnetometer. It turns with the sensor, whereas
/// the room's field stands still in the frame that the gyroscope holds.
/// </summary>
internal static class HardIron
{
    /// <summary>Short enough that the gyroscope's frame does not drift.</summary>
    private const double WindowS = 10;

    /// <summary>Leaves the offset at zero along an axis that turns by less than about 3°.</summary>
    private const double Damping = 0.003;

    /// <summary>
    /// An uneven room also explains a little. An offset is believed when it takes away this share of the field's
    /// variance.
    /// </summary>
    private const double LeastExplainedShare = 0.75;

    /// <summary>In the magnetometer's unit. Zero when the movement shows none.</summary>
    public static Vec3 Offset(Quat[] orientations, ImuSamples samples, Vec3[] mag)
    {
        var rows = new List<Row>();
        foreach (var window in samples.KnownRuns().SelectMany(run => run.CutEvenly(samples.SamplesIn(WindowS))))
        {
            rows.AddRange(RowsIn(window, samples.SamplesIn(Rests.BlockS), orientations, mag));
        }

        if (rows.Count == 0)
        {
            return Vec3.Zero;
        }

        var normal = Matrix<double>.Build.Dense(3, 3, (row, column) =>
            rows.Average(at => at.Axes[row].Dot(at.Axes[column])));
        var right = Vector<double>.Build.Dense(3, axis => rows.Average(at => at.Axes[axis].Dot(at.Field)));
        var offset = (normal + Matrix<double>.Build.DenseDiagonal(3, Damping)).Solve(right);
        var explained = (2 * offset.DotProduct(right)) - offset.DotProduct(normal * offset);
        var variance = rows.Average(at => at.Field.LengthSquared);
        return explained > LeastExplainedShare * variance ? new Vec3(offset[0], offset[1], offset[2]) : Vec3.Zero;
    }

    private static IEnumerable<Row> RowsIn(IndexRun window, int step, Quat[] orientations, Vec3[] mag)
    {
        var known = Array.FindAll(window.Spread(step, window.Length), index => mag[index].IsFinite);
        Vec3[] Centred(Func<int, Vec3> inSensor)
        {
            var inEarth = Array.ConvertAll(known, index => orientations[index] * inSensor(index));
            var mean = Vec3.Mean(inEarth);
            return Array.ConvertAll(inEarth, vector => vector - mean);
        }

        var axes = Enumerable.Range(0, 3).Select(axis => Centred(_ => Vec3.Axis(axis))).ToArray();
        return Centred(index => mag[index])
            .Select((field, at) => new Row(field, [axes[0][at], axes[1][at], axes[2][at]]));
    }

    /// <summary>
    /// The measured field and the sensor's axes in the earth frame, each less its mean over the window.
    /// </summary>
    private sealed record Row(Vec3 Field, Vec3[] Axes);
}
