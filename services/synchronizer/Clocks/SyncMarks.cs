using Biomech.Synchronizer.Sampling;
using MathNet.Numerics.Statistics;

namespace Biomech.Synchronizer.Clocks;

/// <summary>Finds the moments that two devices share, as fractional sample indices.</summary>
internal static class SyncMarks
{
    /// <summary>The ends of the stretches in which a pulse train rests for more than three median edge intervals.</summary>
    public static double[] GapEnds(double[] sync)
    {
        var edges = Edges(sync).Select(edge => edge.Index).ToArray();
        var limit = 3 * edges.Zip(edges.Skip(1), (before, after) => after - before).Median();

        // Lost samples hide edges too, but are no reset.
        return [.. edges.Zip(edges.Skip(1))
            .Where(pair => pair.Second - pair.First > limit && sync[(int)pair.First..(int)pair.Second].Count(double.IsFinite) > limit)
            .Select(pair => pair.Second)];
    }

    /// <summary>
    /// The same edge of each pulse in two records of a trigger: where each leaves the level at which it began. If they begin at different
    /// levels but end at the same, one began within a pulse, and the pulses' ends are taken instead.
    /// </summary>
    public static (double[] Own, double[] First) PulseEdges(double[] own, double[] first)
    {
        var (here, there) = (Edges(own), Edges(first));
        var beganWithin = here.Count > 0 && there.Count > 0 && here[0].Rises != there[0].Rises && here[^1].Rises == there[^1].Rises;
        double[] Marks(List<(double Index, bool Rises)> edges) =>
            [.. edges.Where(edge => edge.Rises == edges[beganWithin ? ^1 : 0].Rises).Select(edge => edge.Index)];
        return (Marks(here), Marks(there));
    }

    /// <summary>Where a counter restarted from zero, even if the first packets after that were lost. Wrapping round is no reset.</summary>
    public static double[] Resets(double[] counts)
    {
        var known = Enumerable.Range(0, counts.Length).Where(index => double.IsFinite(counts[index])).ToArray();
        var modulus = PacketNumbers.ModulusOf(counts);
        var resets = new List<double>();
        for (var position = 1; position < known.Length; position++)
        {
            var (before, index) = (known[position - 1], known[position]);
            var wraps = Math.Abs(PacketNumbers.Distance(counts[before] + index - before, counts[index], modulus)) <= 1;
            var isStray = position + 1 < known.Length && counts[known[position + 1]] > counts[before];
            if (counts[index] < counts[before] && counts[index] <= index - before && !wraps && !isStray)
            {
                resets.Add(index - counts[index]);
            }
        }

        return [.. resets];
    }

    /// <summary>Changes between two levels, with hysteresis against noise. An edge lies midway between the samples around it.</summary>
    private static List<(double Index, bool Rises)> Edges(double[] values)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty();
        var (low, high) = (finite.Min(), finite.Max());
        var edges = new List<(double, bool)>();
        bool? wasHigh = null;
        for (var index = 0; index < values.Length; index++)
        {
            var level = (values[index] - low) / (high - low);
            if (level is < 0.35 or > 0.65)
            {
                if (wasHigh == level < 0.5)
                {
                    edges.Add((index - 0.5, level > 0.5));
                }

                wasHigh = level > 0.5;
            }
        }

        return edges;
    }
}
