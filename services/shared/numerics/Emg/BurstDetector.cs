using System.Numerics.Tensors;
using Biomech.Numerics.Filters;
using MathNet.Numerics.Statistics;

namespace Biomech.Numerics.Emg;

/// <summary>
/// Finds a muscle's bursts against its local resting level, and puts each edge at the most likely change of variance. Onsets come
/// from a filter that runs forwards and offsets from one that runs backwards, so no burst leaks into the rest beside it.
/// The limits are our own.
/// </summary>
public sealed class BurstDetector
{
    private const double HighPassHz = 30;
    private const double LowPassHz = 400;
    private const int FilterOrder = 2;
    private const double FrameS = 0.01;
    private const double SmoothingS = 0.05;

    // A shorter dip does not end a burst.
    private const double MinPauseS = 0.05;

    // How far an edge is sought into the rest and into the burst.
    private const double RestReachS = 0.25;
    private const double BurstReachS = 0.15;

    // Power above rest, in multiples of it, times duration. A burst of 6 dB must last 0.2 s, and one of 10 dB 0.07 s.
    private const double MinExcessS = 0.6;

    // A burst this brief must be more than a stir beside a far stronger one.
    private const double BriefS = 0.3;
    private const double NeighbourhoodS = 1;
    private const double MinShareOfNeighboursPower = 0.01;

    private readonly double _rateHz;
    private readonly HeartResidue _heart;
    private readonly double _thresholdSd;
    private readonly double _minDurationS;
    private readonly int _frameLength;
    private readonly double[] _forwards;
    private readonly double[] _backwards;
    private readonly double[] _smoothedPower;
    private readonly RestingLevel _rest;
    private readonly double _threshold;

    /// <param name="cleaned">Raw EMG without its hum and ECG, but not filtered.</param>
    /// <param name="beats">The samples at which a heartbeat was subtracted.</param>
    /// <param name="thresholdSd">How many standard deviations of the resting amplitude a burst rises above its mean.</param>
    public BurstDetector(double[] cleaned, double rateHz, IReadOnlyList<int> beats, double thresholdSd, double minDurationS)
    {
        _rateHz = rateHz;
        _heart = new HeartResidue(cleaned, rateHz, beats);
        _thresholdSd = thresholdSd;
        _minDurationS = minDurationS;
        _frameLength = Math.Max(1, Samples(FrameS));
        var filter = Filter(rateHz);
        _forwards = SectionFilter.Causal(filter, cleaned);
        _backwards = cleaned.ToArray();
        Array.Reverse(_backwards);
        _backwards = SectionFilter.Causal(filter, _backwards);
        Array.Reverse(_backwards);
        _heart.DampInPlace(_forwards);
        _heart.DampInPlace(_backwards);

        var frameRateHz = rateHz / _frameLength;
        var framePower = Array.ConvertAll(new IndexRun(0, cleaned.Length).Cut(_frameLength), PowerOf);
        _smoothedPower = MovingMean.Centred(framePower, (int)(SmoothingS * frameRateHz / 2));
        _rest = RestingLevel.Of(framePower, frameRateHz);
        _threshold = Threshold(Enumerable.Range(0, framePower.Length).Where(frame => _rest.IsRest[frame]), frame => _rest.Power[frame]);
    }

    /// <summary>All bursts in order, as samples.</summary>
    public List<IndexRun> Find() => Find(new IndexRun(0, _smoothedPower.Length), frame => _rest.Power[frame], _threshold);

    /// <summary>The bursts in some samples that rise above the level of a baseline just before them (Hodges and Bui 1996).</summary>
    public List<IndexRun> FindAbove(IndexRun baseline, IndexRun searched)
    {
        var power = PowerOf(baseline);
        return Find(FramesOf(searched), _ => power, Threshold(FramesOf(baseline).Indices, _ => power));
    }

    private static Biquad[] Filter(double rateHz)
    {
        // Slowly sampled EMG would otherwise lose its whole band.
        var highPass = Butterworth.HighPass(FilterOrder, Math.Min(HighPassHz, rateHz / 6), rateHz);
        return rateHz > 3 * LowPassHz ? [.. highPass, .. Butterworth.LowPass(FilterOrder, LowPassHz, rateHz)] : highPass;
    }

    private int Samples(double seconds) => (int)Math.Round(seconds * _rateHz);

    private IndexRun FramesOf(IndexRun samples) => new(samples.Start / _frameLength, samples.End / _frameLength);

