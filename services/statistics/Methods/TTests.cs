using Biomech.Contracts.V1;
using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Methods;

/// <summary>A mean or a difference of means, with what a t-test needs.</summary>
internal readonly record struct MeanDifference(double Value, double StandardError, double Df)
{
    public double T => Value / StandardError;

    public double P => Tails.TwoSidedT(T, Df);

    public static MeanDifference OfMean(double[] values) =>
        new(values.Mean(), Math.Sqrt(values.Variance() / values.Length), values.Length - 1);

    public static MeanDifference Welch(double[] first, double[] second)
    {
        var ofFirst = first.Variance() / first.Length;
        var ofSecond = second.Variance() / second.Length;
        var share = ofFirst / (ofFirst + ofSecond);
        var df = 1 / ((share * share / (first.Length - 1)) + ((1 - share) * (1 - share) / (second.Length - 1)));
        return new(first.Mean() - second.Mean(), Math.Sqrt(ofFirst + ofSecond), df);
    }

    public static MeanDifference Student(double[] first, double[] second)
    {
        var df = first.Length + second.Length - 2;
        var variance = (((first.Length - 1) * first.Variance()) + ((second.Length - 1) * second.Variance())) / df;
        return new(first.Mean() - second.Mean(), Math.Sqrt(variance * ((1.0 / first.Length) + (1.0 / second.Length))), df);
    }

    public Estimate? Interval(string name) =>
        StandardError > 0 ? Tails.Interval(name, Value, StandardError, Df) : Estimate.Of(name, Value);
}

internal static class TTests
{
    public static TestResult OneSample(double[] values, double nullValue)
    {
        NotTestableException.ThrowIf(values.Length < 2, $"it takes at least 2 values, not {values.Length}");
        NotTestableException.ThrowIf(Descriptives.IsConstant(values), "all values are equal");
        var mean = MeanDifference.OfMean(values);
        mean = mean with { Value = mean.Value - nullValue };
        return Result("one-sample t", values.Length, mean, Standardised("Cohen's d", mean, 1.0 / values.Length));
    }

    public static TestResult Paired(double[] first, double[] second)
    {
        NotTestableException.ThrowIf(first.Length < 2, $"it takes at least 2 complete pairs, not {first.Length}");
        var differences = Descriptives.Differences(first, second);
        NotTestableException.ThrowIf(
            Descriptives.IsConstant(differences, Descriptives.Magnitude(first)),
            $"all {first.Length} differences are {(differences[0] == 0 ? "zero" : "equal")}");
        var mean = MeanDifference.OfMean(differences);
        return Result("paired t", first.Length, mean, Standardised("Cohen's dz", mean, 1.0 / first.Length));
    }

    /// <summary>Either form's effect is the difference over the pooled standard deviation.</summary>
    public static TestResult Unpaired(double[] first, double[] second, bool equalVariances)
    {
        NotTestableException.ThrowIf(
            Math.Min(first.Length, second.Length) < 2, $"each group needs 2 values, and they have {first.Length} and {second.Length}");
        NotTestableException.ThrowIf(Descriptives.IsConstant(first) && Descriptives.IsConstant(second), "neither group's values vary");
        var pooled = MeanDifference.Student(first, second);
        return Result(
            equalVariances ? "Student's t" : "Welch's t",
            first.Length + second.Length,
            equalVariances ? pooled : MeanDifference.Welch(first, second),
            Standardised("Cohen's d", pooled, (1.0 / first.Length) + (1.0 / second.Length)));
    }

    /// <param name="varianceShare">The squared standard error over the variance of one value.</param>
    private static Estimate? Standardised(string name, MeanDifference mean, double varianceShare)
    {
        var scale = Math.Sqrt(varianceShare);
        var (low, high) = Noncentral.OfT(mean.T, mean.Df);
        return Estimate.Of(name, mean.T * scale, low * scale, high * scale);
    }

    private static TestResult Result(string method, int n, MeanDifference mean, Estimate? effect) => new TestResult
    {
        N = n,
        Method = method,
        StatisticName = "t",
        Statistic = mean.T,
        Df = mean.Df,
        P = mean.P,
        Estimate = mean.Interval("mean difference"),
        Effect = effect,
    }.With(("se", mean.StandardError));
}
