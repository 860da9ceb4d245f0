using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Statistics.Methods;
using Biomech.Statistics.Models;
using MathNet.Numerics;

namespace Biomech.Statistics.Comparisons;

/// <summary>The tests of one sample, and of two variables.</summary>
internal static class VariableTests
{
    public static void OfOneSample(Slice slice)
    {
        var comparison = slice.Comparison;
        var result = slice.Result;
        var readings = slice.Readings([]);
        NotTestableException.ThrowIf(readings.Count == 0, "there are no values");
        var measure = slice.Layout.MeasureOf(readings[0].Rows[0]);
        var chance = ChanceLevelOf(measure, comparison);
        if (chance is not null)
        {
            slice.Variables.Require(readings, chance);
            NotTestableException.ThrowIf(readings.Count == 0, $"there is no '{chance}' to test this best match against");
        }

        slice.Use(readings);
        double[] values = [.. readings.Select(reading => reading.Value)];
        var rows = readings.SelectMany(reading => reading.Rows);
        double[] described = comparison.Test == TestKind.FisherPooling ? [.. rows.Select(row => row.Value)] : values;
        result.Samples.Add(LevelTests.Sample("", readings, slice.Settings, described));
        if (comparison.Test is not (TestKind.OneSampleT or TestKind.FisherPooling))
        {
            return;
        }

        var test = comparison.Test == TestKind.OneSampleT
            ? TTests.OneSample(values, comparison.NullValue)
            : Correlations.Pool(values, [.. rows.Select(slice.ValueOf)]);
        if (chance is not null)
        {
            test = AgainstChance(slice, readings, chance, test);
        }
        else if (IsUntestable(measure, comparison))
        {
            const string reason = "a best match is above zero by chance, and its chance level is not known";
            test = new TestResult { N = test.N, NotTestable = reason, Effect = test.Effect, Details = { test.Details } };
            result.Warn(TestWarnings.NoChanceLevel, $"It has no p, since {reason}.");
        }

        result.Tests.Add(test);
    }

    /// <summary>
    /// The measure that holds the chance level of a best match, where the comparison would otherwise test it against zero.
    /// </summary>
    public static string? ChanceLevelOf(Measure? measure, Comparison comparison) =>
        measure is not null && IsAgainstZero(comparison) ? Terms.Find<Measure>(measure.Chance().Name)?.Name : null;

    /// <summary>Whether the comparison would test a best match against zero, with no chance level to put in its place.</summary>
    public static bool IsUntestable(Measure? measure, Comparison comparison) =>
        measure is { IsBestMatch: true } && IsAgainstZero(comparison) && ChanceLevelOf(measure, comparison) is null;

    public static void Correlate(Slice slice)
    {
        var against = slice.Comparison.Against;
        var readings = slice.Variables.CompleteReadings([against]);
        slice.Use(readings);
        slice.ExpectIndependent(readings, "a mixed model suits them better");
        var x = slice.Variables.Of(readings, against);
        double[] y = [.. readings.Select(reading => reading.Value)];
        TestResult test;
        double[] line = [];
        if (slice.Comparison.Test == TestKind.Pearson)
        {
            test = Correlations.Pearson(x, y);
            var (intercept, slope) = Fit.Line(x, y);
            test.With(("intercept", intercept), ("slope", slope));
            line = [intercept, slope];
        }
        else
        {
            test = Correlations.Spearman(x, y, slice.Settings.PMethod);
        }

        test.Term = against;
        slice.Result.Tests.Add(test);
        slice.Result.Scatter = LinearModels.Scatter(slice.Variables.Described(against), x, slice.Layout.ValueName, y, line);
    }

    private static bool IsAgainstZero(Comparison comparison) =>
        comparison is { HasChange: false, Aggregate: not Aggregate.Sd }
            and ({ Test: TestKind.FisherPooling } or { Test: TestKind.OneSampleT, NullValue: 0 });

    /// <summary>The chance level is a mean of untransformed scores, so only such a mean has it as its expected value.</summary>
    private static TestResult AgainstChance(Slice slice, List<Reading> readings, string chance, TestResult againstZero)
    {
        var levels = slice.Variables.Of(readings, chance);
        var test = TTests.Paired([.. readings.Select(reading => reading.MeanOf(row => row.Value))], levels);
        test.Term = "above chance";
        test.Method = "paired t against the chance level";
        if (slice.Comparison.Test == TestKind.FisherPooling)
        {
            test.Effect = againstZero.Effect;
            test.Details.Add(againstZero.Details);
        }

        return test.With(("chance_level", levels.Average()));
    }
}