    private double PowerOf(IndexRun samples) => TensorPrimitives.SumOfSquares<double>(_forwards.AsSpan(samples.Range)) / samples.Length;

    /// <summary>As a multiple of the resting power.</summary>
    private double Threshold(IEnumerable<int> restingFrames, Func<int, double> restingPower)
    {
        var amplitudes = restingFrames.Select(frame => Math.Sqrt(Math.Max(0, _smoothedPower[frame]) / restingPower(frame)));
        var (mean, sd) = amplitudes.MeanStandardDeviation();
        return Math.Pow(Math.Max(1, mean + (_thresholdSd * sd)), 2);
    }

    private List<IndexRun> Find(IndexRun frames, Func<int, double> restingPower, double threshold)
    {
        var rough = frames.Where(frame => _smoothedPower[frame] > threshold * restingPower(frame))
            .Select(run => new IndexRun(run.Start * _frameLength, Math.Min(run.End * _frameLength, _forwards.Length)));
        bool IsStrong(IndexRun burst) =>
            ((PowerOf(burst) / restingPower(burst.Start / _frameLength)) - 1) * burst.Length / _rateHz > MinExcessS;

        var strong = WithoutStirs(Joined(rough.Where(run => !_heart.Explains(run, PowerOf(run)))).FindAll(IsStrong));
        var bursts = new List<IndexRun>();
        foreach (var (index, burst) in strong.Index())
        {
            var earliest = bursts.Count > 0 ? bursts[^1].End : 0;
            var latest = index + 1 < strong.Count ? strong[index + 1].Start : _forwards.Length;
            var start = Onset(burst, earliest);
            var refined = new IndexRun(start, Offset(burst with { Start = start }, latest));
            if (refined.Length >= Math.Max(1, _minDurationS * _rateHz))
            {
                bursts.Add(refined);
            }
        }

        return bursts;
    }

    private List<IndexRun> WithoutStirs(List<IndexRun> bursts)
    {
        var powers = bursts.ConvertAll(PowerOf);
        bool IsOutshone(int index, int direction)
        {
            for (var other = index + direction; other >= 0 && other < bursts.Count; other += direction)
            {
                var distance = Math.Max(bursts[other].Start - bursts[index].End, bursts[index].Start - bursts[other].End);
                if (distance > Samples(NeighbourhoodS))
                {
                    break;
                }

                if (powers[index] < MinShareOfNeighboursPower * powers[other])
                {
                    return true;
                }
            }

            return false;
        }

        return [.. bursts.Where((burst, index) => burst.Length >= Samples(BriefS) || !(IsOutshone(index, -1) || IsOutshone(index, 1)))];
    }

    /// <summary>Whether it is short, or only as long as a heartbeat in it was turned down. Missing samples are never bridged.</summary>
    private bool CanBridge(IndexRun pause)
    {
        var longestS = _heart.HasBeatIn(pause) ? HeartResidue.DampedS : MinPauseS;
        return pause.Length < Samples(longestS) && double.IsFinite(PowerOf(pause));
    }

    private List<IndexRun> Joined(IEnumerable<IndexRun> runs)
    {
        var joined = new List<IndexRun>();
        foreach (var run in runs)
        {
            if (joined is [.., var last] && CanBridge(new IndexRun(last.End, run.Start)))
            {
                joined[^1] = last with { End = run.End };
            }
            else
            {
                joined.Add(run);
            }
        }

        return joined;
    }

    private int Onset(IndexRun burst, int earliest)
    {
        var from = burst.Start;
        while (from > Math.Max(earliest, burst.Start - Samples(RestReachS)) && double.IsFinite(_forwards[from - 1]))
        {
            from--;
        }

        // Without rest before it, the burst began before the recording or in a gap.
        if (burst.Start - from < _frameLength)
        {
            return from;
        }

        var to = Math.Min(burst.End, burst.Start + Samples(BurstReachS));
        return from + VarianceChange.MostLikely(_forwards.AsSpan(from..to), rises: true, _frameLength) ?? burst.Start;
    }

    private int Offset(IndexRun burst, int latest)
    {
        var to = burst.End;
        while (to < Math.Min(latest, burst.End + Samples(RestReachS)) && double.IsFinite(_backwards[to]))
        {
            to++;
        }

        if (to - burst.End < _frameLength)
        {
            return to;
        }

        var from = Math.Max(burst.Start, burst.End - Samples(BurstReachS));
        return from + VarianceChange.MostLikely(_backwards.AsSpan(from..to), rises: false, _frameLength) ?? burst.End;
    }
}
