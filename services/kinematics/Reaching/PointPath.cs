using Biomech.Kinematics.Geometry;
using Biomech.Numerics;
using Biomech.Numerics.Filters;

namespace Biomech.Kinematics.Reaching;

/// <summary>
/// A point's smoothed path in metres, and its speed. Gaps are crossed in a straight line so that the path can be searched, and are
/// remembered so that nothing is measured in them.
/// </summary>
internal sealed class PointPath
{
    public const int FilterOrder = 2;

    /// <summary>Settings give lengths and speeds in millimetres, as the papers do.</summary>
    public const double Millimetre = 0.001;

    // The filter smears the corners of a crossed gap about this far.
    private const double GapMarginS = 0.1;

    private readonly bool[] _isHidden;

    /// <param name="cutoffHz">0 for a path that is smooth already.</param>
    public PointPath(Vec3[] recorded, double rateHz, double cutoffHz)
    {
        RateHz = rateHz;
        _isHidden = new bool[recorded.Length];
        Vec3[] filled = [.. recorded];
        var all = new IndexRun(0, recorded.Length);
        var margin = SamplesIn(GapMarginS);
        foreach (var gap in all.Where(index => !recorded[index].IsFinite))
        {
            Cross(filled, gap);
            _isHidden.AsSpan(new IndexRun(gap.Start - margin, gap.End + margin).Within(all).Range).Fill(true);
        }

        var axes = Array.ConvertAll(Vec3.Unzip(filled), axis => LowPassed(axis, rateHz, cutoffHz));
        var velocities = Vec3.Zip(Array.ConvertAll(axes, axis => Differences.Central(axis, rateHz)));
        Points = Vec3.Zip(axes);
        SpeedMPerS = Array.ConvertAll(velocities, velocity => velocity.Length);
    }

    public double RateHz { get; }

    public Vec3[] Points { get; }

    public double[] SpeedMPerS { get; }

    public Vec3 this[int index] => Points[index];

    public static double[] LowPassed(double[] values, double rateHz, double cutoffHz) => cutoffHz > 0 && cutoffHz < rateHz / 2
        ? SectionFilter.ZeroPhase(Butterworth.LowPass(FilterOrder, cutoffHz, rateHz), values)
        : values;

    public int SamplesIn(double seconds) => (int)Math.Round(seconds * RateHz);

    public bool IsHiddenAt(int index) => _isHidden[index];

    public bool IsSeenThroughout(IndexRun run) => !_isHidden.AsSpan(run.Range).Contains(true);

    public bool IsNeverSeenIn(IndexRun run) => !_isHidden.AsSpan(run.Range).Contains(false);

    public double DistanceM(int index, Vec3 place) => (Points[index] - place).Length;

    public double LengthM(IndexRun run) => run.Indices.Skip(1).Sum(index => DistanceM(index, Points[index - 1]));

    public int Fastest(IndexRun run) => run.Indices.MaxBy(index => SpeedMPerS[index]);

    public int Slowest(IEnumerable<int> indices) => indices.MinBy(index => SpeedMPerS[index]);

    /// <summary>At either end of the path, the nearest point holds.</summary>
    private static void Cross(Vec3[] points, IndexRun gap)
    {
        if (gap.Length == points.Length)
        {
            return;
        }

        var before = points[gap.Start > 0 ? gap.Start - 1 : gap.End];
        var after = gap.End < points.Length ? points[gap.End] : before;
        foreach (var index in gap.Indices)
        {
            var share = (index - gap.Start + 1.0) / (gap.Length + 1);
            points[index] = before + (share * (after - before));
        }
    }
}
