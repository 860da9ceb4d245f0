using System.Numerics.Tensors;
using Biomech.Contracts.V1;
using MathNet.Numerics;

namespace Biomech.Statistics.Methods;

/// <summary>The Mann-Whitney test, two-sided. Its exact p is the chance of a rank sum at least as far from the expected one.</summary>
internal static class RankSum
{
    // Counting takes about the fourth power of the values, so it is done unasked only where it is quick.
    public const int MostForExact = 100, MostForExactOnRequest = 250;

    public static TestResult Test(double[] first, double[] second, PMethod method)
    {
        NotTestableException.ThrowIf(
            Math.Min(first.Length, second.Length) < 1 || first.Length + second.Length < 3,
            $"the groups have only {first.Length} and {second.Length} values");
        double[] all = [.. first, .. second];
        NotTestableException.ThrowIf(Descriptives.IsConstant(all), "all values are equal");

        var ranking = Ranking.Of(all);
        var n = (double)all.Length;
        var product = (double)first.Length * second.Length;
        var sum = ranking.Ranks.Take(first.Length).Sum();
        var u = sum - (first.Length * (first.Length + 1.0) / 2);
        var z = (u - (product / 2)) / Math.Sqrt(product / 12 * (n + 1 - (ranking.Ties / (n * (n - 1)))));
        var mostForExact = method == PMethod.Exact ? MostForExactOnRequest : MostForExact;
        double? exact = null;
        if (n <= mostForExact)
        {
            exact = ExactP(ranking, Math.Min(first.Length, second.Length), Math.Abs((2 * u) - product));
        }

        var isExact = exact is not null && method != PMethod.Asymptotic;
        var r = Math.Abs(z) / Math.Sqrt(n);
        return new TestResult
        {
            N = all.Length,
            Method = $"Mann-Whitney, {(isExact ? "exact" : "asymptotic")}",
            StatisticName = "U",
            Statistic = u,
            P = isExact ? exact : Tails.TwoSidedNormal(z),

            // Ties can leave only one of the two extreme arrangements.
            PMin = Math.Min(exact ?? 1, 2 * Math.Exp(-SpecialFunctions.BinomialLn(all.Length, first.Length))),
            Estimate = HodgesLehmann.Unpaired(first, second),
            Effect = Estimate.Of("r", r),
        }.With(
            ("n_first", first.Length), ("n_second", second.Length), ("rank_sum_first", sum), ("rank_sum_second", (n * (n + 1) / 2) - sum),
            ("z", z), ("p_asymptotic", Tails.TwoSidedNormal(z)), ("p_exact", exact), ("effect_r", r),
            ("rank_biserial", (2 * u / product) - 1));
    }

    /// <summary>The probability of each sum of so many scores, drawn without replacement from ones in rising order.</summary>
    public static double[] Distribution(int[] scores, int drawn)
    {
        var ways = Enumerable.Range(0, drawn + 1).Select(count => new double[scores[^count..].Sum() + 1]).ToArray();
        ways[0][0] = Math.Exp(-SpecialFunctions.BinomialLn(scores.Length, drawn));
        foreach (var (index, score) in scores.Index())
        {
            for (var count = Math.Min(index + 1, drawn); count >= Math.Max(1, drawn - (scores.Length - 1 - index)); count--)
            {
                var length = Math.Min(((count - 1) * score) + 1, Math.Min(ways[count - 1].Length, ways[count].Length - score));
                var into = ways[count].AsSpan(score, length);
                TensorPrimitives.Add(into, ways[count - 1].AsSpan(0, length), into);
            }
        }

        return ways[drawn];
    }

    private static double ExactP(Ranking ranking, int drawn, double doubledDistance)
    {
        var expected = drawn * (ranking.Ranks.Length + 1);
        return Math.Min(1, Distribution(ranking.Doubled(), drawn).Where((_, sum) => Math.Abs(sum - expected) >= doubledDistance).Sum());
    }
}
