using System.Numerics.Tensors;
using Biomech.Numerics.Filters;
using MathNet.Numerics.Statistics;

namespace Biomech.Numerics.Emg;

/// <summary>
/// The electrocardiogram (ECG) in raw EMG: brief, slow pulses of one shape that keep a rhythm which the muscle does not share.
/// The limits are our own.
/// </summary>
/// <param name="Beats">The sample of each QRS complex that could be told from the muscle's activity, in order.</param>
public sealed record Heartbeat(double RateBpm, IReadOnlyList<int> Beats)
{
    private const double SearchedS = 60;
    private const double MinRateHz = 180;

    // The QRS complex lasts about this long, and has most of its power in this band. The muscle has its own higher up.
    private const double PulseS = 0.06;
    private const double HeartBandLowHz = 8;
    private const double HeartBandHighHz = 30;
    private const double MuscleBandLowHz = 60;
    private const int FilterOrder = 2;
    private const double ShapeReachS = 0.08;

    // A pulse's power in the heart's band, as multiples of what it is set against.
    private const double MinOverMuscleBand = 1.5;
    private const double MinOverFlanks = 6;

    // A pulse that is fainter than this, against all the power between the beats, does an envelope no harm.
    private const double MinOverBackground = 2;
    private const double BackgroundLagS = 0.2;

    // A beat has about the shape and the size of the typical one.
    private const double MinLikeness = 0.7;
    private const double MinTypicalLikeness = 0.85;
    private const double MaxSizeRatio = 2;

    // From 180 down to 40 beats a minute.
    private const double ShortestBeatS = 0.33;
    private const double LongestBeatS = 1.5;
    private const int MinBeats = 4;

    // Muscle activity hides some beats, so only a part of the recording has to keep the rhythm.
    private const double MaxIntervalDeviation = 0.15;
    private const double MinRegularShareOfIntervals = 0.6;
    private const double MinRegularShareOfTime = 0.2;

    // At every moment of the heart's cycle the muscle is calm in some beats, and then about equally calm.
    private const double CalmQuantile = 0.2;
    private const double MaxCalmRatio = 4;
    private static readonly double[] CycleLagsS = [-0.3, -0.25, -0.2, -0.15, -0.1, 0.1, 0.15, 0.2, 0.25, 0.3];

    /// <summary>Null when no heartbeat shows in the first minute.</summary>
    public static Heartbeat? Find(double[] raw, double rateHz)
    {
        if (rateHz < MinRateHz || raw.Length < MinBeats * rateHz)
        {
            return null;
        }

        var searched = raw[..Math.Min(raw.Length, (int)(SearchedS * rateHz))];
        var band = InHeartBand(searched, rateHz);
        var power = MovingMean.CentredSquare(band, (int)(PulseS * rateHz / 2));
        var pulses = Pulses(power, rateHz);
        if (pulses.Count < Math.Max(MinBeats, MinRegularShareOfTime * searched.Length / rateHz / LongestBeatS))
        {
            return null;
        }

        var shape = TypicalShape(band, pulses, (int)(ShapeReachS * rateHz));
        var matches = Matches(band, shape, rateHz);
        var beats = matches.ConvertAll(match => match.Sample);
        var isAlike = matches.Select(match => match.Likeness).Median() > MinTypicalLikeness;
        if (!isAlike || RhythmBpm(beats, searched.Length, rateHz) is not { } rateBpm)
        {
            return null;
        }

        if (!StandsOut(searched, power, beats, rateHz) || !IsApartFromMuscle(searched, power, beats, rateHz))
        {
            return null;
        }

        return new(rateBpm, Matches(InHeartBand(raw, rateHz), shape, rateHz).ConvertAll(match => match.Sample));
    }

    internal static double[] InHeartBand(double[] raw, double rateHz) =>
        SectionFilter.ZeroPhase(Butterworth.BandPass(FilterOrder, HeartBandLowHz, HeartBandHighHz, rateHz), raw);

    /// <summary>The peaks of power that stand alone.</summary>
    private static List<int> Pulses(double[] power, double rateHz)
    {
        var flank = (int)(2 * PulseS * rateHz);
        var reach = (int)(ShortestBeatS * rateHz);
        var pulses = new List<int>();
        foreach (var part in new IndexRun(reach, Math.Max(reach, power.Length - reach)).Cut(reach))
        {
            var peak = part.Start + TensorPrimitives.IndexOfMax<double>(power.AsSpan(part.Range));
            var isHighest = power[peak] >= TensorPrimitives.Max<double>(power.AsSpan(peak - reach, 2 * reach));
            if (isHighest && power[peak] > MinOverFlanks * (power[peak - flank] + power[peak + flank]) / 2)
            {
                pulses.Add(peak);
            }
        }

        return pulses;
    }

