using System.Numerics.Tensors;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Statistics.Methods;

namespace Biomech.Statistics.Models;

/// <summary>The parts of a result that all models share.</summary>
internal static class ModelResults
{
    private const int MostResiduals = 1000;

    /// <summary>The least-squares fit, provided that it leaves something to test against.</summary>
    public static LeastSquares Fit(IReadOnlyList<ModelColumn> columns, double[] response)
    {
        NotTestableException.ThrowIf(Descriptives.IsConstant(response), "the response is constant");
        var fit = new LeastSquares([.. columns.Select(column => column.Values)], response);
        NotTestableException.ThrowIf(fit.ResidualDf < 1, $"{response.Length} values are too few for {columns.Count} coefficients");
        NotTestableException.ThrowIf(
            Math.Sqrt(fit.ResidualSum) <= Descriptives.Noise * TensorPrimitives.Norm<double>(response),
            "the model fits the values exactly");
        return fit;
    }

    /// <summary>A row for every column: its test, or why it has none.</summary>
    /// <param name="test">By position among the kept columns.</param>
    public static void AddCoefficients(
        ComparisonResult result, IReadOnlyList<ModelColumn> columns, List<int> kept, Func<int, TestResult> test)
    {
        foreach (var (index, column) in columns.Index())
        {
            var row = kept.IndexOf(index) is >= 0 and var place
                ? test(place)
                : new() { NotTestable = "the other terms already determine it" };
            row.Term = column.Name;
            row.IsFollowUp = true;
            row.N = column.Values.Length;
            if (column.Values.All(value => value is 0 or 1))
            {
                row.With(("rows", TensorPrimitives.Sum<double>(column.Values)));
            }

            result.Tests.Add(row);
        }

        if (kept.Count < columns.Count)
        {
            result.Warn(TestWarnings.AliasedTerms,
                $"{columns.Count - kept.Count} coefficients cannot be estimated: cells are empty, or terms repeat one another.");
        }
    }

    public static TestResult Coefficient(string method, MeanDifference estimate) => new TestResult
    {
        Method = method,
        StatisticName = "t",
        Statistic = estimate.T,
        Df = estimate.Df,
        P = estimate.P,
        Estimate = estimate.Interval("coefficient"),
    }.With(("se", estimate.StandardError));

    public static TestResult Determined(Term term, int n) =>
        new() { Term = term.Name, N = n, NotTestable = "the other terms already determine it" };

    public static TestResult AnovaRow(Term term, string method, int n, (double Sum, int Df) effect, (double Sum, int Df) error)
    {
        // What is left of an exact fit is rounding error, which would make any effect certain.
        if (error.Df == 0 || error.Sum <= Descriptives.Noise * Descriptives.Noise * effect.Sum || error.Sum == 0)
        {
            return new TestResult { Term = term.Name, N = n, NotTestable = "nothing is left to test it against" };
        }

        var f = effect.Sum / effect.Df / (error.Sum / error.Df);
        return FTest(term.Name, method, n, (f, effect.Df, error.Df), "partial eta squared")
            .With(("sum_sq", effect.Sum), ("error_sum_sq", error.Sum));
    }

    /// <param name="effect">The name of the share of variance that the F implies.</param>
    public static TestResult FTest(string term, string method, int n, (double F, double Df, double DfDenominator) test, string effect)
    {
        var (f, df, denominator) = test;
        var (low, high) = Noncentral.OfF(f, df, denominator);
        double Share(double noncentrality) => noncentrality / (noncentrality + df + denominator + 1);
        return new TestResult
        {
            Term = term,
            N = n,
            Method = method,
            StatisticName = "F",
            Statistic = f,
            Df = df,
            DfDenominator = denominator,
            P = Tails.UpperF(f, df, denominator),
            Effect = Estimate.Of(effect, df * f / ((df * f) + denominator), Share(low), Share(high)),
        };
    }

    public static Scatter Residuals(double[] response, double[] residuals, double sigma)
    {
        var count = Math.Min(response.Length, MostResiduals);
        var shown = Enumerable.Range(0, count).Select(index => (int)((long)index * response.Length / count)).ToList();
        return new Scatter
        {
            XName = "Fitted value",
            YName = "Standardised residual",
            X = { shown.Select(row => response[row] - residuals[row]) },
            Y = { shown.Select(row => residuals[row] / sigma) },
        };
    }
}
