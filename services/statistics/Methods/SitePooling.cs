using Biomech.Contracts.V1;

namespace Biomech.Statistics.Methods;

/// <summary>Pools the sites' differences with site as a random effect (DerSimonian and Laird 1986).</summary>
internal static class SitePooling
{
    /// <summary>Null unless two sites have a standard error.</summary>
    public static SiteForest? Pool(IReadOnlyList<(string Site, int N, MeanDifference Difference)> sites)
    {
        var usable = sites.Select(site => site.Difference)
            .Where(site => site.StandardError > Descriptives.Noise * Math.Abs(site.Value)).ToList();
        if (usable.Count < 2)
        {
            return null;
        }

        double Weight(MeanDifference site, double tauSquared) => 1 / ((site.StandardError * site.StandardError) + tauSquared);
        double Total(double tauSquared) => usable.Sum(site => Weight(site, tauSquared));
        double Mean(double tauSquared) => usable.Sum(site => Weight(site, tauSquared) * site.Value) / Total(tauSquared);

        var common = Mean(0);
        var df = usable.Count - 1;
        var q = usable.Sum(site => Weight(site, 0) * Math.Pow(site.Value - common, 2));
        var between = Math.Max(0, (q - df) / (Total(0) - (usable.Sum(site => Math.Pow(Weight(site, 0), 2)) / Total(0))));
        var pooled = Mean(between);
        var half = Tails.Z975 / Math.Sqrt(Total(between));
        if (!double.IsFinite(pooled + half))
        {
            return null;
        }

        var shown = sites.Where(site => double.IsFinite(site.Difference.Value)).ToList();
        return new SiteForest
        {
            Sites = { shown.Select(site => site.Difference.Interval(site.Site)) },
            SiteN = { shown.Select(site => site.N) },
            Pooled = Estimate.Of("all sites", pooled, pooled - half, pooled + half),
            Q = q,
            QP = Tails.UpperChiSquared(q, df),
            ISquared = q > df ? (q - df) / q : 0,
            Tau = Math.Sqrt(between),
        };
    }
}
