using Biomech.Contracts.Vocabulary;
using Biomech.Statistics.Methods;
using Biomech.Statistics.Models;

namespace Biomech.Statistics.Comparisons;

/// <summary>Where groups of people are unevenly spread over the sites, a difference between sites passes for one between groups.</summary>
internal static class SiteBalance
{
    private const double UnevenBelowP = 0.05;

    private static readonly string Site = Columns.Site;

    /// <summary>Adds the difference adjusted for site to a test of two groups, with a warning where that matters.</summary>
    public static void Adjust(Slice slice, Reading[] first, Reading[] second)
    {
        var factor = slice.Comparison.Factor;
        Reading[] all = [.. first, .. second];
        if (!CanBeConfounded(factor, all))
        {
            return;
        }

        var isUneven = IsUneven(slice, factor, all);
        if (Difference(all, first.Length) is not { } adjusted)
        {
            Warn(slice, factor, isUneven, "The data cannot tell the two apart.");
            return;
        }

        var interval = adjusted.Interval("");
        slice.Result.Tests[0].With(
            ("site_adjusted", adjusted.Value), ("site_adjusted_low", interval?.Low), ("site_adjusted_high", interval?.High),
            ("site_adjusted_p", adjusted.P));

        // A slight imbalance matters too, where the sites differ enough to move the estimate by its own standard error.
        var plain = MeanDifference.Student([.. first.Select(reading => reading.Value)], [.. second.Select(reading => reading.Value)]);
        Warn(
            slice, factor, isUneven || Math.Abs(plain.Value - adjusted.Value) > plain.StandardError,
            $"Adjusted for site, the mean difference is {adjusted.Value:G3} (95% CI {interval?.Low:G3} to {interval?.High:G3}; "
            + $"p = {adjusted.P:G2}).");
    }

    public static void WarnIfUneven(Slice slice, string factor, IReadOnlyList<Reading> readings) => Warn(
        slice, factor, CanBeConfounded(factor, readings) && IsUneven(slice, factor, readings),
        $"Adjust for it in a model that has '{factor} + site'.");

    private static bool CanBeConfounded(string factor, IReadOnlyList<Reading> readings) =>
        !factor.Equals(Site, StringComparison.OrdinalIgnoreCase) && readings.Any(reading => reading[Site] != readings[0][Site]);

    private static bool IsUneven(Slice slice, string factor, IEnumerable<Reading> readings)
    {
        var people = readings.DistinctBy(reading => (reading[slice.PersonColumn], reading[factor]));
        return Proportions.IndependenceP([.. people.Select(reading => (reading[factor], reading[Site]))]) < UnevenBelowP;
    }

    private static void Warn(Slice slice, string factor, bool isNeeded, string remedy)
    {
        if (isNeeded)
        {
            slice.Result.Warn(
                TestWarnings.UnevenSites,
                $"The levels of '{factor}' are unevenly spread over the sites, "
                + $"so a difference between sites may pass for theirs. {remedy}");
        }
    }

    /// <summary>From least squares of the value on site and group. Null where no site has both groups, or nothing is left over.</summary>
    private static MeanDifference? Difference(Reading[] readings, int inFirst)
    {
        var columns = readings.Select(reading => reading[Site]).Distinct()
            .Select(site => Array.ConvertAll(readings, reading => reading[Site] == site ? 1.0 : 0)).ToList();
        columns.Add([.. readings.Select((_, place) => place < inFirst ? 1.0 : 0)]);
        var fit = new LeastSquares(columns, Array.ConvertAll(readings, reading => reading.Value));
        if (fit.Rank < columns.Count || fit.ResidualDf < 1 || fit.ResidualSum == 0)
        {
            return null;
        }

        var group = fit.Rank - 1;
        return new(fit.Coefficients[group], Math.Sqrt(fit.ResidualSum / fit.ResidualDf) * fit.InverseR.Row(group).L2Norm(), fit.ResidualDf);
    }
}
