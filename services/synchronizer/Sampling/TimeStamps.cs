using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.Synchronizer.Sampling;

/// <summary>Places the rows of a regularly sampling device by time stamps that may be rounded, jittered, repeated or restarted.</summary>
internal static class TimeStamps
{
    // Every limit here is our own. A line needs more than two stamps to show how well they fit it.
    private const int MinRows = 3;

    // Stamps cannot tell apart two grids that stay within this share of a period.
    private const double GridTolerancePeriods = 0.01;

    // At a slow rate, a late row may be this many periods late.
    private const double MaxDelayPeriods = 4;

    // Stamps are exact when all but a few steps lie this close to a whole number of periods.
    private const double MaxExactErrorPeriods = 0.15;
    private const double MaxUnclearShare = 0.02;
    private const int UnclearStepsAllowed = 2;

    // Noisy stamps are judged over this many rows on either side.
    private const int Window = 64;
    private const double MaxNominalRateError = 0.1;
    private const double MinGapStepPeriods = 1.5;

    // Rows were lost when the later stamps all stay this late. Few witnesses must show a longer delay.
    private const double MinLossPeriods = 0.75;
    private const double MinLossPeriodsOfFewWitnesses = 3;
    private const int EnoughWitnesses = Window / 8;
    private const double WitnessSpreadPeriods = 2;

    public static SampleGrid ToGrid(double[] stampsS, double nominalRateHz)
    {
        var timesS = Repair(stampsS, 1 / nominalRateHz, out var jumpRows);
        if (timesS.Length < MinRows || !(timesS[^1] > timesS[0]))
        {
            return new SampleGrid(timesS.FirstOrDefault(), nominalRateHz, timesS.Length, null);
        }

        var places = PlaceExact(timesS) ?? PlaceNoisy(timesS, nominalRateHz);
        var (firstS, periodS) = Fit.Line([.. places.Select(place => (double)place)], timesS);
        var errorS = places.Select((place, row) => timesS[row] - firstS - (place * periodS)).RootMeanSquare();

        // Where the stamps cannot tell the fit from the declared rate and the first stamp, keep those round numbers.
        var toleranceS = Math.Max(GridTolerancePeriods * periodS, errorS);
        var rateHz = 1 / periodS;
        if (Math.Abs(periodS - (1 / nominalRateHz)) * places[^1] < toleranceS)
        {
            rateHz = nominalRateHz;
        }

        if (Math.Abs(firstS - timesS[0]) < toleranceS)
        {
            firstS = timesS[0];
        }

        return SampleGrid.Of(places, firstS, rateHz, [.. jumpRows.Select(row => places[row])]) with { StampErrorS = errorS };
    }

    /// <summary>Replaces missing and stray stamps, and joins the stretches on either side of a jump.</summary>
    private static double[] Repair(double[] stampsS, double periodS, out List<int> jumpRows)
    {
        jumpRows = [];
        var timesS = new double[stampsS.Length];
        var firstRow = Array.FindIndex(stampsS, double.IsFinite);
        var startS = firstRow < 0 ? 0 : stampsS[firstRow] - (firstRow * periodS);
        var previousS = startS - periodS;
        var shiftS = 0.0;
        var limitS = Math.Max(SampleGrid.LongestDelayS, MaxDelayPeriods * periodS);
        for (var row = 0; row < timesS.Length; row++)
        {
            var stepS = stampsS[row] + shiftS - previousS;
            var nextGoesOn = row + 1 < timesS.Length && Math.Abs(stampsS[row + 1] + shiftS - previousS) < limitS;
            var isStray = Math.Abs(stepS) > limitS && nextGoesOn;
            if (!double.IsFinite(stepS) || isStray)
            {
                previousS += periodS;
                timesS[row] = previousS;
                continue;
            }

            if (stepS < -limitS || stepS > SampleGrid.LongestPauseS)
            {
                shiftS += periodS - stepS;
                jumpRows.Add(row);
            }

            previousS = stampsS[row] + shiftS;
            timesS[row] = previousS;
        }

        return timesS;
    }

    /// <summary>Counts periods between neighbouring stamps. Null when the stamps are too coarse or too noisy for that.</summary>
    private static int[]? PlaceExact(double[] timesS)
    {
        var stepsS = timesS.Zip(timesS.Skip(1), (before, after) => after - before).ToArray();
        var medianS = stepsS.Median();
        var periodS = stepsS.Where(stepS => Math.Abs(stepS - medianS) < medianS / 2).Mean();
        bool IsUnclear(double stepS) =>
            stepS < periodS / 2 || Math.Abs(Math.IEEERemainder(stepS, periodS)) > MaxExactErrorPeriods * periodS;
        if (!(periodS > 0) || stepsS.Count(IsUnclear) > UnclearStepsAllowed + (MaxUnclearShare * stepsS.Length))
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
        var isNominalWrong = measuredS > 0 && Math.Abs((measuredS * nominalRateHz) - 1) > MaxNominalRateError;
        var periodS = isNominalWrong ? measuredS : 1 / nominalRateHz;
        var places = new int[timesS.Length];
        for (var row = 1; row < places.Length; row++)
        {
            places[row] = places[row - 1] + 1;
            if (timesS[row] - timesS[row - 1] >= MinGapStepPeriods * periodS)
            {
                places[row] += RowsLostBefore(row, timesS, places, periodS);
            }
        }

        return places;
    }

    /// <summary>Jitter only makes stamps late, so the promptest stamp on either side of the row shows the true delay.</summary>
    private static int RowsLostBefore(int row, double[] timesS, int[] places, double periodS)
    {
        var delayBefore = double.MaxValue;
        for (var earlier = Math.Max(0, row - Window); earlier < row; earlier++)
        {
            delayBefore = Math.Min(delayBefore, (timesS[earlier] / periodS) - places[earlier]);
        }

        var rowsAhead = Math.Min(Window, timesS.Length - row);
        var lastingDelay = double.MaxValue;
        var witnesses = 0;
        for (var ahead = 0; ahead < rowsAhead && lastingDelay > MinLossPeriods; ahead++)
        {
            var delay = (timesS[row + ahead] / periodS) - (places[row] + ahead) - delayBefore;
            lastingDelay = Math.Min(lastingDelay, delay);
            if (delay < lastingDelay + WitnessSpreadPeriods)
            {
                witnesses++;
            }
        }

        // Just before the end or another gap, too few stamps follow to tell one lost row from jitter.
        var minLoss = witnesses >= EnoughWitnesses ? MinLossPeriods : MinLossPeriodsOfFewWitnesses;
        return lastingDelay > minLoss ? (int)Math.Round(lastingDelay) : 0;
    }
}
