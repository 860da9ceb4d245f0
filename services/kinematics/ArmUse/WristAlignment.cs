using System.Numerics.Tensors;
using Biomech.Numerics;

namespace Biomech.Kinematics.ArmUse;

/// <summary>
/// Places one wrist against another by their clocks, and checks that by their movement: two arms of one body start and stop together.
/// Every limit is our own.
/// </summary>
/// <param name="OffsetS">How long after the first wrist the second starts.</param>
/// <param name="Correlation">Of their movement at the best lag. NaN when they share too little to tell.</param>
/// <param name="LagS">What would have to be added to the second wrist's clock for their movement to agree best.</param>
internal sealed record WristAlignment(int OffsetS, double Correlation, int LagS)
{
    private const int FewestSharedS = Clock.Hour;
    private const int LongestLagS = 2 * Clock.Minute;
    private const int HarmlessLagS = 2;

    // A lag counts only where it improves on the clocks by this factor.
    private const double MinGainOfLag = 1.1;

    // Unrelated days correlate less than the first. Another day is preferred only above the second.
    private const double MinCorrelation = 0.15;
    private const double MinCorrelationOfOtherDay = 0.25;

    // Slower changes are taken out, because waking and sleeping make any two days alike.
    private const int TrendReachS = 5 * Clock.Minute;

    public bool AreUnrelated => Correlation < MinCorrelation;

    public bool IsLagging => Correlation >= MinCorrelation && Math.Abs(LagS) > HarmlessLagS;

    /// <summary>
    /// Dates are not stored, so the clocks tell only the time of day. The nearer day is taken, unless only another fits the movement.
    /// </summary>
    /// <param name="clocksApartS">The second wrist's time of day at its start, minus the first's.</param>
    public static WristAlignment Of(Wrist first, Wrist second, double clocksApartS)
    {
        var firstBursts = Bursts(first);
        var secondBursts = Bursts(second);
        var nearestS = (int)Math.Round(Math.IEEERemainder(clocksApartS, Clock.Day));
        var nearest = At(firstBursts, secondBursts, nearestS);
        if (nearest.Correlation >= MinCorrelation)
        {
            return nearest;
        }

        var daysBefore = (second.Length / Clock.Day) + 1;
        var daysAfter = (first.Length / Clock.Day) + 1;
        return Enumerable.Range(-daysBefore, daysBefore + 1 + daysAfter)
            .Select(days => At(firstBursts, secondBursts, nearestS + (days * Clock.Day)))
            .Where(other => other.Correlation >= MinCorrelationOfOtherDay)
            .MaxBy(other => other.Correlation) ?? nearest;
    }

    /// <summary>Zero where the sensor is not worn, so that such time says nothing.</summary>
    private static double[] Bursts(Wrist wrist)
    {
        var levels = wrist.Counts.Select((counts, second) => wrist.IsWorn(second) ? Math.Log(1 + counts) : double.NaN).ToArray();
        var trend = MovingMean.Centred(levels, TrendReachS);
        return [.. levels.Zip(trend, (level, mean) => double.IsNaN(level) ? 0 : level - mean)];
    }

    private static WristAlignment At(double[] first, double[] second, int offsetS)
    {
        var shared = new IndexRun(Math.Max(0, offsetS + LongestLagS), Math.Min(first.Length, offsetS + second.Length - LongestLagS));
        if (shared.Length < FewestSharedS)
        {
            return new WristAlignment(offsetS, double.NaN, 0);
        }

        double ProductAt(int lagS) =>
            TensorPrimitives.Dot<double>(first.AsSpan(shared.Range), second.AsSpan(shared.Start - offsetS - lagS, shared.Length));
        var bestLagS = Enumerable.Range(-LongestLagS, (2 * LongestLagS) + 1).MaxBy(ProductAt);
        var lagS = ProductAt(bestLagS) > MinGainOfLag * ProductAt(0) ? bestLagS : 0;

        // Time in which either is unworn or asleep must not dilute the rest.
        var moving = shared.Indices.Where(index => first[index] != 0 && second[index - offsetS - lagS] != 0).ToList();
        var firstPower = moving.Sum(index => Math.Pow(first[index], 2));
        var secondPower = moving.Sum(index => Math.Pow(second[index - offsetS - lagS], 2));
        var correlation = moving.Count < FewestSharedS ? double.NaN : ProductAt(lagS) / Math.Sqrt(firstPower * secondPower);
        return new WristAlignment(offsetS, correlation, lagS);
    }
}
