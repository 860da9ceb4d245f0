using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Kinematics.Calibration;

/// <summary>The direction that a pose's accelerations or a movement's angular velocities share.</summary>
/// <param name="Vaf">One minus the residual over the fit, each as the root mean square of vector lengths (Getrouw).</param>
internal readonly record struct AxisFit(Vec3 Direction, double Vaf)
{
    public static AxisFit OfPose(Vec3[] accelerations, bool byMedian)
    {
        var mean = Vec3.Mean(accelerations);
        return new AxisFit((byMedian ? Vec3.Median(accelerations) : mean).Unit, 1 - (Rests.Spread(accelerations) / mean.Length));
    }

    /// <summary>
    /// It points along the first stroke. By median, only that stroke counts; otherwise it is the least-squares line through all.
    /// </summary>
    public static AxisFit OfMovement(Vec3[] rates, bool byMedian)
    {
        var first = Vec3.Median(rates[FirstStroke(rates).Range]).Unit;
        var scatter = Matrix<double>.Build.Dense(3, 3, (row, column) => rates.Sum(rate => rate[row] * rate[column]));
        var leading = scatter.Evd(Symmetricity.Symmetric).EigenVectors.Column(2);
        var line = new Vec3(leading[0], leading[1], leading[2]);
        var direction = byMedian ? first : line.Dot(first) < 0 ? -line : line;
        var fitted = rates.Sum(rate => Math.Pow(rate.Dot(direction), 2));
        return new AxisFit(direction, 1 - Math.Sqrt(Math.Max(0, scatter.Trace() - fitted) / fitted));
    }

    /// <summary>The first run above 30% of the peak speed that is more than a twitch. It ends where the direction reverses.</summary>
    public static IndexRun FirstStroke(Vec3[] rates)
    {
        var level = 0.3 * rates.Max(rate => rate.Length);
        var runs = new IndexRun(0, rates.Length)
            .Where(index => rates[index].Length >= level && rates[index].Dot(rates[Math.Max(0, index - 1)]) >= 0);
        double Travel(IndexRun run) => Vec3.Sum(rates.AsSpan(run.Range)).Length;
        var least = 0.25 * runs.Select(Travel).DefaultIfEmpty().Max();
        return runs.FirstOrDefault(run => Travel(run) >= least, new IndexRun(0, rates.Length));
    }

    /// <summary>
    /// The frame, as segment to sensor coordinates, that keeps one measured axis exactly and the other as nearly as it can.
    /// </summary>
    public static Quat Frame((int Axis, Vec3 Direction) kept, (int Axis, Vec3 Direction) other)
    {
        var sign = (kept.Axis + 1) % 3 == other.Axis ? 1 : -1;
        var third = sign * kept.Direction.Cross(other.Direction).Unit;
        var axes = new Vec3[3];
        (axes[kept.Axis], axes[other.Axis], axes[3 - kept.Axis - other.Axis]) = (kept.Direction, sign * third.Cross(kept.Direction), third);
        return Quat.FromAxes(axes[0], axes[1], axes[2]);
    }
}
