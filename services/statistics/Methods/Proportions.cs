using Biomech.Contracts.V1;
using MathNet.Numerics;

namespace Biomech.Statistics.Methods;

internal readonly record struct Proportion(int Count, int Total)
{
    public double Share => (double)Count / Total;

    /// <summary>Wilson's (1927) score interval.</summary>
    public (double Low, double High) Interval
    {
        get
        {
            const double z = Tails.Z975;
            var centre = (Count + (z * z / 2)) / (Total + (z * z));
            var half = z * Math.Sqrt((Total * Share * (1 - Share)) + (z * z / 4)) / (Total + (z * z));
            return (Math.Max(0, centre - half), Math.Min(1, centre + half));
        }
    }
}

internal static class Proportions
{
    // Tables whose chances differ by less are equally likely, as in R's fisher.test.
    private const double SameChance = 1e-7;

    /// <summary>Fisher's exact test, with Newcombe's (1998) interval for the difference, which is made from Wilson's two.</summary>
    public static TestResult Compare(Proportion first, Proportion second)
    {
        var count = first.Count + second.Count;
        double Chance(int inFirst) => Math.Exp(
            SpecialFunctions.BinomialLn(first.Total, inFirst) + SpecialFunctions.BinomialLn(second.Total, count - inFirst)
            - SpecialFunctions.BinomialLn(first.Total + second.Total, count));
        var fewest = Math.Max(0, count - second.Total);
        var chances = Enumerable.Range(fewest, Math.Min(count, first.Total) - fewest + 1).Select(Chance).ToList();
        double P(double observed) => Math.Min(1, chances.Where(chance => chance <= observed * (1 + SameChance)).Sum());

        var difference = first.Share - second.Share;
        var below = double.Hypot(first.Share - first.Interval.Low, second.Interval.High - second.Share);
        var above = double.Hypot(first.Interval.High - first.Share, second.Share - second.Interval.Low);
        return new TestResult
        {
            N = first.Total + second.Total,
            Method = "Fisher's exact test",
            P = P(Chance(first.Count)),
            PMin = P(chances.Min()),
            Effect = Estimate.Of("difference in share", difference, difference - below, difference + above),
        };
    }

    /// <summary>Pearson's χ² p for the independence of two categories. It is 1 where either has a single level.</summary>
    public static double IndependenceP(IReadOnlyList<(string First, string Second)> pairs)
    {
        var cells = pairs.CountBy(pair => pair).ToDictionary();
        var firsts = pairs.CountBy(pair => pair.First).ToList();
        var seconds = pairs.CountBy(pair => pair.Second).ToList();
        var parts =
            from first in firsts
            from second in seconds
            let expected = (double)first.Value * second.Value / pairs.Count
            select Math.Pow(cells.GetValueOrDefault((first.Key, second.Key)) - expected, 2) / expected;
        return firsts.Count < 2 || seconds.Count < 2 ? 1 : Tails.UpperChiSquared(parts.Sum(), (firsts.Count - 1) * (seconds.Count - 1));
    }
}
