using Biomech.Kinematics.Geometry;
using Biomech.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Kinematics.Orientation;

/// <summary>
/// How far a sensor's heading may drift within one unbroken run. The drift is taken to be straight between a few
/// moments, the knots.
/// </summary>
/// <param name="Knots">Sample indices, from the run's first to its last.</param>
/// <param name="Covariance">Of the drift from each knot to the next, in rad².</param>
internal sealed record HeadingDrift(int[] Knots, Matrix<double> Covariance)
{
    // Drift is smooth: between knots two minutes apart, a straight line misses it by about half a degree.
    private const double ShortestSpacingS = 10;
    private const double LongestSpacingS = 120;
    private const int UsualKnots = 30;

    /// <summary>Clipping makes the heading jump, so the first few clipped stretches get a knot at each end.</summary>
    private const int MostClipsWithKnots = 8;

    /// <summary>
    /// No limb changes its acceleration by 2 g from one sample to the next, unless it hits something.
    /// </summary>
    private const double ShockMS2 = 2 * ImuSamples.Gravity;

    // How long one knock counts for, and the drift in that time. Round values, taken from BROAD's one trial with
    // tapping.
    private const double ShakenS = 3;
    private const double ShakenDriftRadS = 0.05 * Radians.Degree;

    /// <summary>Keeps the covariance invertible where two knots fall in one block.</summary>
    private const double LeastSdRad = 0.01 * Radians.Degree;

    public static int[] KnotsFor(ImuSamples samples)
    {
        var spacingS = Math.Clamp(samples.Length / samples.RateHz / UsualKnots, ShortestSpacingS, LongestSpacingS);
        var last = samples.Length - 1;
        var regular = new IndexRun(0, last).CutEvenly(samples.SamplesIn(spacingS)).Select(part => part.Start);
        var margin = samples.SamplesIn(Rests.BlockS);
        var atClips = samples.Clipped.Take(MostClipsWithKnots)
            .SelectMany(clip => new[] { clip.Start - margin, clip.End });
        return [.. regular.Concat(atClips).Append(last).Select(knot => Math.Clamp(knot, 0, last)).Distinct().Order()];
    }

    /// <param name="headingCovariance">Of the heading's error at the knots.</param>
    public static HeadingDrift Of(int[] knots, double[,] headingCovariance) => OfSteps(knots, (row, column) =>
        headingCovariance[row + 1, column + 1] - headingCovariance[row + 1, column]
        - headingCovariance[row, column + 1] + headingCovariance[row, column]);

    /// <summary>For a filter that does not say how sure it is.</summary>
    /// <param name="walkRad">The drift in one second, which grows with the root of time.</param>
    public static HeadingDrift RandomWalk(ImuSamples samples, double walkRad)
    {
        var knots = KnotsFor(samples);
        double Variance(int step) => walkRad * walkRad * (knots[step + 1] - knots[step]) / samples.RateHz;
        return OfSteps(knots, (row, column) => row == column ? Variance(row) : 0);
    }

    /// <summary>A heading that is held as it is, from one sample on.</summary>
    public static HeadingDrift NoneFrom(int index) => OfSteps([index], (_, _) => 0);

    /// <summary>
    /// Adds the drift of a gyroscope that is knocked. Every knock shifts it the same way, so the steps err together.
    /// </summary>
    public HeadingDrift WithShocksIn(ImuSamples samples)
    {
        bool IsShock(int index) => (samples.Acc[index + 1] - samples.Acc[index]).Length > ShockMS2;
        double ShakenSeconds(int step) => new IndexRun(Knots[step], Knots[step + 1])
            .Cut(samples.SamplesIn(ShakenS))
            .Where(stretch => stretch.Indices.Any(IsShock))
            .Sum(stretch => stretch.Length / samples.RateHz);
        var sdsRad = Vector<double>.Build.Dense(Knots.Length - 1, step => ShakenSeconds(step) * ShakenDriftRadS);
        return Knots.Length > 1 ? this with { Covariance = Covariance + sdsRad.OuterProduct(sdsRad) } : this;
    }

    public HeadingDrift Shifted(int by) => this with { Knots = Array.ConvertAll(Knots, knot => knot + by) };

    private static HeadingDrift OfSteps(int[] knots, Func<int, int, double> covariance)
    {
        var steps = knots.Length - 1;
        var floor = Matrix<double>.Build.DenseDiagonal(steps, LeastSdRad * LeastSdRad);
        return new HeadingDrift(knots, Matrix<double>.Build.Dense(steps, steps, covariance) + floor);
    }
}
