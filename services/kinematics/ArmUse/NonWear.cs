using Biomech.Kinematics.Geometry;
using Biomech.Numerics;

namespace Biomech.Kinematics.ArmUse;

/// <summary>Finds the periods in which a sensor looks unworn, as runs of minutes from its start.</summary>
internal static class NonWear
{
    // Choi et al. (2011).
    private const int ShortestPeriodMinutes = 90;
    private const int LongestBridgeMinutes = 2;
    private const int ZerosBesideBridgeMinutes = 30;

    // van Hees et al. (2013), as in GGIR.
    private const int WindowMinutes = 60;
    private const int StepMinutes = 15;
    private const double StillSdG = 0.013;
    private const int FewestStillAxes = 2;

    /// <summary>The counts of each minute on the y axis, which is ActiLife's axis 1. Missing seconds add nothing.</summary>
    public static double[] MinuteCounts(Vec3[] countsPerSecond) =>
        [.. countsPerSecond.Chunk(Clock.Minute).Select(minute => minute.Where(counts => counts.IsFinite).Sum(counts => counts.Y))];

    /// <summary>Long runs of zero counts, with brief movement in their midst bridged.</summary>
    public static List<IndexRun> ByChoi(double[] minuteCounts)
    {
        var all = new IndexRun(0, minuteCounts.Length);
        var periods = new List<IndexRun>();
        var previous = new IndexRun(0, 0);

        // A single zero between counts is taken for part of the movement, as ActiLife takes it.
        foreach (var zeros in all.Where(minute => minuteCounts[minute] == 0).Where(run => run.Length >= LongestBridgeMinutes))
        {
            var isBridged = zeros.Start - previous.End <= LongestBridgeMinutes
                && Math.Min(previous.Length, zeros.Length) >= ZerosBesideBridgeMinutes;
            if (isBridged)
            {
                periods[^1] = periods[^1] with { End = zeros.End };
            }
            else
            {
                periods.Add(zeros);
            }

            previous = zeros;
        }

        return periods.FindAll(period => period.Length >= ShortestPeriodMinutes);
    }

    /// <summary>Every window in which most axes hardly vary. The last window ends with the recording.</summary>
    public static List<IndexRun> ByVanHees(IReadOnlyList<Spread> minutes, double stillRangeG)
    {
        var isStill = new bool[minutes.Count];
        var lastStart = minutes.Count - WindowMinutes;
        for (var step = 0; lastStart >= 0 && step < lastStart + StepMinutes; step += StepMinutes)
        {
            var start = Math.Min(step, lastStart);
            var window = Spread.Of(minutes.Skip(start).Take(WindowMinutes));
            var stillAxes = Enumerable.Range(0, 3).Count(axis => window.Sd(axis) < StillSdG && window.Range(axis) < stillRangeG);
            if (stillAxes >= FewestStillAxes)
            {
                isStill.AsSpan(start, WindowMinutes).Fill(true);
            }
        }

        return new IndexRun(0, minutes.Count).Where(minute => isStill[minute]);
    }
}