    /// <summary>The median of the pulses, lined up at their crests or at their troughs, whichever gives the larger shape.</summary>
    private static double[] TypicalShape(double[] band, List<int> pulses, int reach)
    {
        double[] LinedUp(Func<double[], int> extremeOf)
        {
            var centres = pulses.ConvertAll(pulse => pulse - reach + extremeOf(band[(pulse - reach)..(pulse + reach)]));
            return [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(lag => centres.Select(centre => band[centre + lag]).Median())];
        }

        var atCrests = LinedUp(pulse => TensorPrimitives.IndexOfMax<double>(pulse));
        var atTroughs = LinedUp(pulse => TensorPrimitives.IndexOfMin<double>(pulse));
        return TensorPrimitives.Norm<double>(atCrests) >= TensorPrimitives.Norm<double>(atTroughs) ? atCrests : atTroughs;
    }

    /// <summary>Where the signal has the shape. Of two matches too close to be beats, the better is kept.</summary>
    private static List<Match> Matches(double[] band, double[] shape, double rateHz)
    {
        var reach = shape.Length / 2;
        var shapeEnergy = TensorPrimitives.SumOfSquares<double>(shape);
        var matches = new List<Match>();
        for (var centre = reach; centre < band.Length - reach; centre++)
        {
            var part = band.AsSpan(centre - reach, shape.Length);
            var size = TensorPrimitives.Dot<double>(part, shape) / shapeEnergy;
            if (size is not (> 1 / MaxSizeRatio and < MaxSizeRatio))
            {
                continue;
            }

            var match = new Match(centre, TensorPrimitives.CosineSimilarity<double>(part, shape));
            if (match.Likeness < MinLikeness)
            {
                continue;
            }

            if (matches.Count == 0 || centre - matches[^1].Sample > ShortestBeatS * rateHz)
            {
                matches.Add(match);
            }
            else if (match.Likeness > matches[^1].Likeness)
            {
                matches[^1] = match;
            }
        }

        return matches;
    }

    private static double? RhythmBpm(List<int> beats, int length, double rateHz)
    {
        var intervalsS = beats
            .Zip(beats.Skip(1), (earlier, later) => (later - earlier) / rateHz)
            .Where(intervalS => intervalS <= LongestBeatS)
            .ToList();
        var typicalS = intervalsS.Median();
        var regularS = intervalsS.FindAll(intervalS => Math.Abs(intervalS - typicalS) < MaxIntervalDeviation * typicalS);
        var isRhythm = regularS.Count >= Math.Max(MinBeats - 1, MinRegularShareOfIntervals * intervalsS.Count)
            && regularS.Sum() > MinRegularShareOfTime * length / rateHz;
        return isRhythm ? 60 / regularS.Average() : null;
    }

    private static bool StandsOut(double[] raw, double[] heartPower, List<int> beats, double rateHz)
    {
        var signal = SectionFilter.ZeroPhase(Butterworth.HighPass(FilterOrder, HeartBandLowHz, rateHz), raw);
        var power = MovingMean.CentredSquare(signal, (int)(PulseS * rateHz));
        var lag = (int)(BackgroundLagS * rateHz);
        var ratios = beats.Select(beat => heartPower[beat] / power[Math.Min(beat + lag, power.Length - 1)]);
        return ratios.Where(double.IsFinite).Median() > MinOverBackground;
    }

    /// <summary>The jolts of walking look like beats too, but the muscle bursts at a fixed moment between them.</summary>
    private static bool IsApartFromMuscle(double[] raw, double[] heartPower, List<int> beats, double rateHz)
    {
        var muscleBand = SectionFilter.ZeroPhase(Butterworth.HighPass(2 * FilterOrder, MuscleBandLowHz, rateHz), raw);
        var musclePower = MovingMean.CentredSquare(muscleBand, (int)(PulseS * rateHz / 2));
        double CalmLevel(double lagS) => beats
            .Select(beat => musclePower[Math.Clamp(beat + (int)(lagS * rateHz), 0, raw.Length - 1)])
            .Where(double.IsFinite)
            .Quantile(CalmQuantile);

        var calmLevels = Array.ConvertAll(CycleLagsS, CalmLevel);
        var isSlow = beats.Select(beat => heartPower[beat] / musclePower[beat]).Median() > MinOverMuscleBand;
        return isSlow && calmLevels.Max() < MaxCalmRatio * calmLevels.Min();
    }

    private sealed record Match(int Sample, double Likeness);
}
