using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Formats;
using Biomech.Statistics.Methods;
using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Comparisons;

/// <summary>The comparisons that judge each person: against healthy people, or against their own earlier value.</summary>
internal static class PersonTests
{
    // Two values give an SD, but no usable one. Below ten, it is uncertain by a quarter or more.
    private const int FewestControls = 3;
    private const int EnoughControls = 10;

    public static void ZScores(Slice slice)
    {
        var comparison = slice.Comparison;
        var factor = comparison.Factor;
        var readings = comparison.UsesFactor ? slice.Readings([factor], slice.Roles.DeclaredLevels(factor)) : slice.Readings([]);
        NotTestableException.ThrowIf(readings.Count == 0, "there are no values");
        slice.Use(readings);
        var control = slice.Settings.Norms.Count > 0 ? null : ControlLevel(comparison, slice.Roles);
        var byLevel = readings.ToLookup(reading => reading[factor]);
        var (mean, sd, limit) = control is null ? FromNorms(slice, readings[0].Rows[0]) : FromControls(slice, [.. byLevel[control]]);
        var scored = byLevel.Where(level => level.Key != control).OrderBy(level => level.Key, StringComparer.Ordinal).ToList();
        NotTestableException.ThrowIf(scored.Count == 0, "only the controls have values");
        foreach (var level in scored)
        {
            slice.Result.Samples.Add(LevelTests.Sample(level.Key, [.. level], slice.Settings));
            var scores = level.Select(reading => (Reading: reading, Z: (reading.Value - mean) / sd)).ToList();
            foreach (var (reading, z) in scores)
            {
                AddPerson(slice, reading, Math.Abs(z) > limit).Z = z;
            }

            // The reference is uncertain too, so the patients' own spread would give too narrow an interval.
            AddGroup(slice, level.Key, [.. level], Estimate.Of("mean z-score", scores.Average(score => score.Z)));
        }

        if (control is not null)
        {
            slice.Result.Samples.Add(LevelTests.Sample(control, [.. byLevel[control]], slice.Settings));
        }
    }

    public static void Responders(Slice slice)
    {
        var comparison = slice.Comparison;
        var (levels, groups) = comparison.UsesFactor ? LevelTests.Gather(slice) : AsOneGroup(slice);
        var threshold = SignedThreshold(comparison, slice.Layout, groups[0][0].Rows[0]);

        // A change of exactly the threshold counts, whatever rounding did to the subtraction.
        bool Responds(Reading reading) => (reading.Value / threshold) >= 1 - Math.Sqrt(Descriptives.Noise);
        var shares = Array.ConvertAll(groups, group => new Proportion(group.Count(Responds), group.Length));
        foreach (var (level, group, share) in levels.Zip(groups, shares))
        {
            slice.Result.Samples.Add(LevelTests.Sample(level, group, slice.Settings));
            AddGroup(slice, level, group, Estimate.Of("share of responders", share.Share, share.Interval.Low, share.Interval.High));
            Array.ForEach(group, reading => AddPerson(slice, reading, Responds(reading)));
        }

        if (shares is [var first, var second])
        {
            var test = Proportions.Compare(first, second);
            test.Term = $"{levels[0]} vs {levels[1]}";
            slice.Result.Tests.Add(
                test.With(("min_change", threshold), ("responders_first", first.Count), ("responders_second", second.Count)));
            SiteBalance.WarnIfUneven(slice, comparison.Factor, [.. groups[0], .. groups[1]]);
        }
    }

    /// <summary>The last of the declared levels, else the design's reference.</summary>
    public static string ControlLevel(Comparison comparison, ColumnRoles roles) =>
        roles.DeclaredReference(comparison.Factor) ?? roles.DeclaredLevels(comparison.Factor)?[^1] ?? roles.ReferenceOf(comparison.Factor)
        ?? throw new NotTestableException("there are neither controls nor 'norms'; name the controls' level last in 'levels'");

