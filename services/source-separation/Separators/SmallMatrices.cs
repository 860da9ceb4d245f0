using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Simd = System.Numerics.Vector<double>;

namespace Biomech.SourceSeparation.Separators;

/// <summary>The algebra between two passes over the data, during which the other threads wait.</summary>
internal static class SmallMatrices
{
    // With eigenvalues further apart than this, only about five of a double's digits are left.
    private const double MinEigenvalueRatio = 1e-11;

    /// <summary>The matrix product, vectorised and on the calling thread, which Math.NET's managed one is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix<double> Times(this Matrix<double> left, Matrix<double> right)
    {
        var rows = left.RowCount;
        var inner = left.ColumnCount;
        var leftColumns = left.AsColumnMajorArray();
        var factors = right.AsColumnMajorArray();
        var product = new double[rows * right.ColumnCount];
        for (var column = 0; column < right.ColumnCount; column++)
        {
            for (var term = 0; term < inner; term++)
            {
                AddScaled(product.AsSpan(column * rows, rows), leftColumns.AsSpan(term * rows, rows), factors[(column * inner) + term]);
            }
        }

        return Matrix<double>.Build.Dense(rows, right.ColumnCount, product);
    }

    /// <summary>The nearest matrix with orthonormal rows, (W Wᵀ)^(-1/2) W.</summary>
    public static Matrix<double> Orthonormalised(this Matrix<double> matrix)
    {
        var decomposition = matrix.Times(matrix.Transpose()).Evd(Symmetricity.Symmetric);
        var values = decomposition.EigenValues;

        // Squaring the matrix has squared its condition number. When that leaves too few digits, take the slower way.
        if (!(values[0].Real > MinEigenvalueRatio * values[^1].Real))
        {
            var singular = matrix.Svd();
            return singular.U.Times(singular.VT);
        }

        var scaled = decomposition.EigenVectors.Clone();
        for (var column = 0; column < values.Count; column++)
        {
            var vector = scaled.AsColumnMajorArray().AsSpan(column * values.Count, values.Count);
            TensorPrimitives.Divide(vector, Math.Sqrt(values[column].Real), vector);
        }

        return scaled.Times(decomposition.EigenVectors.Transpose()).Times(matrix);
    }

    /// <summary>The inner product of each row with the same row of the other matrix.</summary>
    public static double[] RowProducts(this Matrix<double> left, Matrix<double> right)
    {
        var products = new double[left.RowCount];
        for (var start = 0; start < left.RowCount * left.ColumnCount; start += left.RowCount)
        {
            TensorPrimitives.MultiplyAdd<double>(
                left.AsColumnMajorArray().AsSpan(start, products.Length),
                right.AsColumnMajorArray().AsSpan(start, products.Length),
                products,
                products);
        }

        return products;
    }

    /// <summary>Subtracts a multiple of each row of the other matrix from the same row of this one.</summary>
    public static void SubtractRowsInPlace(this Matrix<double> matrix, double[] factors, Matrix<double> other)
    {
        var negated = Array.ConvertAll(factors, factor => -factor);
        for (var start = 0; start < matrix.RowCount * matrix.ColumnCount; start += matrix.RowCount)
        {
            var column = matrix.AsColumnMajorArray().AsSpan(start, factors.Length);
            TensorPrimitives.MultiplyAdd<double>(other.AsColumnMajorArray().AsSpan(start, factors.Length), negated, column, column);
        }
    }

    public static Matrix<double> RandomRotation(int size, Random random) =>
        Matrix<double>.Build.Dense(size, size, (_, _) => Normal.Sample(random, 0, 1)).Orthonormalised();

    // On columns this short, a call to TensorPrimitives costs more than its arithmetic.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        var targets = MemoryMarshal.Cast<double, Simd>(target);
        var sources = MemoryMarshal.Cast<double, Simd>(source);
        for (var index = 0; index < targets.Length; index++)
        {
            targets[index] += factor * sources[index];
        }

        for (var index = targets.Length * Simd.Count; index < target.Length; index++)
        {
            target[index] += factor * source[index];
        }
    }
}
