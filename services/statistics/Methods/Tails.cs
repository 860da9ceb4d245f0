using Biomech.Contracts.V1;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Biomech.Statistics.Methods;

/// <summary>Tail areas taken directly, since one minus a distribution function loses every small p value.</summary>
internal static class Tails
{
    /// <summary>The area that a 95% interval leaves on either side.</summary>
    public const double EachTail = 0.025;

    /// <summary>The normal quantile that leaves that area above it.</summary>
    public const double Z975 = 1.959963984540054;

    // Wide enough for the critical F of any degrees of freedom.
    private const double LargestLogF = 60;

    // Bisection is the coarser fallback where Brent's method does not settle.
    private const double BrentAccuracy = 1e-11, BisectionAccuracy = 1e-7;
    private const int BrentSteps = 100, BisectionSteps = 200;

    public static double TwoSidedNormal(double z) => SpecialFunctions.Erfc(Math.Abs(z) / Constants.Sqrt2);

    public static double TwoSidedT(double t, double df) => UpperF(t * t, 1, df);

    public static double UpperF(double f, double df, double dfDenominator) =>
        f <= 0 ? 1 : SpecialFunctions.BetaRegularized(dfDenominator / 2, df / 2, dfDenominator / (dfDenominator + (df * f)));

    public static double UpperChiSquared(double x, double df) => x <= 0 ? 1 : SpecialFunctions.GammaUpperRegularized(df / 2, x / 2);

    /// <summary>The F that leaves this area above it.</summary>
    public static double CriticalF(double area, double df, double dfDenominator) =>
        Math.Exp(Root(logF => UpperF(Math.Exp(logF), df, dfDenominator) - area, -LargestLogF, LargestLogF));

    public static double T975(double df) => Math.Sqrt(CriticalF(2 * EachTail, 1, df));

    /// <summary>A value with its 95% t interval.</summary>
    public static Estimate? Interval(string name, double value, double standardError, double df)
    {
        var half = T975(df) * standardError;
        return Estimate.Of(name, value, value - half, value + half);
    }

    /// <summary>NaN when the function does not cross zero between the bounds.</summary>
    public static double Root(Func<double, double> function, double low, double high)
    {
        var crossesZero = function(low) * function(high) <= 0;
        if (!crossesZero)
        {
            return double.NaN;
        }

        var isFound = Brent.TryFindRoot(function, low, high, BrentAccuracy, BrentSteps, out var root)
            || Bisection.TryFindRoot(function, low, high, BisectionAccuracy, BisectionSteps, out root);
        return isFound ? root : double.NaN;
    }
}
