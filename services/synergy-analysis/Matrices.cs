using System.Numerics.Tensors;
using Biomech.Numerics;

namespace Biomech.SynergyAnalysis;

/// <summary>Sums and means over matrices that are kept as arrays of rows.</summary>
internal static class Matrices
{
    /// <summary>Variance accounted for, uncentred: 1 - Σ(V - M)² / ΣV². It is negative for a model worse than zero.</summary>
    public static double Vaf(double[][] data, double[][] model) => 1 - (SquaredError(data, model) / SumOfSquares(data));

    /// <summary>The same about the grand mean.</summary>
    public static double R2(double[][] data, double[][] model)
    {
        var mean = data.Average(Enumerable.Average);
        return 1 - (SquaredError(data, model) / data.Sum(row => row.Sum(value => (value - mean) * (value - mean))));
    }

    public static double SumOfSquares(double[][] data) => data.Sum(row => TensorPrimitives.SumOfSquares<double>(row));

    public static double SquaredError(double[][] data, double[][] model) =>
        data.Zip(model, (row, modelled) => Math.Pow(TensorPrimitives.Distance<double>(row, modelled), 2)).Sum();

    /// <summary>All zero stays so.</summary>
    public static double[] UnitLength(double[] vector)
    {
        var length = Math.Max(Math.Sqrt(vector.Sum(value => value * value)), double.Epsilon);
        return Array.ConvertAll(vector, value => value / length);
    }

    public static double[] Mean(IReadOnlyList<double[]> rows)
    {
        var mean = new double[rows[0].Length];
        foreach (var row in rows)
        {
            TensorPrimitives.Add<double>(mean, row, mean);
        }

        TensorPrimitives.Divide(mean, rows.Count, mean);
        return mean;
    }

    public static double[][] Mean(IReadOnlyList<double[][]> matrices) =>
        [.. matrices[0].Select((_, row) => Mean([.. matrices.Select(matrix => matrix[row])]))];

    /// <summary>The matrices side by side.</summary>
    public static double[][] Join(IReadOnlyList<double[][]> matrices) =>
        [.. matrices[0].Select((_, row) => matrices.SelectMany(matrix => matrix[row]).ToArray())];

    /// <summary>Consecutive blocks of columns, as nearly equal as can be.</summary>
    public static List<double[][]> Split(double[][] matrix, int blocks) =>
    [
        .. Enumerable.Range(0, blocks).Select(block => Array.ConvertAll(matrix, row => row[Thumbnails.Stretch(row.Length, block, blocks)])),
    ];
}
