using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Statistics.Methods;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Models;

internal static class LinearModels
{
    private const int PointsOfACurve = 40;

    /// <summary>Type III: what the fit loses when one term's sum-to-zero columns are taken out.</summary>
    public static void Anova(Formula formula, ModelData data, ComparisonResult result)
    {
        var columns = ModelMatrix.Of(formula, data, sumToZero: true);
        var fit = ModelResults.Fit(columns, data.Response);
        var n = data.Response.Length;
        var error = fit.ResidualSum / fit.ResidualDf;
        (double Sum, int Df) SumOfSquares(Term term)
        {
            var without = new LeastSquares([.. fit.Coordinates.Where((_, index) => columns[index].Term != term)], fit.Effects);
            return (without.ResidualSum, fit.Rank - without.Rank);
        }

        var sums = formula.Terms.ToDictionary(term => term, SumOfSquares);
        foreach (var term in formula.Terms)
        {
            if (sums[term].Df == 0)
            {
                result.Tests.Add(ModelResults.Determined(term, n));
            }
            else if (data.ErrorTerms.TryGetValue(term, out var against) && sums[against].Df > 0)
            {
                result.Tests.Add(ModelResults.AnovaRow(term, $"ANOVA, type III, against {against.Name}", n, sums[term], sums[against]));
            }
            else
            {
                result.Tests.Add(ModelResults.AnovaRow(term, "ANOVA, type III", n, sums[term], (fit.ResidualSum, fit.ResidualDf)));
            }
        }

        if (fit.Rank < columns.Count)
        {
            result.Warn(
                TestWarnings.EmptyCells,
                "Cells are empty or terms repeat one another, so some terms are tested only in part, with fewer degrees of freedom.");
        }

        result.Residuals = ModelResults.Residuals(data.Response, fit.Residuals, Math.Sqrt(error));
    }

    /// <summary>The F test of the whole model, followed by each coefficient.</summary>
    public static void Regression(Formula formula, ModelData data, ComparisonResult result)
    {
        var columns = ModelMatrix.Of(formula, data);
        var fit = ModelResults.Fit(columns, data.Response);
        var only = formula is { HasIntercept: true, Terms: [{ Variables: [{ IsLogged: false } variable] }] }
            && data.Numbers.ContainsKey(variable.Name) ? variable : null;
        NotTestableException.ThrowIf(
            only is not null && fit.Rank < columns.Count,
            $"degree {only?.Degree} needs more than {only?.Degree} clearly distinct values of '{only?.Name}'");

        var n = data.Response.Length;

        // As in R, a model without an intercept is set against zero, and not against the mean.
        var intercepts = formula.HasIntercept ? 1 : 0;
        var df = fit.Rank - intercepts;
        var error = fit.ResidualSum / fit.ResidualDf;
        NotTestableException.ThrowIf(df == 0, "no predictor varies enough");
        var explained = fit.Effects.Skip(intercepts).Sum(effect => effect * effect);
        var rSquared = explained / (explained + fit.ResidualSum);
        var adjusted = AdjustedRSquared(rSquared, n + 1 - intercepts, df);
        result.Tests.Add(ModelResults.FTest("model", "least squares", n, (explained / df / error, df, fit.ResidualDf), "R squared")
            .With(("r_squared", rSquared), ("adjusted_r_squared", adjusted), ("sigma", Math.Sqrt(error))));

        var coefficients = fit.Coefficients;
        ModelResults.AddCoefficients(result, columns, fit.Kept, place => ModelResults.Coefficient(
            "least squares", new(coefficients[place], Math.Sqrt(error) * fit.InverseR.Row(place).L2Norm(), fit.ResidualDf)));
        result.Residuals = ModelResults.Residuals(data.Response, fit.Residuals, Math.Sqrt(error));
        if (only is not null && !formula.IsResponseLogged)
        {
            result.Scatter = Scatter(only.Name, data.Numbers[only.Name], formula.Response, data.Response, coefficients.ToArray());
        }
    }

    public static double AdjustedRSquared(double rSquared, int n, int predictors) => 1 - ((1 - rSquared) * (n - 1) / (n - predictors - 1));

    /// <param name="polynomial">Its coefficients from the constant up; none for no line.</param>
    public static Scatter Scatter(string xName, double[] x, string yName, double[] y, double[] polynomial)
    {
        var along = polynomial.Length switch
        {
            0 => [],
            2 => Generate.LinearSpaced(2, x.Minimum(), x.Maximum()),
            _ => Generate.LinearSpaced(PointsOfACurve, x.Minimum(), x.Maximum()),
        };
        return new Scatter
        {
            XName = xName,
            YName = yName,
            X = { x },
            Y = { y },
            LineX = { along },
            LineY = { along.Select(at => Polynomial.Evaluate(at, polynomial)) },
        };
    }
}
