using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.SourceSeparation.Kernels;

/// <summary>Covariances and changes of basis. They run in double precision, because electrodes can be almost collinear.</summary>
internal static unsafe class LinearPasses
{
    /// <summary>The mean of x(t + lag) x(t)ᵀ.</summary>
    public static Matrix<double> Covariance(SampleBlocks data, Machine machine, int lag = 0)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(lag, Block.Samples);
        var totalCount = Tiles.Length(data.Rows, data.Rows);
        using var sweep = new Sweep(data.BlockCount, totalCount, machine, () => new CovarianceWorker(data, lag, machine.Width));
        return Tiles.Unpack(sweep.Run(), data.Rows, data.Rows, data.PresentCount);
    }

    /// <summary>Writes the matrix times the source to the target, which may be the source itself if it has rows enough.</summary>
    public static void Transform(Matrix<double> matrix, SampleBlocks source, SampleBlocks target, Machine machine)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(matrix.ColumnCount, source.Rows);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(matrix.RowCount, target.Rows);
        using var weights = new AlignedBuffer<double>(Tiles.Length(matrix.RowCount, matrix.ColumnCount));
        Tiles.Pack(matrix, weights);
        using var sweep = new Sweep(
            source.BlockCount, 0, machine, () => new TransformWorker(weights, matrix.RowCount, source, target, machine.Width));
        sweep.Run();
        target.Rows = matrix.RowCount;
    }

    private static void Widen(float* source, double* target, int count) =>
        TensorPrimitives.ConvertTruncating(new ReadOnlySpan<float>(source, count), new Span<double>(target, count));

    private sealed class CovarianceWorker : IBlockWorker
    {
        private readonly SampleBlocks _data;
        private readonly int _lag;
        private readonly int _rows;
        private readonly BlockKernel<double> _kernel;
        private readonly AlignedBuffer<double> _block;
        private readonly AlignedBuffer<double> _tile = new(Block.TileRows * Block.Samples);
        private readonly AlignedBuffer<double> _sums;

        public CovarianceWorker(SampleBlocks data, int lag, VectorWidth width)
        {
            _data = data;
            _lag = lag;
            _rows = Block.PaddedRows(data.Rows);
            _kernel = BlockKernel<double>.Of(width);
            _block = new(_rows * Block.Samples);
            _sums = new((long)_rows * _rows * _kernel.Lanes);
        }

        public void Add(int block)
        {
            Widen(_data.BlockAt(block), _block.Start, _rows * Block.Samples);
            for (var row = 0; row < _rows; row += Block.TileRows)
            {
                var tile = _lag == 0 ? _block.Start + (row * Block.Samples) : Advanced(block, row);
                _kernel.Accumulate(tile, _block.Start, _rows, _sums.Start + (Tiles.Start(row, _rows) * _kernel.Lanes));
            }
        }

        public void Collect(Span<double> totals) => _kernel.Collect(_sums.Start, totals);

        public void Dispose()
        {
            _block.Dispose();
            _tile.Dispose();
            _sums.Dispose();
        }

        private double* Advanced(int block, int firstRow)
        {
            for (var row = 0; row < Block.TileRows; row++)
            {
                var offset = (firstRow + row) * Block.Samples;
                var target = _tile.Start + (row * Block.Samples);
                Widen(_data.BlockAt(block) + offset + _lag, target, Block.Samples - _lag);
                if (block + 1 < _data.BlockCount)
                {
                    Widen(_data.BlockAt(block + 1) + offset, target + Block.Samples - _lag, _lag);
                }
                else
                {
                    new Span<double>(target + Block.Samples - _lag, _lag).Clear();
                }
            }

            return _tile.Start;
        }
    }

    private sealed class TransformWorker(
        AlignedBuffer<double> weights, int rows, SampleBlocks source, SampleBlocks target, VectorWidth width)
        : IBlockWorker
    {
        private const int TileLength = Block.TileRows * Block.Samples;

        private readonly BlockKernel<double> _kernel = BlockKernel<double>.Of(width);
        private readonly AlignedBuffer<double> _block = new(source.Rows * Block.Samples);
        private readonly AlignedBuffer<double> _tile = new(TileLength);

        public void Add(int block)
        {
            Widen(source.BlockAt(block), _block.Start, source.Rows * Block.Samples);
            for (var row = 0; row < rows; row += Block.TileRows)
            {
                _kernel.Project(weights.Start + Tiles.Start(row, source.Rows), _block.Start, source.Rows, _tile.Start);
                var narrow = new Span<float>(target.BlockAt(block) + (row * Block.Samples), TileLength);
                TensorPrimitives.ConvertTruncating<double, float>(_tile.Slice(0, TileLength), narrow);
            }
        }

        public void Collect(Span<double> totals)
        {
        }

        public void Dispose()
        {
            _block.Dispose();
            _tile.Dispose();
        }
    }
}
