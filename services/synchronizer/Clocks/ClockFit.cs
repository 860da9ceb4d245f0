using MathNet.Numerics;

namespace Biomech.Synchronizer.Clocks;

/// <summary>
/// A straight map from a further clock to the first: first = <paramref name="OffsetS"/> + <paramref name="Scale"/> × own.
/// </summary>
internal sealed record ClockFit(double OffsetS, double Scale)
{
    /// <summary>One part per million.</summary>
    public const double Ppm = 1e-6;

    // Our own limit. Marks that lie further than this from the line are different moments, not noisy ones.
    private const double MaxPlausibleResidualS = 0.03;

    // When one device missed marks, fewer than this would match at any shift.
    private const int MinMarksOfPartialOverlap = 3;

    /// <summary>The shared moments on the first clock.</summary>
    public IReadOnlyList<double> MarksS { get; init; } = [];

    public IReadOnlyList<double> ResidualsS { get; init; } = [];

    public bool KnowsDrift { get; init; }

    public double DriftPpm => 1e6 * ((1 / Scale) - 1);

    public double LargestResidualS => ResidualsS.Select(Math.Abs).DefaultIfEmpty().Max();

    public static ClockFit Given(double offsetS, double driftPpm) =>
        new(offsetS, 1 / (1 + (driftPpm * Ppm))) { KnowsDrift = driftPpm != 0 };

    public double ToFirstClock(double ownS) => OffsetS + (Scale * ownS);

    /// <summary>The line through pairs of marks. Null when no plausible drift makes them the same moments.</summary>
    /// <param name="resolutionS">How exactly a mark can be timed.</param>
    public static ClockFit? Through(double[] ownS, double[] firstS, double resolutionS, double maxDriftPpm)
    {
        // Over a short span, the marks' own coarseness would pass for drift.
        var spanS = ownS[^1] - ownS[0];
        var maxDriftS = spanS * maxDriftPpm * Ppm;
        var knowsDrift = maxDriftS > resolutionS;
        var (offsetS, scale) = knowsDrift ? Fit.Line(ownS, firstS) : (firstS.Average() - ownS.Average(), 1);
        var fit = new ClockFit(offsetS, scale) { MarksS = firstS, KnowsDrift = knowsDrift };
        var residualsS = ownS.Zip(firstS, (own, first) => first - fit.ToFirstClock(own)).ToArray();
        var driftS = Math.Abs(scale - 1) * spanS;
        var isPlausible = driftS <= maxDriftS + resolutionS
            && residualsS.Max(Math.Abs) <= Math.Max(MaxPlausibleResidualS, 2 * resolutionS);
        return isPlausible ? fit with { ResidualsS = residualsS } : null;
    }

    /// <summary>
    /// As <see cref="Through"/>, where one device may have missed the first or last marks. The match must be the only one.
    /// </summary>
    public static ClockFit? ThroughOverlap(double[] ownS, double[] firstS, double resolutionS, double maxDriftPpm)
    {
        var count = Math.Min(ownS.Length, firstS.Length);
        var missed = Math.Abs(ownS.Length - firstS.Length);
        if (count == 0 || (missed > 0 && count < MinMarksOfPartialOverlap))
        {
            return null;
        }

        var fits = Enumerable.Range(0, missed + 1)
            .Select(skip => Through(Part(ownS, skip), Part(firstS, skip), resolutionS, maxDriftPpm))
            .OfType<ClockFit>()
            .Take(2)
            .ToList();
        return fits.Count == 1 ? fits[0] : null;

        double[] Part(double[] marks, int skip) => marks.Length == count ? marks : marks[skip..(skip + count)];
    }
}
