using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Statistics.Models;

/// <summary>
/// A QR fit that sets aside each column which the earlier ones already explain, as R's <c>lm</c> does and MathNet's QR cannot.
/// Gram-Schmidt is applied twice, which makes it as accurate as Householder's method.
/// </summary>
internal sealed class LeastSquares
{
    // A column of which less than this share is left, after the earlier ones, is rounding error.
    public const double Aliased = 1e-9;

    public LeastSquares(IReadOnlyList<double[]> columns, double[] response)
    {
        foreach (var (index, column) in columns.Index())
        {
            var (coordinates, rest) = Project(column, columns.Count);
            var length = TensorPrimitives.Norm<double>(rest);
            if (length > Aliased * TensorPrimitives.Norm<double>(column))
            {
                TensorPrimitives.Divide(rest, length, rest);
                coordinates[Rank] = length;
                Basis.Add(rest);
                Kept.Add(index);
            }

            Coordinates.Add(coordinates);
        }

        (Effects, Residuals) = Project(response, columns.Count);
        ResidualSum = TensorPrimitives.SumOfSquares<double>(Residuals);
    }

    /// <summary>Q: orthonormal, one for each kept column.</summary>
    public List<double[]> Basis { get; } = [];

    public List<int> Kept { get; } = [];

    /// <summary>Every column in that basis, kept or not, padded with zeros.</summary>
    public List<double[]> Coordinates { get; } = [];

    /// <summary>The response in that basis, padded likewise.</summary>
    public double[] Effects { get; }

    public double[] Residuals { get; }

    public double ResidualSum { get; }

    public int Rank => Basis.Count;

    public int ResidualDf => Residuals.Length - Rank;

    /// <summary>Takes coordinates in the basis to coefficients of the kept columns.</summary>
    public Matrix<double> InverseR =>
        field ??= Matrix<double>.Build.Dense(Rank, Rank, (row, column) => Coordinates[Kept[column]][row]).Inverse();

    /// <summary>Of the kept columns.</summary>
    public Vector<double> Coefficients => InverseR * Vector<double>.Build.Dense(Effects[..Rank]);

    /// <summary>Of the kept columns' cross-product matrix.</summary>
    public double LogDeterminant => 2 * Kept.Select((column, place) => Math.Log(Coordinates[column][place])).Sum();

    /// <summary>Whether the data determine this weighted sum of all columns' coefficients, whichever columns were set aside.</summary>
    public bool IsEstimable(double[] weights)
    {
        var inBasis = InverseR.TransposeThisAndMultiply(CreateVector.DenseOfEnumerable(Kept.Select(column => weights[column]))).ToArray();
        var tolerance = Math.Sqrt(Aliased) * Math.Max(1, TensorPrimitives.Norm<double>(weights));
        return Coordinates.Index().All(column =>
            Math.Abs(TensorPrimitives.Dot<double>(inBasis, column.Item.AsSpan(0, Rank)) - weights[column.Index]) <= tolerance);
    }

    /// <summary>Values in the basis, padded to this width, and what the basis leaves of them.</summary>
    public (double[] Coordinates, double[] Remainder) Project(double[] values, int width)
    {
        var coordinates = new double[width];
        var rest = values.ToArray();
        for (var pass = 0; pass < 2; pass++)
        {
            for (var place = 0; place < Rank; place++)
            {
                var along = TensorPrimitives.Dot<double>(Basis[place], rest);
                TensorPrimitives.MultiplyAdd(Basis[place], -along, rest, rest);
                coordinates[place] += along;
            }
        }

        return (coordinates, rest);
    }
}
