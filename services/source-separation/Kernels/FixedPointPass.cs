using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.SourceSeparation.Kernels;

/// <summary>
/// The whole cost of a FastICA iteration. Projection, nonlinearity and accumulation are fused on four components of one block,
/// so the components never leave the first-level cache and the data is read from memory once.
/// </summary>
internal sealed unsafe class FixedPointPass : IDisposable
{
    private readonly SampleBlocks _data;
    private readonly int _components;
    private readonly Nonlinearity _nonlinearity;
    private readonly AlignedBuffer<float> _weights;
    private readonly Sweep _sweep;
    private int _rowsInUse;
    private int _blockStride;

    public FixedPointPass(SampleBlocks data, int components, Nonlinearity nonlinearity, Machine machine)
    {
        _data = data;
        _components = components;
        _nonlinearity = nonlinearity;
        _weights = new(ProductCount);
        _sweep = new(data.BlockCount, ProductCount + components, machine, () => new Worker(this, BlockKernel<float>.Of(machine.Width)));
    }

    private int ProductCount => Tiles.Length(_components, _data.Rows);

    /// <summary>For each row w of the weights, the means of g(wᵀz) zᵀ and of g'(wᵀz). Fewer rows cost less.</summary>
    /// <param name="blockStride">Above 1, the means are estimated from only every so many blocks.</param>
    public (Matrix<double> Products, double[] Slopes) Run(Matrix<double> weights, int blockStride = 1)
    {
        _rowsInUse = weights.RowCount;
        _blockStride = blockStride;
        Tiles.Pack(weights, _weights);
        var totals = _sweep.Run();
        var (present, zeros) = _data.CountsInEvery(blockStride);
        var ofZeros = zeros * _nonlinearity.SlopeAtZero;
        var slopes = Array.ConvertAll(totals[ProductCount..(ProductCount + _rowsInUse)], sum => (sum - ofZeros) / present);
        return (Tiles.Unpack(totals, _rowsInUse, _data.Rows, present), slopes);
    }

    public void Dispose()
    {
        _sweep.Dispose();
        _weights.Dispose();
    }

    private sealed class Worker(FixedPointPass pass, BlockKernel<float> kernel) : IBlockWorker
    {
        private readonly AlignedBuffer<float> _tile = new(Block.TileRows * Block.Samples);
        private readonly AlignedBuffer<float> _sums = new((long)pass.ProductCount * kernel.Lanes);
        private readonly double[] _slopes = new double[pass._components];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(int block)
        {
            if (block % pass._blockStride != 0)
            {
                return;
            }

            var values = pass._data.BlockAt(block);
            var rows = pass._data.Rows;
            var lanes = kernel.Lanes;
            for (var first = 0; first < pass._rowsInUse; first += Block.TileRows)
            {
                kernel.Project(pass._weights.Start + Tiles.Start(first, rows), values, rows, _tile.Start);
                for (var row = 0; row < Math.Min(Block.TileRows, pass._rowsInUse - first); row++)
                {
                    _slopes[first + row] += pass._nonlinearity.Apply(_tile.Start + (row * Block.Samples));
                }

                kernel.Accumulate(_tile.Start, values, Block.PaddedRows(rows), _sums.Start + (Tiles.Start(first, rows) * lanes));
            }
        }

        public void Collect(Span<double> totals)
        {
            kernel.Collect(_sums.Start, totals[..pass.ProductCount]);
            _slopes.CopyTo(totals[pass.ProductCount..]);
            Array.Clear(_slopes);
        }

        public void Dispose()
        {
            _tile.Dispose();
            _sums.Dispose();
        }
    }
}
