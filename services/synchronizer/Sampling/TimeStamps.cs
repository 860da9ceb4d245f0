using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.Synchronizer.Sampling;

/// <summary>Places rows by time stamps that may be rounded, jittered, repeated or restarted.</summary>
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

    // The rate is measured in blocks of even steps. It has changed when two blocks each, at either extreme, differ by this much.
    private const int BlockSteps = 32;
    private const double MaxSteadyRateRatio = 1.02;
    private const double MinGapSteps = 1.5;

    public static SampleGrid ToGrid(double[] stampsS, double nominalRateHz, double longestPauseS = SampleGrid.LongestPauseS)
    {
        var timesS = Repair(stampsS, 1 / nominalRateHz, longestPauseS, out var jumpRows);
        if (timesS.Length < MinRows || !(timesS[^1] > timesS[0]))
        {
            return new SampleGrid(timesS.FirstOrDefault(), nominalRateHz, timesS.Length, null);
        }

        if (ChangingPeriodsS(timesS) is var (shortestS, longestS))
        {
            var inOrder = new SampleGrid(timesS[0], nominalRateHz, timesS.Length, Slots: null) { Jumps = jumpRows };
            return inOrder.Resampled(timesS, 1 / shortestS, MinGapSteps * longestS);
        }

        var (places, firstS, periodS, errorS, placeTimesS) = FitExact(timesS) ?? NoisyStamps.Fit(timesS, nominalRateHz);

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

        var grid = SampleGrid.Of(places, firstS, rateHz, [.. jumpRows.Select(row => places[row])]);
        return placeTimesS is null ? grid : grid.Resampled(placeTimesS, rateHz, longestStepS: double.PositiveInfinity);
    }

    /// <summary>The shortest and longest period that the device keeps up for a while. Null when they are the same.</summary>
    private static (double ShortestS, double LongestS)? ChangingPeriodsS(double[] timesS)
    {
        var periodsS = new List<double>();
        for (var first = 0; first + BlockSteps < timesS.Length; first += BlockSteps)
        {
            var periodS = (timesS[first + BlockSteps] - timesS[first]) / BlockSteps;
            bool IsEven(int row) => Math.Abs(timesS[row + 1] - timesS[row] - periodS) < MaxExactErrorPeriods * periodS;
            if (Enumerable.Range(first, BlockSteps).All(IsEven))
            {
                periodsS.Add(periodS);
            }
        }

        periodsS.Sort();
        return periodsS is [_, var shortS, .., var longS, _] && longS > MaxSteadyRateRatio * shortS ? (shortS, longS) : null;
    }

    private static StampFit? FitExact(double[] timesS)
    {
        if (PlaceExact(timesS) is not { } places)
        {
            return null;
        }

        var (firstS, periodS) = Fit.Line([.. places.Select(place => (double)place)], timesS);
        double[] errorsS = [.. places.Select((place, row) => timesS[row] - firstS - (place * periodS))];

        // Steps that are each nearly right may still add up to a wrong time.
        var wanders = errorsS.MaximumAbsolute() > Math.Max(periodS, NoisyStamps.MaxWanderS);
        return wanders ? null : new StampFit(places, firstS, periodS, errorsS.RootMeanSquare());
    }

    /// <summary>Replaces missing and stray stamps, and joins the stretches on either side of a jump.</summary>
    private static double[] Repair(double[] stampsS, double periodS, double longestPauseS, out List<int> jumpRows)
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

            if (stepS < -limitS || stepS > longestPauseS)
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
}

/// <summary>A place for each row, and the line that gives a place its time.</summary>
/// <param name="ErrorS">How far a stamp usually lies from that line.</param>
/// <param name="PlaceTimesS">Set when no line will do: the time of every place.</param>
internal sealed record StampFit(int[] Places, double FirstS, double PeriodS, double ErrorS, double[]? PlaceTimesS = null);
