using Biomech.Contracts.V1;
using Biomech.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Reaching;

/// <summary>The hand's way out to a target.</summary>
/// <param name="Run">From its onset to its end, both included.</param>
internal sealed record Reach(PointPath Hand, IndexRun Run)
{
    /// <summary>A shorter way has no direction to be straight in.</summary>
    public const double LeastDistanceM = 0.01;

    /// <summary>By our own judgement, a joint that moves less than this shows only noise to correlate.</summary>
    private const double LeastRangeDeg = 2;

    // Of a trial's greatest distance: its first reach gets beyond the one, and is over once the hand is back within the other.
    private const double OutShare = 0.8;
    private const double BackShare = 0.5;

    public double DurationS => (Run.Length - 1) / Hand.RateHz;

    public double DistanceM => Hand.DistanceM(Run.End - 1, Hand[Run.Start]);

    public double PathLengthRatio => DistanceM < LeastDistanceM ? double.NaN : Hand.LengthM(Run) / DistanceM;

    public double MeanSpeedMPerS => Hand.LengthM(Run) / DurationS;

    public double PeakSpeedMPerS => Hand.SpeedMPerS[Hand.Fastest(Run)];

    public double TimeToPeakS => (Hand.Fastest(Run) - Run.Start) / Hand.RateHz;

    public double TimeToPeakPercent => 100 * TimeToPeakS / DurationS;

    /// <summary>The first reach in a path that may also come back, or go out again. Null when the hand stays where it is.</summary>
    public static Reach? FirstIn(PointPath hand, ReachSettings settings)
    {
        var distancesM = Array.ConvertAll(hand.Points, point => (point - hand[0]).Length);
        var greatestM = distancesM.Max();
        if (!(greatestM >= LeastDistanceM))
        {
            return null;
        }

        var outward = Array.FindIndex(distancesM, distanceM => distanceM >= OutShare * greatestM);
        var farthest = Enumerable.Range(outward, distancesM.Length - outward)
            .TakeWhile(index => distancesM[index] > BackShare * greatestM)
            .MaxBy(index => distancesM[index]);
        var search = new RestSearch(hand, settings);
        var onset = search.Find(far: farthest, edge: 0).Index;
        var end = search.Find(far: 0, edge: farthest).Index;
        return end > onset ? new Reach(hand, new IndexRun(onset, end + 1)) : null;
    }

    /// <summary>Of shoulder flexion with elbow extension, at zero lag. NaN when a joint stays still or a sample is missing.</summary>
    public static double JointCorrelation(double[] shoulderFlexionDeg, double[] elbowFlexionDeg)
    {
        var bothMove = Math.Min(Extremes.Of(shoulderFlexionDeg).Range, Extremes.Of(elbowFlexionDeg).Range) >= LeastRangeDeg;
        return bothMove ? -Correlation.Pearson(shoulderFlexionDeg, elbowFlexionDeg) : double.NaN;
    }

    public int Units(ReachSettings settings) => MovementUnits.Count(Hand.SpeedMPerS.AsSpan(Run.Range), Hand.RateHz, settings);
}
