using System.Numerics.Tensors;
using Biomech.Numerics;

namespace Biomech.SynergyAnalysis;

/// <summary>The one-to-one pairing of two sets of synergies with the highest total similarity.</summary>
/// <param name="Partners">For each of the first set, its partner in the second, or -1 when the second is too small.</param>
/// <param name="Scores">As <c>[first][second]</c>.</param>
internal sealed record Matching(int[] Partners, double[][] Scores)
{
    // Our own limit: pairings whose total similarities differ by less are too close to call.
    private const double LeastMargin = 0.02;

    public IEnumerable<(int First, int Second)> Pairs =>
        Partners.Select((second, first) => (first, second)).Where(pair => pair.second >= 0);

    public double MeanScore => Pairs.Average(pair => Scores[pair.First][pair.Second]);

    public bool NearlyTies => Margin < LeastMargin;

    /// <summary>The least that the total loses when two synergies trade partners, or one takes a spare.</summary>
    private double Margin
    {
        get
        {
            double Score(int first, int second) => first < 0 || second < 0 ? 0 : Scores[first][second];
            var losses =
                from first in Enumerable.Range(0, Partners.Length)
                from second in Enumerable.Range(0, Scores[0].Length)
                where second != Partners[first]
                let rival = Array.IndexOf(Partners, second)
                select Score(first, Partners[first]) + Score(rival, second) - Score(first, second) - Score(rival, Partners[first]);
            return losses.DefaultIfEmpty(double.PositiveInfinity).Min();
        }
    }

    public static Matching Of(double[][] first, double[][] second, Func<double[], double[], double> similarity)
    {
        double ScoreOf(double[] synergy, double[] other)
        {
            var score = similarity(synergy, other);
            return double.IsFinite(score) ? score : 0;
        }

        var scores = Array.ConvertAll(first, synergy => Array.ConvertAll(second, other => ScoreOf(synergy, other)));
        return new(Assignment.Maximise(scores), scores);
    }

    /// <summary>Of the two at unit length. NaN when either is all zero.</summary>
    public static double ScalarProduct(double[] first, double[] second) =>
        Math.Min(1, TensorPrimitives.CosineSimilarity<double>(first, second));
}
