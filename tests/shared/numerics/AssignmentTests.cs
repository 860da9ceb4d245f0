namespace Biomech.Numerics.Tests;

public class AssignmentTests
{
    [Fact]
    public void Maximise_AnyShapeWithTies_EqualsExhaustiveSearch()
    {
        var random = new Random(1);
        for (var round = 0; round < 300; round++)
        {
            var (rows, columns) = (random.Next(1, 6), random.Next(1, 6));
            double[][] scores = [.. Enumerable.Range(0, rows).Select(_ => random.GetItems([-3.0, 0, 1, 1.5, 4, 9], columns))];

            var pairs = Assignment.Maximise(scores).Index().Where(pair => pair.Item >= 0).ToList();

            Assert.Equal(Math.Min(rows, columns), pairs.DistinctBy(pair => pair.Item).Count());
            Assert.Equal(Best(scores, 0, 0, pairs.Count), pairs.Sum(pair => scores[pair.Index][pair.Item]));
        }
    }

    private static double Best(double[][] scores, int row, int used, int pairsLeft) =>
        pairsLeft == 0 ? 0
        : row == scores.Length ? double.NegativeInfinity
        : Enumerable.Range(0, scores[0].Length)
            .Where(column => (used & (1 << column)) == 0)
            .Select(column => scores[row][column] + Best(scores, row + 1, used | (1 << column), pairsLeft - 1))
            .Append(Best(scores, row + 1, used, pairsLeft))
            .Max();
}
