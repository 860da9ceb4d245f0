namespace Biomech.Statistics.Models;

/// <summary>
/// How far one level's random effects are shrunk towards zero. With the term's root Λ and the level's cross-products A, let L be the
/// Cholesky factor of I + Λ'AΛ. The matrices are a few numbers each and there is one for every level at every step of a search, so
/// they are worked in place.
/// </summary>
internal sealed class Shrinkage(double[,] root)
{
    private readonly int _width = root.GetLength(0);
    private readonly double[,] _lower = new double[root.GetLength(0), root.GetLength(0)];

    /// <summary>L⁻¹Λ', for the level that was fitted last.</summary>
    public double[,] Weights { get; } = new double[root.GetLength(0), root.GetLength(0)];

    /// <summary>Returns the log determinant of I + Λ'AΛ.</summary>
    public double Fit(double[,] crossProducts)
    {
        var logDeterminant = 0.0;
        for (var row = 0; row < _width; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                var entry = Penalised(crossProducts, row, column);
                for (var earlier = 0; earlier < column; earlier++)
                {
                    entry -= _lower[row, earlier] * _lower[column, earlier];
                }

                _lower[row, column] = column == row ? Math.Sqrt(entry) : entry / _lower[column, column];
            }

            logDeterminant += 2 * Math.Log(_lower[row, row]);
            for (var column = 0; column < _width; column++)
            {
                var entry = root[column, row];
                for (var earlier = 0; earlier < row; earlier++)
                {
                    entry -= _lower[row, earlier] * Weights[earlier, column];
                }

                Weights[row, column] = entry / _lower[row, row];
            }
        }

        return logDeterminant;
    }

    /// <summary>A level's effects, from the cross-products of its columns with what the rest of the model leaves.</summary>
    public double[] Predict(double[,] crossProducts, double[] withResiduals)
    {
        Fit(crossProducts);
        int[] effects = [.. Enumerable.Range(0, _width)];
        var whitened = Array.ConvertAll(effects, row => effects.Sum(column => Weights[row, column] * withResiduals[column]));
        return Array.ConvertAll(effects, column => effects.Sum(row => Weights[row, column] * whitened[row]));
    }

    private double Penalised(double[,] crossProducts, int row, int column)
    {
        var entry = row == column ? 1.0 : 0;
        for (var left = row; left < _width; left++)
        {
            for (var right = column; right < _width; right++)
            {
                entry += root[left, row] * crossProducts[left, right] * root[right, column];
            }
        }

        return entry;
    }
}
