using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.SourceSeparation.Kernels;

/// <summary>Moves matrices to and from the kernels' order: four rows at a time, column after column.</summary>
internal static class Tiles
{
    public static int Length(int rows, int columns) => Block.PaddedRows(rows) * Block.PaddedRows(columns);

    /// <summary>Where the tile that begins with this row starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Start(int row, int columns) => row * Block.PaddedRows(columns);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pack<T>(Matrix<double> matrix, AlignedBuffer<T> packed) where T : unmanaged, INumber<T>
    {
        var rows = matrix.RowCount;
        var columns = matrix.ColumnCount;
        var values = matrix.AsColumnMajorArray();
        var target = packed.Slice(0, Length(rows, columns));
        for (var column = 0; column < columns; column++)
        {
            for (var row = 0; row < rows; row++)
            {
                target[IndexOf(row, column, columns)] = T.CreateTruncating(values[(column * rows) + row]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix<double> Unpack(ReadOnlySpan<double> packed, int rows, int columns, double divisor)
    {
        var values = new double[rows * columns];
        for (var column = 0; column < columns; column++)
        {
            for (var row = 0; row < rows; row++)
            {
                values[(column * rows) + row] = packed[IndexOf(row, column, columns)] / divisor;
            }
        }

        return Matrix<double>.Build.Dense(rows, columns, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IndexOf(int row, int column, int columns) =>
        Start(row - (row % Block.TileRows), columns) + (column * Block.TileRows) + (row % Block.TileRows);
}
