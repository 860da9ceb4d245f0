using Biomech.Numerics.Filters;
using MathNet.Numerics.Statistics;

namespace Biomech.EmgProcessing.Envelopes;

/// <summary>
/// Finds the ECG in raw EMG: brief, evenly spaced pulses that have more power below 30 Hz than above 60 Hz.
/// The limits are our own, and have been checked on simulated signals only.
/// </summary>
internal static class Heartbeat
{
    private const double SearchedS = 30;
    private const double MinRateHz = 200;

    // The QRS complex lasts about this long, and has most of its power in this band. The muscle has its own higher up.
    private const double PulseS = 0.06;
    private const double HeartBandLowHz = 8;
    private const double HeartBandHighHz = 30;
    private const double MuscleBandLowHz = 60;
    private const int FilterOrder = 2;

    // A pulse's power in the heart's band, as multiples of what it is set against.
    private const double MinOverTypical = 6;
    private const double MinOverMuscleBand = 2;
    private const double MinOverFlanks = 4;

    // Around a pulse, the muscle's power stays below this multiple of its typical level.
    private const double MaxCalmMuscle = 3;

    // Smoothed power changes slowly, so its median needs only some of the samples.
    private const int MedianStride = 16;

    // From 180 down to 40 beats a minute.
    private const double ShortestBeatS = 0.33;
    private const double LongestBeatS = 1.5;
    private const int MinBeats = 4;

    // Muscle activity hides some beats, so only a part of the recording has to keep the rhythm.
    private const double MaxIntervalDeviation = 0.15;
    private const double MinRegularShareOfIntervals = 0.6;
    private const double MinRegularShareOfTime = 0.2;

    /// <summary>Beats a minute, or null when no heartbeat shows.</summary>
    public static double? RateBpm(double[] raw, double rateHz)
    {
        if (rateHz < MinRateHz || raw.Length < MinBeats * rateHz)
        {
            return null;
        }

        var samples = raw[..Math.Min(raw.Length, (int)(SearchedS * rateHz))];
        var beats = Beats(samples, rateHz);
        var intervalsS = beats
            .Zip(beats.Skip(1), (earlier, later) => (later - earlier) / rateHz)
            .Where(intervalS => intervalS <= LongestBeatS)
            .ToList();
        var typicalS = intervalsS.Median();
        var regularS = intervalsS.FindAll(intervalS => Math.Abs(intervalS - typicalS) < MaxIntervalDeviation * typicalS);
        var isRhythm = regularS.Count >= Math.Max(MinBeats - 1, MinRegularShareOfIntervals * intervalsS.Count)
            && regularS.Sum() > MinRegularShareOfTime * samples.Length / rateHz;
        return isRhythm ? 60 / regularS.Average() : null;
    }

    /// <summary>The sample at which each pulse is strongest.</summary>
    private static List<int> Beats(double[] samples, double rateHz)
    {
        var heart = PowerIn(Butterworth.BandPass(FilterOrder, HeartBandLowHz, HeartBandHighHz, rateHz), samples, rateHz);
        var muscle = PowerIn(Butterworth.HighPass(FilterOrder, MuscleBandLowHz, rateHz), samples, rateHz);
        var pulseLevel = MinOverTypical * Typical(heart);
        var calmLevel = MaxCalmMuscle * Typical(muscle);
        var flank = (int)(2 * PulseS * rateHz);
        var beats = new List<int>();
        for (var index = flank; index < heart.Length - flank; index++)
        {
            var isPulse = heart[index] > Math.Max(pulseLevel, MinOverMuscleBand * muscle[index])
                && heart[index] > MinOverFlanks * Math.Max(heart[index - flank], heart[index + flank]);

            // The jolts of a rhythmic movement look the same, but come with the muscle's bursts.
            var isMuscleCalm = Math.Max(muscle[index - flank], muscle[index + flank]) < calmLevel;
            if (!isPulse || !isMuscleCalm)
            {
                continue;
            }

            if (beats.Count == 0 || index - beats[^1] > ShortestBeatS * rateHz)
            {
                beats.Add(index);
            }
            else if (heart[index] > heart[beats[^1]])
            {
                beats[^1] = index;
            }
        }

        return beats;
    }

    private static double[] PowerIn(Biquad[] band, double[] samples, double rateHz)
    {
        var squares = Array.ConvertAll(SectionFilter.ZeroPhase(band, samples), value => value * value);
        return MovingMean.Centred(squares, (int)(PulseS * rateHz / 2));
    }

    private static double Typical(double[] power) =>
        power.Where((value, index) => index % MedianStride == 0 && double.IsFinite(value)).Median();
}
