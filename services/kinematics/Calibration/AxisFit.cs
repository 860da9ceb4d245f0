using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Kinematics.Calibration;

/// <summary>The direction that a pose's accelerations or a movement's angular velocities share.</summary>
/// <param name="Vaf">One minus the residual over the fit, each as the root mean square of vector lengths (Getrouw).</param>
internal readonly record struct AxisFit(Vec3 Direction, double Vaf)
{
    /// <summary>A stroke lasts while the speed is above this share of its peak (Bhagubai 2019).</summary>
    private const double StrokeSpeedShare = 0.3;

    /// <summary>A stroke that turns less than this share of the largest is a twitch.</summary>
    private const double LeastTravelShare = 0.25;

    public static AxisFit OfPose(Vec3[] accelerations, bool byMedian)
    {
        var mean = Vec3.Mean(accelerations);
        return new AxisFit((byMedian ? Vec3.Median(accelerations) : mean).Unit,
            1 - (Rests.Spread(accelerations) / mean.Length));
    }

    /// <summary>
    /// It points along the first stroke. By median, only that stroke counts; otherwise it is the least-squares line
    /// through all.
    /// </summary>
    public static AxisFit OfMovement(Vec3[] rates, bool byMedian)
    {
        var first = Vec3.Median(rates[FirstStroke(rates).Range]).Unit;
        var scatter = Matrix<double>.Build.Dense(3, 3, (row, column) => rates.Sum(rate => rate[row] * rate[column]));
        var leading = scatter.Evd(Symmetricity.Symmetric).EigenVectors.Column(2);
        var line = new Vec3(leading[0], leading[1], leading[2]);
        var direction = byMedian ? first : double.CopySign(1, line.Dot(first)) * line;
        var fitted = rates.Sum(rate => Math.Pow(rate.Dot(direction), 2));
        return new AxisFit(direction, 1 - Math.Sqrt(Math.Max(0, scatter.Trace() - fitted) / fitted));
    }

    /// <summary>
    /// The first run above 30% of the peak speed that is more than a twitch. It ends where the direction reverses.
    /// </summary>
    public static IndexRun FirstStroke(Vec3[] rates)
    {
        var level = StrokeSpeedShare * rates.Max(rate => rate.Length);
        var runs = new IndexRun(0, rates.Length)
            .Where(index => rates[index].Length >= level && rates[index].Dot(rates[Math.Max(0, index - 1)]) >= 0);
        double Travel(IndexRun run) => Vec3.Sum(rates.AsSpan(run.Range)).Length;
        var least = LeastTravelShare * runs.Select(Travel).DefaultIfEmpty().Max();
        return runs.FirstOrDefault(run => Travel(run) >= least, new IndexRun(0, rates.Length));
    }

    /// <summary>
    /// The frame, as segment to sensor coordinates, that keeps one measured axis exactly and the other as nearly as it
    /// can.
    /// </summary>
    public static Quat Frame((int Axis, Vec3 Direction) kept, (int Axis, Vec3 Direction) other)
    {
        var sign = (kept.Axis + 1) % 3 == other.Axis ? 1 : -1;
        var third = sign * kept.Direction.Cross(other.Direction).Unit;
        var axes = new Vec3[3];
        axes[kept.Axis] = kept.Direction;
        axes[other.Axis] = sign * third.Cross(kept.Direction);
        axes[3 - kept.Axis - other.Axis] = third;
        return Quat.FromAxes(axes[0], axes[1], axes[2]);
    }
}
