using System.Globalization;

namespace Biomech.Formats.Readers;

internal static class SampleRate
{
    // All these are our own choices.
    private const int MostStampsUsed = 200_000;
    private const int LongestStride = 64;

    // One lost sample makes a step twice the usual, so a gap begins half-way there.
    private const double GapSteps = 1.5;
    private const double GapBursts = 2.5;

    // Further than this above the median, the mean over a stride is swollen by gaps.
    private const double MostMeanOverMedian = 1.25;

    // A counter that seems to advance by more than this share of its range went back.
    private const double BackwardShare = 0.95;

    /// <summary>The nominal rate behind time stamps that may be rounded, jittered or have gaps. Null when they do not advance.</summary>
    public static double? Estimate(double[] timesS)
    {
        var times = timesS.Take(MostStampsUsed).Where(double.IsFinite).ToArray();
        if (times.Length < 2)
        {
            return null;
        }

        var steps = Steps(times, 1);
        var typicalS = Quantile(Steps(times, Math.Clamp(times.Length / 8, 1, LongestStride)), 0.5);
        var medianS = Quantile(steps, 0.5);

        // Stamps coarser than a step come in bursts; there, only a step well beyond the usual burst is a gap.
        var areFine = Quantile(steps, 0.1) > 0.5 * medianS;
        var longestS = areFine
            ? GapSteps * Math.Max(medianS, Math.Min(typicalS, MostMeanOverMedian * medianS))
            : GapBursts * Math.Max(Quantile(steps, 0.99), typicalS);
        var meanS = steps.Where(step => step >= 0 && step <= longestS).DefaultIfEmpty().Average();

        return meanS is > 1e-12 and < 1e12 ? OfStep(meanS) : OfCoarseStamps(times);
    }

    /// <summary>Nine digits drop the binary noise of a decimal step.</summary>
    public static double OfStep(double stepS) =>
        double.Parse((1 / stepS).ToString("G9", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Seconds from the first count of a counter that wraps. A small step back is a late sample, not a wrap.</summary>
    public static double[] Elapsed(double[] counts, double modulus, double countsPerSecond)
    {
        var timesS = new double[counts.Length];
        var previous = counts.FirstOrDefault(double.IsFinite);
        var total = 0.0;
        for (var row = 0; row < counts.Length; row++)
        {
            if (!double.IsFinite(counts[row]))
            {
                timesS[row] = double.NaN;
                continue;
            }

            var step = (((counts[row] - previous) % modulus) + modulus) % modulus;
            if (step > BackwardShare * modulus)
            {
                step -= modulus;
            }

            total += step;
            previous = counts[row];
            timesS[row] = total / countsPerSecond;
        }

        return timesS;
    }

    /// <summary>Hundreds of rows may share a stamp of whole seconds. The rate then shows in the rows from one tick to the next.</summary>
    private static double? OfCoarseStamps(double[] times)
    {
        var ticks = Enumerable.Range(1, times.Length - 1).Where(row => times[row] > times[row - 1]).ToList();
        double[] stepsS = [.. ticks.Zip(ticks.Skip(1), (row, next) => (times[next] - times[row]) / (next - row)).Order()];
        return stepsS.Length > 0 && Quantile(stepsS, 0.5) is > 1e-12 and < 1e12 and var stepS ? OfStep(stepS) : null;
    }

    private static double[] Steps(double[] times, int stride) =>
        [.. Enumerable.Range(0, times.Length - stride).Select(index => (times[index + stride] - times[index]) / stride).Order()];

    private static double Quantile(double[] sorted, double share) => sorted[(int)(share * (sorted.Length - 1))];
}
