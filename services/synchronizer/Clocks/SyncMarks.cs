using Biomech.Synchronizer.Sampling;
using MathNet.Numerics.Statistics;

namespace Biomech.Synchronizer.Clocks;

/// <summary>Finds the moments that two devices share, as fractional sample indices.</summary>
internal static class SyncMarks
{
    // Our own limit: one missed pulse leaves a pause of three edge intervals, and is no gap.
    private const double MinGapInEdgeIntervals = 3;

    // Hysteresis against noise, as shares of the signal's range.
    private const double LowBelow = 0.35;
    private const double HighAbove = 0.65;

    /// <summary>The ends of the stretches in which a pulse train rests for more than three median edge intervals.</summary>
    public static double[] GapEnds(double[] sync)
    {
        var edges = Edges(sync).ConvertAll(edge => edge.Index);
        var intervals = edges.Zip(edges.Skip(1), (start, end) => (Start: start, End: end)).ToList();
        var minGap = MinGapInEdgeIntervals * intervals.Select(interval => interval.End - interval.Start).Median();

        // Lost samples hide edges too, but are no reset.
        var gaps = intervals
            .Where(interval => interval.End - interval.Start > minGap)
            .Where(interval => sync[(int)interval.Start..(int)interval.End].Count(double.IsFinite) > minGap);
        return [.. gaps.Select(gap => gap.End)];
    }

    /// <summary>One gap for each reset of the counter, or null when their numbers do not agree.</summary>
    public static double[]? GapsOfResets(double[] gaps, int resetCount)
    {
        // The first gap is the automatic reset at start-up, unless the device that records the gaps was started later.
        if (resetCount > 0 && gaps.Length == resetCount + 1)
        {
            return gaps[1..];
        }

        return resetCount > 1 && gaps.Length == resetCount ? gaps : null;
    }

    /// <summary>
    /// The same edge of each pulse in two records of a trigger: where each leaves the level at which it began. If they begin at
    /// different levels but end at the same, one began within a pulse, and the pulses' ends are taken instead.
    /// </summary>
    public static (double[] Own, double[] First) PulseEdges(double[] own, double[] first)
    {
        var ownEdges = Edges(own);
        var firstEdges = Edges(first);
        var beganWithinPulse = ownEdges.Count > 0 && firstEdges.Count > 0
            && ownEdges[0].Rises != firstEdges[0].Rises
            && ownEdges[^1].Rises == firstEdges[^1].Rises;
        var model = beganWithinPulse ? ^1 : 0;
        double[] LikeModel(List<Edge> edges) => [.. edges.Where(edge => edge.Rises == edges[model].Rises).Select(edge => edge.Index)];
        return (LikeModel(ownEdges), LikeModel(firstEdges));
    }

    /// <summary>Where a counter restarted from zero, even if the first packets after that were lost. Wrapping round is no reset.</summary>
    public static double[] Resets(double[] counts)
    {
        var known = Enumerable.Range(0, counts.Length).Where(index => double.IsFinite(counts[index])).ToArray();
        var modulus = PacketNumbers.ModulusOf(counts);
        var resets = new List<double>();
        for (var position = 1; position < known.Length; position++)
        {
            var before = known[position - 1];
            var index = known[position];
            var elapsed = index - before;
            var restarts = counts[index] < counts[before] && counts[index] <= elapsed;
            var wraps = Math.Abs(PacketNumbers.Distance(counts[before] + elapsed, counts[index], modulus)) <= 1;
            var isStray = position + 1 < known.Length && counts[known[position + 1]] > counts[before];
            if (restarts && !wraps && !isStray)
            {
                resets.Add(index - counts[index]);
            }
        }

        return [.. resets];
    }

    /// <summary>Changes between two levels. An edge lies midway between the samples around it.</summary>
    private static List<Edge> Edges(double[] values)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty();
        var lowest = finite.Min();
        var range = finite.Max() - lowest;
        var edges = new List<Edge>();
        bool? wasHigh = null;
        for (var index = 0; index < values.Length; index++)
        {
            var level = (values[index] - lowest) / range;
            if (level is < LowBelow or > HighAbove)
            {
                var isHigh = level > HighAbove;
                if (wasHigh is not null && wasHigh != isHigh)
                {
                    edges.Add(new Edge(index - 0.5, Rises: isHigh));
                }

                wasHigh = isHigh;
            }
        }

        return edges;
    }

    private readonly record struct Edge(double Index, bool Rises);
}
