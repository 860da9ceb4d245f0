using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Biomech.Statistics.Methods;

/// <summary>95% intervals of noncentrality parameters, which give those of standardised effects (Steiger and Fouladi 1997).</summary>
internal static class Noncentral
{
    // Beyond this the series' weights lose their precision, and an interval would say nothing that the effect does not.
    private const double LargestStatistic = 1e4;

    // Poisson weights further than this many SDs from their mean are below rounding. A small mean has a longer upper tail.
    private const double ReachSds = 8, FurtherTerms = 12;
    private const double SamplesPerSd = 3;

    public static (double Low, double High) OfT(double t, double df)
    {
        var reach = 4 * (1 + (Math.Abs(t) / Math.Sqrt(df)));
        double Solve(double area) => Tails.Root(delta => CdfT(t, df, delta) - area, t - reach, t + reach);
        return Interval(Math.Abs(t), Solve);
    }

    public static (double Low, double High) OfF(double f, double df, double dfDenominator)
    {
        var x = df * f / ((df * f) + dfDenominator);
        double Cdf(double root) => Mixture(root * root / 2, 0, j => SpecialFunctions.BetaRegularized((df / 2) + j, dfDenominator / 2, x));
        var highestRoot = 5 + (4 * Math.Sqrt(df * f));
        double Solve(double area) => Cdf(0) <= area ? 0 : Math.Pow(Tails.Root(root => Cdf(root) - area, 0, highestRoot), 2);
        return Interval(Math.Sqrt(df * f), Solve);
    }

    /// <param name="solve">The noncentrality at which this area lies below the statistic.</param>
    private static (double Low, double High) Interval(double statistic, Func<double, double> solve)
    {
        if (statistic > LargestStatistic)
        {
            return (double.NaN, double.NaN);
        }

        return (solve(1 - Tails.EachTail), solve(Tails.EachTail));
    }

    private static double CdfT(double t, double df, double delta)
    {
        if (t < 0)
        {
            return 1 - CdfT(-t, df, -delta);
        }

        double Beta(double j) => SpecialFunctions.BetaRegularized(j + 0.5, df / 2, t * t / ((t * t) + df));
        var mean = delta * delta / 2;
        return Normal.CDF(0, 1, -delta) + ((Mixture(mean, 0, Beta) + (Math.Sign(delta) * Mixture(mean, 0.5, Beta))) / 2);
    }

    /// <summary>The sum of a term under Poisson weights at offset, offset + 1... Wide weights are smooth, so they are sampled.</summary>
    private static double Mixture(double mean, double offset, Func<double, double> term)
    {
        if (mean == 0)
        {
            return offset == 0 ? term(0) : 0;
        }

        var spread = Math.Sqrt(mean);
        var sum = 0.0;
        var stride = Math.Max(1, Math.Floor(spread / SamplesPerSd));
        var first = offset + Math.Max(0, Math.Floor(mean - (ReachSds * spread)));
        for (var j = first; j < mean + (ReachSds * spread) + FurtherTerms; j += stride)
        {
            sum += stride * Math.Exp((j * Math.Log(mean)) - mean - SpecialFunctions.GammaLn(j + 1)) * term(j);
        }

        return sum;
    }
}
