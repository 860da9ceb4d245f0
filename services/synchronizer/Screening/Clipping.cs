using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.Synchronizer.Screening;

/// <summary>Finds the samples at the end of a sensor's range, where they pile up as real peaks do not. The limits are our own.</summary>
internal static class Clipping
{
    // An extreme that recurs less often than this is chance. A coarse signal repeats it too, but less than the level next to it.
    private const int FewestSamples = 4;
    private const double MinPileUpRatio = 2;

    // Noise or a calibration after the amplifier blurs its limit. A sine has 0.8 times as many samples in the top band as in the next.
    private const double TopBandShare = 0.02;
    private const double NextBandShare = 0.1;
    private const int FewestBlurredSamples = 12;
    private const int MaxSamplesOfAVisit = 20;
    private const double MaxBlurredShare = 0.1;

    /// <summary>Just below the narrowest range that accelerometers have, 2 g.</summary>
    private const double NarrowestAccelerationMS2 = 18;

    /// <summary>An array's clipped electrodes are left out whole, and a gyroscope's clipping is judged where it is integrated.</summary>
    public static IEnumerable<Fault> Find(Trace trace)
    {
        var runs = trace.Kind switch
        {
            SignalKind.Emg => OfEmg(trace.Channels[0]),
            SignalKind.Acc => trace.Channels.SelectMany(axis => Plateaus.Find(axis, trace.RateHz, NarrowestAccelerationMS2)),
            SignalKind.Force or SignalKind.Envelope when trace.IsNoisy => OfLevel(trace.Channels[0]),
            _ => [],
        };
        return runs.OrderBy(run => run.Start).Select(run => new Fault(FaultKind.Clipped, run));
    }

    private static IEnumerable<IndexRun> OfEmg(double[] values)
    {
        var (lowest, highest) = Extremes.Of(values);
        var halfRange = (highest - lowest) / 2;
        return PiledUpAt(lowest, values, halfRange).Concat(PiledUpAt(highest, values, halfRange));
    }

    /// <summary>A force or an envelope rests at one extreme, and may be held steady near the other.</summary>
    private static List<IndexRun> OfLevel(double[] values)
    {
        var (lowest, highest) = Extremes.Of(values);
        return PiledUpAt(highest > -lowest ? highest : lowest, values, halfRange: 0);
    }

    /// <param name="halfRange">0 to count only the samples that equal the extreme.</param>
    private static List<IndexRun> PiledUpAt(double extreme, double[] values, double halfRange)
    {
        var atExtreme = 0;
        var atNextLevel = 0;
        var nextLevelDepth = double.PositiveInfinity;
        var inTopBand = 0;
        var inNextBand = 0;
        foreach (var value in values)
        {
            var depth = Math.Abs(value - extreme);
            if (depth == 0)
            {
                atExtreme++;
            }
            else if (depth <= nextLevelDepth)
            {
                atNextLevel = depth < nextLevelDepth ? 1 : atNextLevel + 1;
                nextLevelDepth = depth;
            }

            inTopBand += depth < TopBandShare * halfRange ? 1 : 0;
            inNextBand += depth >= TopBandShare * halfRange && depth < NextBandShare * halfRange ? 1 : 0;
        }

        var all = new IndexRun(0, values.Length);
        if (atExtreme >= FewestSamples && atExtreme > MinPileUpRatio * atNextLevel)
        {
            return all.Where(index => values[index] == extreme);
        }

        var isBlurred = nextLevelDepth < TopBandShare * halfRange && inTopBand >= FewestBlurredSamples && inTopBand > inNextBand;
        var visits = isBlurred ? all.Where(index => Math.Abs(values[index] - extreme) < TopBandShare * halfRange) : [];

        // An offset that settles also keeps the signal near an extreme, but for long at a time.
        return inTopBand < MaxSamplesOfAVisit * visits.Count && inTopBand < MaxBlurredShare * values.Length ? visits : [];
    }
}
