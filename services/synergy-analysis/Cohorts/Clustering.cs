using System.Numerics.Tensors;

namespace Biomech.SynergyAnalysis.Cohorts;

/// <summary>Groups the synergies of different people.</summary>
internal static class Clustering
{
    // Linkage takes cubic time. More people than this hardly move the centres, to which everyone is then assigned.
    private const int MostLinkedPeople = 60;

    /// <summary>
    /// For each person, the cluster of each synergy, or -1 for one that is left over. Clusters come from average linkage on the
    /// Euclidean distance of unit-length weights; each person's synergies then go to their centres one to one.
    /// </summary>
    /// <param name="people">Each person's weights, as <c>[synergy][muscle]</c>.</param>
    public static int[][] Assign(IReadOnlyList<double[][]> people, int clusters)
    {
        var sample = people.Where((_, index) => index % (int)Math.Ceiling(people.Count / (double)MostLinkedPeople) == 0);
        double[][] points = [.. sample.SelectMany(weights => weights).Select(Matrices.UnitLength)];
        double[][] centres =
        [
            .. AverageLinkage(points, clusters).Select(members => Matrices.Mean(members.ConvertAll(member => points[member]))),
        ];
        return [.. people.Select(weights => Matching.Of(weights, centres, Matching.ScalarProduct).Partners)];
    }

    public static List<List<int>> AverageLinkage(double[][] points, int clusters)
    {
        var groups = points.Select((_, index) => new List<int> { index }).ToList();
        var distances = points
            .Select(point => points.Select(other => TensorPrimitives.Distance<double>(point, other)).ToList())
            .ToList();
        while (groups.Count > clusters)
        {
            var (kept, joined) = NearestPair(distances);
            var share = groups[kept].Count / (double)(groups[kept].Count + groups[joined].Count);
            for (var other = 0; other < groups.Count; other++)
            {
                distances[other][kept] = distances[kept][other] =
                    (share * distances[kept][other]) + ((1 - share) * distances[joined][other]);
            }

            groups[kept].AddRange(groups[joined]);
            groups.RemoveAt(joined);
            distances.RemoveAt(joined);
            distances.ForEach(row => row.RemoveAt(joined));
        }

        return groups;
    }

    private static (int First, int Second) NearestPair(List<List<double>> distances)
    {
        var nearest = (First: 0, Second: 1);
        for (var row = 0; row < distances.Count; row++)
        {
            for (var column = row + 1; column < distances.Count; column++)
            {
                if (distances[row][column] < distances[nearest.First][nearest.Second])
                {
                    nearest = (row, column);
                }
            }
        }

        return nearest;
    }
}
