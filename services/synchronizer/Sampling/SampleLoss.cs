using Biomech.Contracts.V1;

namespace Biomech.Synchronizer.Sampling;

/// <summary>How much of a signal was lost.</summary>
internal sealed record SampleLoss(Signal Signal, List<Gap> Gaps, double Percent)
{
    // Urra's limits: a marker that is seen in under 85% of the frames is doubtful, and in under 60% bad.
    public const double DoubtfulMarkerPercent = 15;
    private const double BadMarkerPercent = 40;

    // Our own limits for sensors, which should lose next to nothing.
    private const double DoubtfulPercent = 2;
    private const double BadPercent = 15;

    private const double LongestRaggedEndS = 0.25;

    public List<Gap> UnbridgedGaps => [.. Gaps.Where(gap => !gap.Bridged)];

    public double LongestGapS => Gaps.Select(gap => gap.EndS - gap.StartS).DefaultIfEmpty().Max();

    public bool IsSmall => Percent <= DoubtfulPercent;

    public Verdict Verdict => Signal.Kind switch
    {
        SignalKind.Marker when Percent > BadMarkerPercent => Verdict.Bad,
        SignalKind.Marker when Percent > DoubtfulMarkerPercent => Verdict.Doubtful,
        SignalKind.Marker or SignalKind.Sync or SignalKind.Counter => Verdict.Good,
        _ when Percent > BadPercent => Verdict.Bad,
        _ when Percent > DoubtfulPercent || UnbridgedGaps.Count > 0 => Verdict.Doubtful,
        _ => Verdict.Good,
    };

    /// <summary>The gaps of different channels may overlap, and then count once.</summary>
    public static SampleLoss Of(Signal signal)
    {
        var gaps = signal.Gaps.Where(gap => !IsRaggedEnd(signal, gap.StartS, gap.EndS)).ToList();
        var lostS = 0.0;
        var countedUntilS = double.NegativeInfinity;
        foreach (var gap in gaps)
        {
            lostS += Math.Max(0, gap.EndS - Math.Max(gap.StartS, countedUntilS));
            countedUntilS = Math.Max(countedUntilS, gap.EndS);
        }

        return new(signal, gaps, 100 * lostS / (signal.EndS - signal.StartS));
    }

    /// <summary>A column that begins a little late or ends a little early has lost nothing.</summary>
    public static bool IsRaggedEnd(Signal signal, double startS, double endS) =>
        endS - startS <= LongestRaggedEndS && (signal.IndexAt(startS) == 0) != (signal.IndexAt(endS) == signal.Samples.Length);
}
