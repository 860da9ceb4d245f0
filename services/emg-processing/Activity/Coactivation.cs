using Biomech.Numerics;

namespace Biomech.EmgProcessing.Activity;

/// <summary>How far two muscles work together, from their envelopes over one movement.</summary>
internal static class Coactivation
{
    // An envelope whose range is a smaller share of its level is constant but for rounding.
    private const double MinRelativeRange = 1e-12;

    /// <summary>The peak cross-correlation without the means, and how many samples later the second muscle comes (Getrouw).</summary>
    public static (double Peak, double Lag) CrossCorrelation(double[] first, double[] second, int maxLag, bool eitherSign)
    {
        if (!Varies(first) || !Varies(second))
        {
            return (double.NaN, double.NaN);
        }

        return LaggedCorrelation.Peak(Centred(first), Centred(second), maxLag, eitherSign);
    }

    /// <summary>
    /// Twice the area under the lower envelope, in percent of the area under both (Falconer and Winter 1985).
    /// NaN when either is missing.
    /// </summary>
    public static double CocontractionPercent(double[] first, double[] second)
    {
        if (first.Length != second.Length)
        {
            return double.NaN;
        }

        var commonArea = first.Zip(second, Math.Min).Sum();
        return 2 * 100 * commonArea / (first.Sum() + second.Sum());
    }

    private static bool Varies(double[] values) => values.Length > 1
        && Array.TrueForAll(values, double.IsFinite)
        && values.Max() - values.Min() > MinRelativeRange * Math.Abs(values[0]);

    private static double[] Centred(double[] values)
    {
        var mean = values.Average();
        return Array.ConvertAll(values, value => value - mean);
    }
}
