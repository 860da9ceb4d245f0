using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.Synchronizer.Sampling;

/// <summary>Places the rows of a regularly sampling device by time stamps that may be rounded, jittered, repeated or restarted.</summary>
internal static class TimeStamps
{
    private const int Window = 64;

    public static SampleGrid ToGrid(double[] stampsS, double nominalRateHz)
    {
        var timesS = Repair(stampsS, 1 / nominalRateHz, out var jumpRows);
        if (timesS.Length < 3 || !(timesS[^1] > timesS[0]))
        {
            return new SampleGrid(timesS.FirstOrDefault(), nominalRateHz, timesS.Length, null);
        }

        var places = PlaceExact(timesS) ?? PlaceNoisy(timesS, nominalRateHz);
        var (firstS, periodS) = Fit.Line([.. places.Select(place => (double)place)], timesS);
        var errorS = places.Select((place, row) => timesS[row] - firstS - (place * periodS)).RootMeanSquare();

        // Where the stamps cannot tell the fit from the declared rate and the first stamp, keep those round numbers.
        var toleranceS = Math.Max(0.01 * periodS, errorS);
        var rateHz = 1 / periodS;
        if (Math.Abs(periodS - (1 / nominalRateHz)) * places[^1] < toleranceS)
        {
            rateHz = nominalRateHz;
        }

        firstS = Math.Abs(firstS - timesS[0]) < toleranceS ? timesS[0] : firstS;
        return SampleGrid.Of(places, firstS, rateHz, [.. jumpRows.Select(row => places[row])]) with { StampErrorS = errorS };
    }

    /// <summary>Replaces missing and stray stamps, and joins the stretches on either side of a jump.</summary>
    private static double[] Repair(double[] stampsS, double periodS, out List<int> jumpRows)
    {
        jumpRows = [];
        var timesS = new double[stampsS.Length];
        var firstRow = Array.FindIndex(stampsS, double.IsFinite);
        var previousS = (firstRow < 0 ? 0 : stampsS[firstRow] - (firstRow * periodS)) - periodS;
        var (shiftS, limitS) = (0.0, Math.Max(SampleGrid.LongestDelayS, 4 * periodS));
        for (var row = 0; row < timesS.Length; row++)
        {
            var stepS = stampsS[row] + shiftS - previousS;
            var isStray = Math.Abs(stepS) > limitS && row + 1 < timesS.Length && Math.Abs(stampsS[row + 1] + shiftS - previousS) < limitS;
            if (!double.IsFinite(stepS) || isStray)
            {
                timesS[row] = previousS += periodS;
                continue;
            }

            if (stepS < -limitS || stepS > SampleGrid.LongestPauseS)
            {
                shiftS += periodS - stepS;
                jumpRows.Add(row);
            }

            timesS[row] = previousS = stampsS[row] + shiftS;
        }

        return timesS;
    }

    /// <summary>Counts periods between neighbouring stamps. Null when the stamps are too coarse or too noisy for that.</summary>
    private static int[]? PlaceExact(double[] timesS)
    {
        var stepsS = timesS.Zip(timesS.Skip(1), (before, after) => after - before).ToArray();
        var medianS = stepsS.Median();
        var periodS = stepsS.Where(step => Math.Abs(step - medianS) < 0.5 * medianS).Mean();
        var unclear = stepsS.Count(step => step < 0.5 * periodS || Math.Abs(Math.IEEERemainder(step, periodS)) > 0.15 * periodS);
        if (!(periodS > 0) || unclear > 2 + (0.02 * stepsS.Length))
        {
            return null;
        }

        var places = new int[timesS.Length];
        for (var row = 1; row < places.Length; row++)
        {
            places[row] = places[row - 1] + (int)Math.Round(stepsS[row - 1] / periodS);
        }

        return places;
    }

    /// <summary>Takes rows to follow each other, except where all the later stamps stay late: there, rows were lost.</summary>
    private static int[] PlaceNoisy(double[] timesS, double nominalRateHz)
    {
        var lag = Math.Min(Window, timesS.Length - 1);
        var measuredS = Enumerable.Range(0, timesS.Length - lag).Select(row => (timesS[row + lag] - timesS[row]) / lag).Median();
        var periodS = measuredS > 0 && Math.Abs((measuredS * nominalRateHz) - 1) > 0.1 ? measuredS : 1 / nominalRateHz;
        var places = new int[timesS.Length];
        for (var row = 1; row < places.Length; row++)
        {
            places[row] = places[row - 1] + 1;
            if (timesS[row] - timesS[row - 1] < 1.5 * periodS)
            {
                continue;
            }

            var before = double.MaxValue;
            for (var earlier = Math.Max(0, row - Window); earlier < row; earlier++)
            {
                before = Math.Min(before, (timesS[earlier] / periodS) - places[earlier]);
            }

            var (count, after, witnesses) = (Math.Min(Window, timesS.Length - row), double.MaxValue, 0);
            for (var ahead = 0; ahead < count && after > 0.75; ahead++)
            {
                var delay = (timesS[row + ahead] / periodS) - (places[row] + ahead) - before;
                after = Math.Min(after, delay);
                witnesses += delay < after + 2 ? 1 : 0;
            }

            // Just before the end or another gap, too few stamps follow to tell one lost row from jitter.
            places[row] += after > (witnesses >= Window / 8 ? 0.75 : 3) ? (int)Math.Round(after) : 0;
        }

        return places;
    }
}
