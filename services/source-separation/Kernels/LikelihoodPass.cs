using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Biomech.Contracts.V1;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.SourceSeparation.Kernels;

/// <summary>Means over the components y = W z.</summary>
/// <param name="LogCosh">Of log cosh yᵢ.</param>
/// <param name="FourthPowers">Of yᵢ⁴.</param>
/// <param name="Slopes">Of tanh' yᵢ.</param>
/// <param name="Scores">Of tanh(yᵢ) yⱼ.</param>
/// <param name="Curvatures">Of tanh'(yᵢ) yⱼ².</param>
internal sealed record ComponentMeans(
    double[] LogCosh, double[] FourthPowers, double[] Slopes, Matrix<double> Scores, Matrix<double> Curvatures);

/// <summary>The log cosh contrast of a set of components and, on request, the derivatives that Picard needs.</summary>
internal sealed unsafe class LikelihoodPass : IDisposable
{
    // The sums of each component lie in this order, after the two matrices of products.
    private const int LogCoshSums = 0;
    private const int FourthPowerSums = 1;
    private const int SlopeSums = 2;
    private const int SumsPerComponent = 3;

    private readonly SampleBlocks _data;
    private readonly bool _withDerivatives;
    private readonly AlignedBuffer<float> _weights;
    private readonly Sweep _sweep;

    public LikelihoodPass(SampleBlocks data, bool withDerivatives, Machine machine)
    {
        _data = data;
        _withDerivatives = withDerivatives;
        _weights = new(ProductCount);
        _sweep = new(data.BlockCount, (2 * ProductCount) + (SumsPerComponent * data.Rows), machine, () => new Worker(this, machine.Width));
    }

    private int ProductCount => Tiles.Length(_data.Rows, _data.Rows);

    public ComponentMeans Run(Matrix<double> weights)
    {
        Tiles.Pack(weights, _weights);
        var totals = _sweep.Run();
        var rows = _data.Rows;
        var count = _data.PresentCount;
        double[] Means(int kind, double ofZeros) =>
            [.. totals.Skip((2 * ProductCount) + (kind * rows)).Take(rows).Select(sum => (sum - ofZeros) / count)];

        return new(
            Means(LogCoshSums, ofZeros: 0),
            Means(FourthPowerSums, ofZeros: 0),
            Means(SlopeSums, ofZeros: _data.ZeroCount),
            Tiles.Unpack(totals, rows, rows, count),
            Tiles.Unpack(totals.AsSpan(ProductCount), rows, rows, count));
    }

    public void Dispose()
    {
        _sweep.Dispose();
        _weights.Dispose();
    }

    private sealed class Worker : IBlockWorker
    {
        private const int TileLength = Block.TileRows * Block.Samples;

        private readonly LikelihoodPass _pass;
        private readonly int _rows;
        private readonly BlockKernel<float> _kernel;
        private readonly Nonlinearity _tanh;
        private readonly AlignedBuffer<float> _components;
        private readonly AlignedBuffer<float> _squares;
        private readonly AlignedBuffer<float> _tile = new(TileLength);
        private readonly AlignedBuffer<float> _products;
        private readonly double[] _sums;

        public Worker(LikelihoodPass pass, VectorWidth width)
        {
            _pass = pass;
            _rows = pass._data.Rows;
            _kernel = BlockKernel<float>.Of(width);
            _tanh = Nonlinearity.Of(SeparationContrast.Tanh, width);
            _components = new(Block.PaddedRows(_rows) * Block.Samples);
            _squares = new(Block.PaddedRows(_rows) * Block.Samples);
            _products = new(2L * pass.ProductCount * _kernel.Lanes);
            _sums = new double[SumsPerComponent * _rows];
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(int block)
        {
            for (var first = 0; first < _rows; first += Block.TileRows)
            {
                var target = _components.Start + (first * Block.Samples);
                _kernel.Project(_pass._weights.Start + Tiles.Start(first, _rows), _pass._data.BlockAt(block), _rows, target);
            }

            for (var row = 0; row < _rows; row++)
            {
                var (logCosh, fourthPowers) =
                    _tanh.Measure(_components.Start + (row * Block.Samples), _squares.Start + (row * Block.Samples));
                _sums[(LogCoshSums * _rows) + row] += logCosh;
                _sums[(FourthPowerSums * _rows) + row] += fourthPowers;
            }

            for (var first = 0; _pass._withDerivatives && first < _rows; first += Block.TileRows)
            {
                AddDerivatives(first);
            }
        }

        public void Collect(Span<double> totals)
        {
            _kernel.Collect(_products.Start, totals[..^_sums.Length]);
            _sums.CopyTo(totals[^_sums.Length..]);
            Array.Clear(_sums);
        }

        public void Dispose()
        {
            _components.Dispose();
            _squares.Dispose();
            _tile.Dispose();
            _products.Dispose();
        }

        private void AddDerivatives(int first)
        {
            var tile = _tile.Slice(0, TileLength);
            _components.Slice(first * Block.Samples, TileLength).CopyTo(tile);
            for (var row = 0; row < Math.Min(Block.TileRows, _rows - first); row++)
            {
                _sums[(SlopeSums * _rows) + first + row] += _tanh.Apply(_tile.Start + (row * Block.Samples));
            }

            var scores = _products.Start + (Tiles.Start(first, _rows) * _kernel.Lanes);
            _kernel.Accumulate(_tile.Start, _components.Start, Block.PaddedRows(_rows), scores);
            TensorPrimitives.Multiply(tile, tile, tile);
            TensorPrimitives.Subtract(1, tile, tile);
            _kernel.Accumulate(_tile.Start, _squares.Start, Block.PaddedRows(_rows), scores + (_pass.ProductCount * _kernel.Lanes));
        }
    }
}
