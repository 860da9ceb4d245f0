using Biomech.Contracts.V1;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Methods;

internal static class Correlations
{
    /// <summary>Fisher's z of 1 is infinite, so correlations are first kept within this.</summary>
    public const double LargestR = 0.999999;

    // All 9! orders are counted in a few milliseconds; each further pair takes ten times as long.
    public const int MostForExactSpearman = 9;

    // As Pitman (2015) rounds it.
    private const double PitmanZ975 = 1.96;

    public static TestResult Pearson(double[] x, double[] y)
    {
        var r = Coefficient(x, y);
        return Result("Pearson", "r", r, x.Length, 1, PearsonP(r, x.Length)).With(("r_squared", r * r));
    }

    /// <summary>Its interval has the variance of Bonett and Wright (2000).</summary>
    public static TestResult Spearman(double[] x, double[] y, PMethod method)
    {
        var xRanks = Ranking.Of(x);
        var yRanks = Ranking.Of(y);
        var n = x.Length;
        var rho = Coefficient(xRanks.Ranks, yRanks.Ranks);
        double? exact = n <= MostForExactSpearman ? PermutedShare(xRanks.Ranks, yRanks.Ranks) : null;
        var isExact = exact is not null && method != PMethod.Asymptotic;
        var result = Result($"Spearman, {(isExact ? "exact" : "asymptotic")}", "rho", rho, n, 1 + (rho * rho / 2), PearsonP(rho, n));
        result.With(("p_asymptotic", result.P), ("p_exact", exact));
        result.PMin = 2 * Math.Exp(-SpecialFunctions.FactorialLn(n));
        if (isExact)
        {
            result.P = exact;
        }

        return result;
    }

    public static double PearsonP(double r, int n) => SpecialFunctions.BetaRegularized((n - 2) / 2.0, 0.5, Math.Max(0, 1 - (r * r)));

    public static double FisherZ(double r) => Math.Atanh(Math.Clamp(r, -LargestR, LargestR));

    /// <summary>A t interval on the observations' mean z, beside Pitman's (2015), which ignores their spread and their nesting.</summary>
    /// <param name="meanZ">Of each independent observation.</param>
    /// <param name="everyZ">Of every run.</param>
    public static TestResult Pool(double[] meanZ, double[] everyZ)
    {
        NotTestableException.ThrowIf(meanZ.Length < 2, $"it takes at least 2 independent values, not {meanZ.Length}");
        NotTestableException.ThrowIf(Descriptives.IsConstant(meanZ), "all values are equal");
        var mean = MeanDifference.OfMean(meanZ);
        var half = Tails.T975(mean.Df) * mean.StandardError;
        var (thesisLow, thesisHigh) = PitmanInterval(everyZ.Mean(), everyZ.Length);
        return new TestResult
        {
            N = meanZ.Length,
            Method = "t on Fisher's z",
            StatisticName = "t",
            Statistic = mean.T,
            Df = mean.Df,
            P = mean.P,
            Effect = Estimate.Of("pooled r", Math.Tanh(mean.Value), Math.Tanh(mean.Value - half), Math.Tanh(mean.Value + half)),
        }.With(("runs", everyZ.Length), ("pitman_r", Math.Tanh(everyZ.Mean())), ("pitman_low", thesisLow), ("pitman_high", thesisHigh));
    }

    public static (double Low, double High) PitmanInterval(double meanZ, int runs) => Around(meanZ, PitmanZ975, runs);

    private static (double Low, double High) Around(double z, double reach, int n)
    {
        // Fisher's z has a variance of 1 / (n - 3).
        if (n <= 3)
        {
            return (double.NaN, double.NaN);
        }

        var half = reach / Math.Sqrt(n - 3);
        return (Math.Tanh(z - half), Math.Tanh(z + half));
    }

    private static double Coefficient(double[] x, double[] y)
    {
        NotTestableException.ThrowIf(x.Length < 3, $"it takes at least 3 complete pairs, not {x.Length}");
        NotTestableException.ThrowIf(Descriptives.IsConstant(x) || Descriptives.IsConstant(y), "one of the two variables is constant");
        return Math.Clamp(Correlation.Pearson(x, y), -1, 1);
    }

    private static TestResult Result(string method, string name, double r, int n, double varianceFactor, double p)
    {
        var (low, high) = Around(Math.Atanh(r), Tails.Z975 * Math.Sqrt(varianceFactor), n);
        return new TestResult
        {
            N = n,
            Method = method,
            StatisticName = "t",
            Statistic = Math.Abs(r) < 1 ? r * Math.Sqrt((n - 2) / (1 - (r * r))) : null,
            Df = n - 2,
            P = p,
            Effect = Estimate.Of(name, r, low, high),
        };
    }

    /// <summary>The share of all orders of y that are at least as correlated with x. Sums of half ranks are exact.</summary>
    private static double PermutedShare(double[] xRanks, double[] yRanks)
    {
        double[] x = Array.ConvertAll(xRanks, rank => rank - ((xRanks.Length + 1) / 2.0));
        double[] y = [.. yRanks];
        var observed = Math.Abs(x.Zip(y, (ofX, ofY) => ofX * ofY).Sum());
        int Count(int place, double sum)
        {
            if (place == y.Length)
            {
                return Math.Abs(sum) >= observed ? 1 : 0;
            }

            var count = 0;
            for (var other = place; other < y.Length; other++)
            {
                (y[place], y[other]) = (y[other], y[place]);
                count += Count(place + 1, sum + (x[place] * y[place]));
                (y[place], y[other]) = (y[other], y[place]);
            }

            return count;
        }

        return Count(0, 0) / SpecialFunctions.Factorial(y.Length);
    }
}
