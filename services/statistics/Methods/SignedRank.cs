using System.Numerics.Tensors;
using Biomech.Contracts.V1;
using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Methods;

/// <summary>Wilcoxon's signed-rank test, two-sided, with zero differences dropped and tied ones sharing their rank.</summary>
internal static class SignedRank
{
    // Counting takes the cube of the pairs, so it is done unasked only where it is quick.
    public const int MostForExact = 200, MostForExactOnRequest = 1000;

    public static TestResult Test(double[] first, double[] second, PMethod method)
    {
        NotTestableException.ThrowIf(first.Length == 0, "it takes at least 2 complete pairs, and there are none");
        NotTestableException.ThrowIf(first.Length == 1, "it takes at least 2 complete pairs, and there is 1");
        var differences = Descriptives.Differences(first, second);
        var moved = Enumerable.Range(0, first.Length).Where(pair => differences[pair] != 0).ToArray();
        NotTestableException.ThrowIf(moved.Length == 0, $"all {first.Length} differences are zero");

        var ranking = Ranking.Of(
            Array.ConvertAll(moved, pair => Math.Abs(differences[pair])),
            Array.ConvertAll(moved, pair => Math.MaxMagnitude(first[pair], second[pair])));
        var n = (double)moved.Length;
        var total = n * (n + 1) / 2;
        var plus = ranking.Ranks.Where((_, place) => differences[moved[place]] > 0).Sum();
        var smaller = Math.Min(plus, total - plus);
        var z = (smaller - (total / 2)) / Math.Sqrt((total * ((2 * n) + 1) / 12) - (ranking.Ties / 48));
        var mostForExact = method == PMethod.Exact ? MostForExactOnRequest : MostForExact;
        double? exact = n <= mostForExact ? ExactP(ranking, smaller) : null;
        var isExact = exact is not null && method != PMethod.Asymptotic;

        // Both values of every pair count, dropped pairs too (Rozevink et al. 2023).
        var r = Math.Abs(z) / Math.Sqrt(2.0 * first.Length);
        var positive = Array.FindAll(differences, difference => difference > 0);
        var negative = Array.FindAll(differences, difference => difference < 0);
        return new TestResult
        {
            N = moved.Length,
            Method = $"Wilcoxon signed-rank, {(isExact ? "exact" : "asymptotic")}",
            StatisticName = "W",
            Statistic = smaller,
            P = isExact ? exact : Tails.TwoSidedNormal(z),
            PMin = Math.Pow(2, 1 - n),
            Estimate = HodgesLehmann.Paired(differences),
            Effect = Estimate.Of("r", r),
        }.With(
            ("pairs", first.Length), ("zeros_dropped", first.Length - n), ("w_plus", plus), ("w_minus", total - plus), ("z", z),
            ("p_asymptotic", Tails.TwoSidedNormal(z)), ("p_exact", exact), ("effect_r", r),
            ("rank_biserial", ((2 * plus) - total) / total),
            ("n_plus", positive.Length), ("n_minus", negative.Length), ("mean_plus", positive.Mean()), ("mean_minus", negative.Mean()));
    }

    public static double ExactP(Ranking ranking, double smallerSum) =>
        Math.Min(1, 2 * TensorPrimitives.Sum<double>(Distribution(ranking.Doubled(), (int)(2 * smallerSum))));

    /// <summary>The probability of each sum up to a limit, when every score is counted or not by the toss of a coin.</summary>
    public static double[] Distribution(int[] scores, int limit)
    {
        var ways = new double[limit + 1];
        var next = new double[limit + 1];
        ways[0] = Math.Pow(2, -scores.Length);
        foreach (var score in scores.Where(score => score <= limit))
        {
            ways.AsSpan(0, score).CopyTo(next);
            TensorPrimitives.Add(ways.AsSpan(score), ways.AsSpan(0, ways.Length - score), next.AsSpan(score));
            (ways, next) = (next, ways);
        }

        return ways;
    }
}