    /// <summary>The most specific of those that fit the row. A bare table's rows have no measure, so any fits them.</summary>
    public static ReferenceNorm? NormOf(StatisticsSettings settings, Observation row)
    {
        bool Fits(string entry, string column) => entry == "" || Spelling.Same(entry, row[column]);
        return settings.Norms
            .Where(norm => Fits(norm.Measure, Columns.Measure) && Fits(norm.Target, Columns.Target) && Fits(norm.Task, Columns.Task))
            .Where(norm => norm is { HasMean: true, HasSd: true })
            .MaxBy(norm => (norm.Measure != "", norm.Target != "", norm.Task != ""));
    }

    /// <summary>The smallest change that is a response: negative where a fall is the improvement.</summary>
    public static double SignedThreshold(Comparison comparison, TableLayout layout, Observation row)
    {
        var size = comparison.HasMinChange ? comparison.MinChange : layout.DetectableChangeOf(row);
        if (size is not > 0)
        {
            throw new NotTestableException($"'{comparison.MinChangeFrom}' gives no one minimal detectable change for this outcome");
        }

        return (comparison.Better, layout.MeasureOf(row)?.Better) switch
        {
            (Improvement.Higher, _) or (Improvement.Unspecified, Better.Higher or null) => size.Value,
            (Improvement.Lower, _) or (Improvement.Unspecified, Better.Lower) => -size.Value,
            _ => throw new NotTestableException("this measure can improve either way; give 'better: higher' or 'better: lower'"),
        };
    }

    private static (List<string> Levels, Reading[][] Groups) AsOneGroup(Slice slice)
    {
        var readings = slice.Readings([]);
        NotTestableException.ThrowIf(readings.Count == 0, "nobody has both values");
        slice.Use(readings);
        return ([""], [[.. readings]]);
    }

    /// <summary>The limit is that of a new person among so few controls (Crawford and Howell 1998).</summary>
    private static (double Mean, double Sd, double Limit) FromControls(Slice slice, List<Reading> controls)
    {
        double[] values = [.. controls.Select(reading => reading.Value)];
        NotTestableException.ThrowIf(values.Length < FewestControls, $"it takes at least {FewestControls} controls, not {values.Length}");
        NotTestableException.ThrowIf(Descriptives.IsConstant(values), "the controls' values are all equal");
        if (values.Length < EnoughControls)
        {
            slice.Result.Warn(TestWarnings.FewControls, $"The z-scores rest on {values.Length} controls.");
        }

        return (values.Mean(), values.StandardDeviation(), Tails.T975(values.Length - 1) * Math.Sqrt(1 + (1.0 / values.Length)));
    }

    private static (double Mean, double Sd, double Limit) FromNorms(Slice slice, Observation row)
    {
        NotTestableException.ThrowIf(
            slice.Comparison is not { Transform: ValueTransform.None, HasChange: false, Aggregate: not Aggregate.Sd },
            "'norms' describe plain values, not a transform, a change or an SD");
        var norm = NormOf(slice.Settings, row) ?? throw new NotTestableException("'norms' has no mean and sd for this outcome");
        return (norm.Mean, norm.Sd, Tails.Z975);
    }

    private static PersonScore AddPerson(Slice slice, Reading reading, bool isBeyondLimit)
    {
        slice.Result.People.Add(new PersonScore
        {
            Participant = reading[slice.PersonColumn],
            Site = reading[Columns.Site],
            Group = reading[slice.Comparison.Factor],
            Value = reading.Value,
            IsBeyondLimit = isBeyondLimit,
            Flags = { Reading.FlagsOf([reading]) },
        });
        return slice.Result.People[^1];
    }

    private static void AddGroup(Slice slice, string level, Reading[] readings, Estimate? estimate) => slice.Result.GroupEstimates.Add(
        new GroupEstimate { Group = level, N = readings.Length, Estimate = estimate, Flags = { Reading.FlagsOf(readings) } });
}
