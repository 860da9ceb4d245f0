using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Statistics.Models;

/// <summary>A mixed model at given variance ratios.</summary>
/// <param name="upper">The Cholesky factor of <see cref="RemlCriterion"/>'s matrix, but for its last entry, which is still squared.</param>
internal sealed class RemlSolution(LeastSquares ols, double[][] upper, double logDeterminant)
{
    /// <summary>The residual variance that suits these ratios best.</summary>
    public double Variance => upper[^1][^1] / ols.ResidualDf;

    /// <summary>Minus twice the restricted log likelihood at that variance, but for a constant.</summary>
    public double ProfiledDeviance => logDeterminant + (ols.ResidualDf * Math.Log(upper[^1][^1] / ols.ResidualSum));

    /// <summary>The same with its constant, as lme4 prints it.</summary>
    public double Criterion => logDeterminant + ols.LogDeterminant + (ols.ResidualDf * (1 + Math.Log(2 * Math.PI * Variance)));

    /// <summary>Of the fixed coefficients, over the residual variance.</summary>
    public Matrix<double> Covariance => field ??= Root.TransposeAndMultiply(Root);

    public Vector<double> Coefficients => Root * Effects;

    /// <summary>Their squares are the sequential sums of squares of the fixed columns.</summary>
    public Vector<double> Effects =>
        (FixedFactor * CreateVector.Dense(ols.Effects[..ols.Rank])) + CreateVector.Dense(ols.Rank, row => upper[FixedAt + row][^1]);

    private int FixedAt => upper.Length - 1 - ols.Rank;

    private Matrix<double> FixedFactor =>
        CreateMatrix.Dense(ols.Rank, ols.Rank, (row, column) => column < row ? 0 : upper[FixedAt + row][FixedAt + column]);

    private Matrix<double> Root => field ??= ols.InverseR * FixedFactor.Inverse();

    /// <summary>The penalised least-squares solution, with -1 for the response.</summary>
    public double[] Modes()
    {
        var modes = new double[upper.Length];
        modes[^1] = -1;
        for (var place = modes.Length - 2; place >= 0; place--)
        {
            modes[place] = -TensorPrimitives.Dot<double>(upper[place].AsSpan(place + 1), modes.AsSpan(place + 1)) / upper[place][place];
        }

        return modes;
    }
}
