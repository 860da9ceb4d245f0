using Biomech.Numerics.Filters;
using MathNet.Numerics.Statistics;

namespace Biomech.EmgProcessing.Envelopes;

/// <summary>Finds the ECG in raw EMG: brief, evenly spaced pulses that have more power below 30 Hz than above 60 Hz.</summary>
internal static class Heartbeat
{
    private const double SearchedS = 30, PulseS = 0.06, ShortestBeatS = 0.33, LongestBeatS = 1.5;
    private const int FewestBeats = 4;

    /// <summary>Beats a minute, or null when no heartbeat shows.</summary>
    public static double? RateBpm(double[] raw, double rateHz)
    {
        if (rateHz < 200 || raw.Length < FewestBeats * rateHz)
        {
            return null;
        }

        var samples = raw[..Math.Min(raw.Length, (int)(SearchedS * rateHz))];
        double[] Power(Biquad[] band) =>
            MovingMean.Centred(
                Array.ConvertAll(SectionFilter.ZeroPhase(band, samples), value => value * value),
                (int)(PulseS * rateHz / 2));
        var (low, high) = (Power(Butterworth.BandPass(2, 8, 30, rateHz)), Power(Butterworth.HighPass(2, 60, rateHz)));
        static double Typical(double[] power) => power.Where((value, index) => index % 16 == 0 && double.IsFinite(value)).Median();
        var (floor, calm) = (6 * Typical(low), 3 * Typical(high));
        var (beats, flank) = (new List<int>(), (int)(2 * PulseS * rateHz));
        for (var index = flank; index < low.Length - flank; index++)
        {
            // The jolts of a rhythmic movement look the same, but come with the muscle's bursts.
            var isPulse =
                low[index] > Math.Max(floor, 2 * high[index]) && low[index] > 4 * Math.Max(low[index - flank], low[index + flank]);
            if (isPulse && Math.Max(high[index - flank], high[index + flank]) < calm)
            {
                if (beats.Count == 0 || index - beats[^1] > ShortestBeatS * rateHz)
                {
                    beats.Add(index);
                }
                else if (low[index] > low[beats[^1]])
                {
                    beats[^1] = index;
                }
            }
        }

        // Muscle activity hides some beats, so only a part of the recording has to keep the rhythm.
        var intervalsS = beats
            .Zip(beats.Skip(1), (earlier, later) => (later - earlier) / rateHz)
            .Where(gap => gap <= LongestBeatS)
            .ToList();
        var typicalS = intervalsS.Median();
        var regular = intervalsS.FindAll(gap => Math.Abs(gap - typicalS) < 0.15 * typicalS);
        return regular.Count >= Math.Max(FewestBeats - 1, 0.6 * intervalsS.Count) && regular.Sum() > 0.2 * samples.Length / rateHz
            ? 60 / regular.Average()
            : null;
    }
}
