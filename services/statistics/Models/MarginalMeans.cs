using Biomech.Contracts.V1;
using Biomech.Statistics.Methods;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Statistics.Models;

/// <summary>
/// A model's means at given levels, as emmeans gives them (Searle, Speed and Milliken 1980): every level of the other factors weighs
/// the same, and each covariate is at its mean. The covariates must be linear.
/// </summary>
internal sealed class MarginalMeans
{
    private readonly ModelData _data;
    private readonly List<ModelColumn> _columns;
    private readonly LeastSquares _ols;
    private readonly MixedFit? _mixed;

    /// <param name="result">Gets the fit's variances and residuals.</param>
    public MarginalMeans(Formula formula, ModelData data, ComparisonResult result)
    {
        _data = data;
        _columns = ModelMatrix.Of(formula, data);
        _ols = ModelResults.Fit(_columns, data.Response);
        if (formula.Random.Count > 0)
        {
            var random = MixedModel.RandomEffectsOf(formula, data);
            _mixed = new MixedFit(_ols, random);
            MixedModel.ReportVariances(_mixed, random, result);
        }

        result.Residuals = ModelResults.Residuals(data.Response, _mixed?.Residuals() ?? _ols.Residuals, _mixed?.Sigma ?? OlsSigma);
    }

    private double OlsSigma => Math.Sqrt(_ols.ResidualSum / _ols.ResidualDf);

    /// <summary>The weight of each coefficient in the mean at these levels.</summary>
    public double[] Weights(IReadOnlyDictionary<string, string> levels)
    {
        double WeightOf(ColumnPart part)
        {
            var name = part.Variable.Name;
            if (!_data.Factors.TryGetValue(name, out var factor))
            {
                return _data.Numbers[name].Average();
            }

            if (!levels.TryGetValue(name, out var level))
            {
                return 1.0 / factor.Levels.Count;
            }

            return factor.Levels[part.Level] == level ? 1 : 0;
        }

        return [.. _columns.Select(column => column.Parts.Aggregate(1.0, (weight, part) => weight * WeightOf(part)))];
    }

    /// <summary>Null where the data do not determine it, as in an empty cell.</summary>
    public MeanDifference? Estimate(double[] weights)
    {
        if (!_ols.IsEstimable(weights))
        {
            return null;
        }

        var kept = CreateVector.DenseOfEnumerable(_ols.Kept.Select(column => weights[column]));
        if (_mixed is not null)
        {
            return _mixed.Contrast(kept);
        }

        var standardError = OlsSigma * _ols.InverseR.TransposeThisAndMultiply(kept).L2Norm();
        return new MeanDifference(kept * _ols.Coefficients, standardError, _ols.ResidualDf);
    }

    public MeanDifference? Difference(IReadOnlyDictionary<string, string> first, IReadOnlyDictionary<string, string> second) =>
        Estimate([.. Weights(first).Zip(Weights(second), (ofFirst, ofSecond) => ofFirst - ofSecond)]);
}
