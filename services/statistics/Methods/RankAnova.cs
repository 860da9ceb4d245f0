using Biomech.Contracts.V1;
using MathNet.Numerics;

namespace Biomech.Statistics.Methods;

/// <summary>Rank tests of several levels, corrected for ties and referred to χ².</summary>
internal static class RankAnova
{
    /// <param name="levels">Each level's values, with the same blocks in the same order.</param>
    public static TestResult Friedman(double[][] levels)
    {
        var k = levels.Length;
        var n = levels[0].Length;
        NotTestableException.ThrowIf(n < 2, $"it takes at least 2 observations with every level, not {n}");
        var blocks = Enumerable.Range(0, n).Select(block => Ranking.Of(Array.ConvertAll(levels, level => level[block]))).ToList();
        var spread = ((double)n * k * (k + 1)) - (blocks.Sum(block => block.Ties) / (k - 1));
        NotTestableException.ThrowIf(spread <= 0, "no observation differs between the levels");

        var chi = 12 * Enumerable.Range(0, k)
            .Sum(level => Math.Pow(blocks.Sum(block => block.Ranks[level]) - (n * (k + 1.0) / 2), 2)) / spread;
        return new TestResult
        {
            N = n,
            Method = "Friedman, asymptotic",
            StatisticName = "chi2",
            Statistic = chi,
            Df = k - 1,
            P = Tails.UpperChiSquared(chi, k - 1),
            PMin = Math.Exp((1 - n) * SpecialFunctions.FactorialLn(k)),
            Effect = Estimate.Of("Kendall's W", chi / n / (k - 1)),
        };
    }

    /// <summary>The test of all groups, followed by Dunn's of each pair.</summary>
    public static List<TestResult> KruskalWallis(IReadOnlyList<string> names, double[][] groups)
    {
        double[] all = [.. groups.SelectMany(group => group)];
        NotTestableException.ThrowIf(all.Length <= groups.Length, "no group has more than one value");
        NotTestableException.ThrowIf(Descriptives.IsConstant(all), "all values are equal");

        var ranking = Ranking.Of(all);
        var n = (double)all.Length;
        var k = groups.Length;
        int StartOf(int group) => groups.Take(group).Sum(values => values.Length);
        double[] meanRanks = [.. groups.Select((_, group) => ranking.Ranks[StartOf(group)..StartOf(group + 1)].Average())];
        var variance = (n * (n + 1) / 12) - (ranking.Ties / (12 * (n - 1)));
        var h = groups.Select((group, index) => group.Length * Math.Pow(meanRanks[index] - ((n + 1) / 2), 2)).Sum() / variance;
        var logArrangements = SpecialFunctions.FactorialLn(all.Length) - groups.Sum(group => SpecialFunctions.FactorialLn(group.Length));
        var overall = new TestResult
        {
            N = all.Length,
            Method = "Kruskal-Wallis, asymptotic",
            StatisticName = "H",
            Statistic = h,
            Df = k - 1,
            P = Tails.UpperChiSquared(h, k - 1),
            PMin = Math.Exp(SpecialFunctions.FactorialLn(k) - logArrangements),
            Effect = Estimate.Of("epsilon squared", h / (n - 1)),
        };

        TestResult Dunn(int earlier, int later)
        {
            var first = groups[earlier];
            var second = groups[later];
            var z = (meanRanks[earlier] - meanRanks[later]) / Math.Sqrt(variance * ((1.0 / first.Length) + (1.0 / second.Length)));
            return new TestResult
            {
                Term = $"{names[earlier]} vs {names[later]}",
                IsFollowUp = true,
                N = first.Length + second.Length,
                Method = "Dunn",
                StatisticName = "z",
                Statistic = z,
                P = Tails.TwoSidedNormal(z),
                Estimate = HodgesLehmann.Unpaired(first, second),
                Effect = Estimate.Of("r", Math.Abs(z) / Math.Sqrt(first.Length + second.Length)),
            }.With(("p_bonferroni", Math.Min(1, Tails.TwoSidedNormal(z) * k * (k - 1) / 2)));
        }

        return [overall, .. Enumerable.Range(0, k).SelectMany(group => Enumerable.Range(group + 1, k - group - 1), Dunn)];
    }
}
