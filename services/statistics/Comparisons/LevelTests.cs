using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Statistics.Methods;
using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Comparisons;

/// <summary>The tests that compare the levels of one factor.</summary>
internal static class LevelTests
{
    // A column with more is an id or a measurement, and no factor.
    private const int MostLevels = 100;
    private const int MostNamedLevels = 6;

    public static void Run(Slice slice)
    {
        var comparison = slice.Comparison;
        var result = slice.Result;
        var settings = slice.Settings;
        var (levels, groups) = Gather(slice);
        var values = Array.ConvertAll(groups, group => group.Select(reading => reading.Value).ToArray());
        if (comparison is { IsPaired: false, Test: not TestKind.Describe, TakesTwoLevels: false } or { Test: TestKind.UnpairedCurves })
        {
            SiteBalance.WarnIfUneven(slice, comparison.Factor, [.. groups.SelectMany(group => group)]);
        }

        if (comparison.IsOfCurves)
        {
            CompareCurves(slice, levels, groups);
            return;
        }

        result.Samples.Add(
            levels.Zip(groups).Where(level => level.Second.Length > 0).Select(level => Sample(level.First, level.Second, settings)));
        if (comparison.IsPaired && values is [{ Length: > 0 } first, var second])
        {
            result.Differences = Descriptives.Of($"{levels[0]} - {levels[1]}", Descriptives.Differences(first, second), settings.Quartiles);
            result.Differences.Flags.Add(result.Flags);
        }

        result.Tests.Add(comparison.Test switch
        {
            TestKind.Wilcoxon => [SignedRank.Test(values[0], values[1], settings.PMethod)],
            TestKind.MannWhitney => [RankSum.Test(values[0], values[1], settings.PMethod)],
            TestKind.PairedT => [TTests.Paired(values[0], values[1])],
            TestKind.WelchT or TestKind.StudentT => [TTests.Unpaired(values[0], values[1], comparison.Test == TestKind.StudentT)],
            TestKind.Friedman => [RankAnova.Friedman(values)],
            TestKind.KruskalWallis => RankAnova.KruskalWallis(levels, values),
            TestKind.Reliability => [Reliability.Test(values)],
            _ => [],
        });
        if (comparison.TakesTwoLevels)
        {
            result.Tests[0].Term = $"{levels[0]} vs {levels[1]}";

            // Either level may be the baseline. Getrouw's is the first, the unaffected condition.
            result.Tests[0].With(
                ("relative_change", result.Differences?.Median / result.Samples[1].Median),
                ("relative_to_first", result.Differences?.Median / result.Samples[0].Median));
            result.Forest = BySite(groups[0], groups[1], comparison.IsPaired);
            if (!comparison.IsPaired)
            {
                SiteBalance.Adjust(slice, groups[0], groups[1]);
            }
        }
    }

    /// <param name="values">In place of the readings' own.</param>
    public static SampleSummary Sample(string name, IReadOnlyList<Reading> readings, StatisticsSettings settings, double[]? values = null)
    {
        values ??= [.. readings.Select(reading => reading.Value)];
        var sample = Descriptives.Of(name, values, settings.Quartiles);
        sample.Values.Add(values);
        sample.Flags.Add(Reading.FlagsOf(readings));
        return sample;
    }

