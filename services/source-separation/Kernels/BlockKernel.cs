using System.Numerics;
using System.Runtime.CompilerServices;

namespace Biomech.SourceSeparation.Kernels;

/// <summary>The shape of the work: blocks of samples that stay in cache, taken four rows at a time.</summary>
internal static class Block
{
    public const int Samples = 256;
    public const int TileRows = 4;

    public static int PaddedRows(int rows) => (rows + TileRows - 1) / TileRows * TileRows;
}

/// <summary>
/// The two matrix products that every separator is made of, on one block whose rows are <see cref="Block.Samples"/> long.
/// </summary>
internal abstract unsafe class BlockKernel<T> where T : unmanaged, INumber<T>
{
    /// <summary>How many partial sums <see cref="Accumulate"/> keeps for each inner product.</summary>
    public abstract int Lanes { get; }

    public static BlockKernel<T> Of(VectorWidth width) => width switch
    {
        VectorWidth.Bits512 => new BlockKernel<Lanes512<T>, T>(),
        VectorWidth.Bits256 => new BlockKernel<Lanes256<T>, T>(),
        _ => new BlockKernel<Lanes128<T>, T>(),
    };

    /// <summary>Writes four weighted sums of the block's rows. The weights come four for each row.</summary>
    public abstract void Project(T* weights, T* block, int rows, T* tile);

    /// <summary>Adds the inner products of a tile's four rows with a block's rows to partial sums, which come four for each row.</summary>
    public abstract void Accumulate(T* tile, T* block, int paddedRows, T* partialSums);

    /// <summary>Adds up each set of partial sums, and clears it.</summary>
    public abstract void Collect(T* partialSums, Span<double> totals);
}

internal sealed unsafe class BlockKernel<TLanes, T> : BlockKernel<T>
    where TLanes : struct, ILanes<TLanes, T>
    where T : unmanaged, INumber<T>
{
    public override int Lanes => TLanes.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Project(T* weights, T* block, int rows, T* tile)
    {
        for (var sample = 0; sample < Block.Samples; sample += (TLanes.HasManyRegisters ? 4 : 2) * TLanes.Count)
        {
            Column first = default, second = default, third = default, fourth = default;
            var values = block + sample;
            for (T* weight = weights, end = weights + (rows * Block.TileRows); weight < end; weight += Block.TileRows)
            {
                var factors = Column.Broadcast(weight);
                first.Add(factors, TLanes.Load(values));
                second.Add(factors, TLanes.Load(values + TLanes.Count));
                if (TLanes.HasManyRegisters)
                {
                    third.Add(factors, TLanes.Load(values + (2 * TLanes.Count)));
                    fourth.Add(factors, TLanes.Load(values + (3 * TLanes.Count)));
                }

                values += Block.Samples;
            }

            first.Store(tile + sample, Block.Samples);
            second.Store(tile + sample + TLanes.Count, Block.Samples);
            if (TLanes.HasManyRegisters)
            {
                third.Store(tile + sample + (2 * TLanes.Count), Block.Samples);
                fourth.Store(tile + sample + (3 * TLanes.Count), Block.Samples);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Accumulate(T* tile, T* block, int paddedRows, T* partialSums)
    {
        for (var row = 0; row < paddedRows; row += TLanes.HasManyRegisters ? 4 : 2)
        {
            Column first = default, second = default, third = default, fourth = default;
            var values = block + (row * Block.Samples);
            for (T* left = tile, end = tile + Block.Samples; left < end; left += TLanes.Count)
            {
                var factors = Column.Load(left, Block.Samples);
                first.Add(factors, TLanes.Load(values));
                second.Add(factors, TLanes.Load(values + Block.Samples));
                if (TLanes.HasManyRegisters)
                {
                    third.Add(factors, TLanes.Load(values + (2 * Block.Samples)));
                    fourth.Add(factors, TLanes.Load(values + (3 * Block.Samples)));
                }

                values += TLanes.Count;
            }

            var sums = partialSums + (row * Block.TileRows * TLanes.Count);
            first.AddTo(sums);
            second.AddTo(sums + (Block.TileRows * TLanes.Count));
            if (TLanes.HasManyRegisters)
            {
                third.AddTo(sums + (2 * Block.TileRows * TLanes.Count));
                fourth.AddTo(sums + (3 * Block.TileRows * TLanes.Count));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Collect(T* partialSums, Span<double> totals)
    {
        foreach (ref var total in totals)
        {
            total = double.CreateTruncating(TLanes.Load(partialSums).Sum());
            default(TLanes).Store(partialSums);
            partialSums += TLanes.Count;
        }
    }

    /// <summary>One vector for each row of a tile, which the compiler keeps in four registers.</summary>
    private struct Column
    {
        private TLanes _a, _b, _c, _d;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Column Broadcast(T* values) => new()
        {
            _a = TLanes.Broadcast(values[0]),
            _b = TLanes.Broadcast(values[1]),
            _c = TLanes.Broadcast(values[2]),
            _d = TLanes.Broadcast(values[3]),
        };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Column Load(T* source, int stride) => new()
        {
            _a = TLanes.Load(source),
            _b = TLanes.Load(source + stride),
            _c = TLanes.Load(source + (2 * stride)),
            _d = TLanes.Load(source + (3 * stride)),
        };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in Column factors, TLanes values)
        {
            _a = TLanes.MultiplyAdd(factors._a, values, _a);
            _b = TLanes.MultiplyAdd(factors._b, values, _b);
            _c = TLanes.MultiplyAdd(factors._c, values, _c);
            _d = TLanes.MultiplyAdd(factors._d, values, _d);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(T* target, int stride)
        {
            _a.Store(target);
            _b.Store(target + stride);
            _c.Store(target + (2 * stride));
            _d.Store(target + (3 * stride));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddTo(T* sums)
        {
            (TLanes.Load(sums) + _a).Store(sums);
            (TLanes.Load(sums + TLanes.Count) + _b).Store(sums + TLanes.Count);
            (TLanes.Load(sums + (2 * TLanes.Count)) + _c).Store(sums + (2 * TLanes.Count));
            (TLanes.Load(sums + (3 * TLanes.Count)) + _d).Store(sums + (3 * TLanes.Count));
        }
    }
}
