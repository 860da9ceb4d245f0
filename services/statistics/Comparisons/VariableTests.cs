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
        slice.Use(readings);
        double[] values = [.. readings.Select(reading => reading.Value)];
        var rows = readings.SelectMany(reading => reading.Rows);
        double[] described = comparison.Test == TestKind.FisherPooling ? [.. rows.Select(row => row.Value)] : values;
        result.Samples.Add(LevelTests.Sample("", described, slice.Settings));
        result.Tests.Add(comparison.Test switch
        {
            TestKind.OneSampleT => [TTests.OneSample(values, comparison.NullValue)],
            TestKind.FisherPooling => new[] { Correlations.Pool(values, [.. rows.Select(slice.ValueOf)]) },
            _ => [],
        });
    }

    public static void Correlate(Slice slice)
    {
        var against = slice.Comparison.Against;
        var readings = CompleteReadings(slice, [against]);
        slice.Use(readings);
        slice.ExpectIndependent(readings, "a mixed model suits them better");
        var x = Numbers(readings, against);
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
        slice.Result.Scatter = LinearModels.Scatter(against, x, slice.Layout.ValueName, y, line);
    }

    /// <summary>The readings that have every one of these columns and other measures.</summary>
    public static List<Reading> CompleteReadings(Slice slice, IReadOnlyList<string> variables)
    {
        var readings = slice.Readings([.. variables.Where(name => !slice.Layout.Measures.Contains(name))]);
        foreach (var measure in variables.Where(slice.Layout.Measures.Contains))
        {
            slice.LeaveOut(
                readings, reading => double.IsNaN(reading.Number(measure)), TestWarnings.MissingEntries, $"Values without '{measure}'");
        }

        return readings;
    }

    public static double[] Numbers(List<Reading> readings, string column)
    {
        double[] numbers = [.. readings.Select(reading => reading.Number(column))];
        var unreadable = Array.FindIndex(numbers, number => !double.IsFinite(number));
        if (unreadable >= 0)
        {
            throw new NotTestableException($"'{readings[unreadable][column]}' in '{column}' is not a number");
        }

        return numbers;
    }
}