    /// <summary>Each level's readings. For a paired test, those of the units that have every level, in the same order.</summary>
    public static (List<string> Levels, Reading[][] Groups) Gather(Slice slice)
    {
        var comparison = slice.Comparison;
        var factor = comparison.Factor;
        var levels = comparison.TakesTwoLevels ? slice.Roles.ReferenceLast(factor) : slice.Roles.ReferenceFirst(factor);
        if (comparison.Levels.Count == 0)
        {
            levels = [.. levels.Intersect(slice.LevelsOf(factor))];
        }

        var readings = slice.Readings([factor], levels);
        if (comparison.Test != TestKind.Describe)
        {
            var mostLevels = comparison.TakesTwoLevels ? 2 : MostLevels;
            NotTestableException.ThrowIf(
                levels.Count > mostLevels,
                $"'{factor}' has {levels.Count} levels ({string.Join(", ", levels.Take(MostNamedLevels))}); name the levels to compare");
            var absent = levels.Except(readings.Select(reading => reading[factor])).ToList();
            levels = [.. levels.Except(absent)];
            NotTestableException.ThrowIf(levels.Count < 2 && absent.Count > 0, $"no value has '{factor}' {string.Join(" or ", absent)}");
            NotTestableException.ThrowIf(levels.Count < 2, $"'{factor}' has only one level");
            if (absent.Count > 0)
            {
                slice.Result.Warn(TestWarnings.MissingLevels, $"No value has '{factor}' {string.Join(" or ", absent)}.");
            }
        }

        if (comparison.IsPaired)
        {
            var counts = readings.CountBy(reading => reading.Unit).ToDictionary();
            slice.LeaveOut(readings, reading => counts[reading.Unit] < levels.Count, TestWarnings.Unpaired,
                $"Values without a partner at every level of '{factor}'");
        }
        else if (comparison.Test != TestKind.Describe)
        {
            slice.ExpectIndependent(readings, "a paired test suits them better");
        }

        slice.Use(readings);

        // Sorted, so that a seeded test does not depend on the order of the rows.
        var byLevel = readings.OrderBy(reading => reading.Unit, StringComparer.Ordinal).ToLookup(reading => reading[factor]);
        return (levels, [.. levels.Select(level => byLevel[level].ToArray())]);
    }

    private static void CompareCurves(Slice slice, List<string> levels, Reading[][] groups)
    {
        var lengths = groups.SelectMany(group => group).SelectMany(reading => reading.Rows).Select(row => row.Curve.Count);
        NotTestableException.ThrowIf(lengths.Distinct().Count() > 1, "the curves differ in their number of points");
        var curves = Array.ConvertAll(groups, group => Array.ConvertAll(group, reading => reading.MeanCurve()));
        var (test, stretches) = CurvePermutation.Test(curves[0], curves[1], slice.Comparison.IsPaired, slice.Settings);
        test.Term = $"{levels[0]} vs {levels[1]}";
        slice.Result.Tests.Add(test);
        slice.Result.Curves = new CurveComparison
        {
            Stretches = { stretches },
            Levels =
            {
                levels.Zip(curves, (level, set) => new MeanCurve
                {
                    Name = level,
                    N = set.Length,
                    Mean = { set[0].Select((_, point) => set.Average(curve => curve[point])) },
                    Sd = { set[0].Select((_, point) => set.Select(curve => curve[point]).StandardDeviation()) },
                }),
            },
        };
    }

    private static SiteForest? BySite(Reading[] first, Reading[] second, bool paired)
    {
        var firstBySite = first.ToLookup(reading => reading["site"], reading => reading.Value);
        var secondBySite = second.ToLookup(reading => reading["site"], reading => reading.Value);
        (string Site, int N, MeanDifference Difference) At(string site)
        {
            double[] ofFirst = [.. firstBySite[site]];
            double[] ofSecond = [.. secondBySite[site]];
            if (!paired)
            {
                return (site, ofFirst.Length + ofSecond.Length, MeanDifference.Welch(ofFirst, ofSecond));
            }

            // Where the levels are themselves sites, or follow from them, a site has no pairs.
            var differences = ofFirst.Length == ofSecond.Length ? Descriptives.Differences(ofFirst, ofSecond) : [];
            return (site, ofFirst.Length, MeanDifference.OfMean(differences));
        }

        var sites = firstBySite.Select(site => site.Key)
            .Where(site => site != "" && secondBySite.Contains(site))
            .Order(StringComparer.Ordinal);
        return SitePooling.Pool([.. sites.Select(At)]);
    }
}
