using System.Numerics.Tensors;
using Biomech.Contracts.V1;
using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Methods;

internal static class Descriptives
{
    /// <summary>Numbers this close, relative to their size, differ only by floating-point noise.</summary>
    public const double Noise = 1e-12;

    /// <param name="values">At least one.</param>
    public static SampleSummary Of(string name, IEnumerable<double> values, QuartileRule rule)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        var definition = rule == QuartileRule.R ? QuantileDefinition.R7 : QuantileDefinition.R6;
        return new SampleSummary
        {
            Name = name,
            N = sorted.Length,
            Mean = sorted.Mean(),
            Sd = sorted.StandardDeviation() is var sd && double.IsFinite(sd) ? sd : null,
            Median = SortedArrayStatistics.Median(sorted),
            Q1 = SortedArrayStatistics.QuantileCustom(sorted, 0.25, definition),
            Q3 = SortedArrayStatistics.QuantileCustom(sorted, 0.75, definition),
            Minimum = sorted[0],
            Maximum = sorted[^1],
        };
    }

    public static double Magnitude(ReadOnlySpan<double> values) => values.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(values));

    /// <param name="magnitude">Of the numbers that the values were computed from, where those were larger.</param>
    public static bool IsConstant(ReadOnlySpan<double> values, double magnitude = 0) =>
        values.IsEmpty || TensorPrimitives.Max(values) - TensorPrimitives.Min(values) <= Noise * Math.Max(magnitude, Magnitude(values));

    /// <summary>First minus second, and exactly zero where the two differ only by noise.</summary>
    public static double Difference(double first, double second) =>
        Math.Abs(first - second) <= Noise * Math.Max(Math.Abs(first), Math.Abs(second)) ? 0 : first - second;

    public static double[] Differences(double[] first, double[] second) => [.. first.Zip(second, Difference)];
}
