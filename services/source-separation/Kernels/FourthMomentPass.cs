using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.SourceSeparation.Kernels;

/// <summary>The fourth moments of the rows, for one pair of them at a time.</summary>
internal sealed unsafe class FourthMomentPass : IDisposable
{
    private readonly SampleBlocks _data;
    private readonly Sweep _sweep;
    private int _first;
    private int _second;

    public FourthMomentPass(SampleBlocks data, Machine machine)
    {
        _data = data;
        _sweep = new(data.BlockCount, ProductCount, machine, () => new Worker(this, BlockKernel<float>.Of(machine.Width)));
    }

    private int ProductCount => Tiles.Length(_data.Rows, _data.Rows);

    /// <summary>
    /// The means of z[first] z[second] z[row] z[column]. The order of the four does not matter, so only entries with
    /// second ≤ row ≤ column are computed.
    /// </summary>
    public Matrix<double> Run(int first, int second)
    {
        _first = first;
        _second = second;
        return Tiles.Unpack(_sweep.Run(), _data.Rows, _data.Rows, _data.PresentCount);
    }

    public void Dispose() => _sweep.Dispose();

    private sealed class Worker(FourthMomentPass pass, BlockKernel<float> kernel) : IBlockWorker
    {
        private readonly float[] _pair = new float[Block.Samples];
        private readonly AlignedBuffer<float> _tile = new(Block.TileRows * Block.Samples);
        private readonly AlignedBuffer<float> _sums = new((long)pass.ProductCount * kernel.Lanes);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(int block)
        {
            var values = pass._data.BlockAt(block);
            var rows = Block.PaddedRows(pass._data.Rows);
            TensorPrimitives.Multiply(Row(values, pass._first), Row(values, pass._second), _pair);
            for (var top = pass._second - (pass._second % Block.TileRows); top < rows; top += Block.TileRows)
            {
                for (var row = 0; row < Block.TileRows; row++)
                {
                    TensorPrimitives.Multiply(_pair, Row(values, top + row), Row(_tile.Start, row));
                }

                var diagonal = Tiles.Start(top, rows) + (top * Block.TileRows);
                kernel.Accumulate(_tile.Start, values + (top * Block.Samples), rows - top, _sums.Start + (diagonal * kernel.Lanes));
            }
        }

        public void Collect(Span<double> totals) => kernel.Collect(_sums.Start, totals);

        public void Dispose()
        {
            _tile.Dispose();
            _sums.Dispose();
        }

        private static Span<float> Row(float* values, int row) => new(values + (row * Block.Samples), Block.Samples);
    }
}
