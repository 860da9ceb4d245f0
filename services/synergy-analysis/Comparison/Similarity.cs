using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.SynergyAnalysis.Comparison;

/// <summary>Urra's measures of how alike two activations, or two sets of weights, are.</summary>
internal sealed class Similarity(double maxLagPercent)
{
    /// <summary>Peak normalised cross-correlation with the means left in, and how much later the second comes, in percent.</summary>
    public (double Peak, double LagPercent) CrossCorrelation(double[] first, double[] second)
    {
        var (peak, lag) = LaggedCorrelation.Peak(first, second, MaxLag(first));
        return (peak, double.IsNaN(peak) ? peak : 100.0 * lag / (first.Length - 1));
    }

    public double PeakCorrelation(double[] first, double[] second) => CrossCorrelation(first, second).Peak;

    /// <summary>The same peak without normalising, so that it also grows with amplitude.</summary>
    public double RawCrossCorrelation(double[] first, double[] second) => LaggedCorrelation.PeakSum(first, second, MaxLag(first)).Value;

    public Matching Match(Synergies first, Synergies second, MatchBy criterion) => criterion == MatchBy.Activations
        ? Matching.Of(first.Activations, second.Activations, PeakCorrelation)
        : Matching.Of(first.Weights, second.Weights, Matching.ScalarProduct);

    /// <summary>The mean absolute difference, which is the interlimb difference (ILD) as a fraction.</summary>
    public static double Difference(double[] first, double[] second) => MathNet.Numerics.Distance.MAE(first, second);

    public static double DifferencePercent(double[] first, double[] second) => 100 * Difference(first, second);

    public static double Agreement(double[] first, double[] second) => 1 - Difference(first, second);

    /// <summary>Pearson's r at zero lag.</summary>
    public static double Correlation(double[] first, double[] second) => MathNet.Numerics.Statistics.Correlation.Pearson(first, second);

    private int MaxLag(double[] curve) => (int)Math.Round(maxLagPercent * (curve.Length - 1) / 100);
}
