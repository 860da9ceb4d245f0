using System.Numerics.Tensors;

namespace Biomech.SourceSeparation.Kernels;

/// <summary>What a computation may use. Only the vector width can change its numbers, and that by rounding.</summary>
internal sealed record Machine(int Threads, CancellationToken Cancellation)
{
    public VectorWidth Width { get; init; } = VectorWidths.Widest;

    public ParallelOptions Parallelism => new() { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation };
}

/// <summary>
/// Channels in single precision, laid out block after block so that all rows of a few hundred samples lie together.
/// Missing samples and padding are zero, which adds nothing to any product.
/// </summary>
internal sealed unsafe class SampleBlocks : IDisposable
{
    private readonly AlignedBuffer<float> _values;
    private readonly int _blockLength;
    private readonly bool[] _missing;

    public SampleBlocks(int rows, int length)
    {
        Rows = rows;
        Length = length;
        PresentCount = length;
        BlockCount = (length + Block.Samples - 1) / Block.Samples;
        _blockLength = Block.PaddedRows(rows) * Block.Samples;
        _values = new AlignedBuffer<float>((long)BlockCount * _blockLength);
        _missing = new bool[length];
    }

    /// <summary>Rows in use, which a transform may lower.</summary>
    public int Rows { get; set; }

    public int Length { get; }

    /// <summary>The samples that every row has.</summary>
    public int PresentCount { get; private set; }

    public int BlockCount { get; }

    public int ZeroCount => (BlockCount * Block.Samples) - PresentCount;

    public float* BlockAt(int block) => _values.Start + ((long)block * _blockLength);

    /// <summary>How many samples are present, and how many are zeros, in every so many blocks from the first.</summary>
    public (int Present, int Zeros) CountsInEvery(int blocks)
    {
        var present = 0;
        var all = 0;
        for (var start = 0; start < Length; start += blocks * Block.Samples)
        {
            present += _missing.AsSpan(start, Math.Min(Block.Samples, Length - start)).Count(false);
            all += Block.Samples;
        }

        return (present, all - present);
    }

    /// <summary>An empty matrix with the same missing samples.</summary>
    public SampleBlocks Blank(int rows)
    {
        var blank = new SampleBlocks(rows, Length) { PresentCount = PresentCount };
        _missing.CopyTo(blank._missing, 0);
        return blank;
    }

    /// <summary>Once every row is written, <see cref="Centre"/> makes the matrix ready.</summary>
    public void Write(int row, ReadOnlySpan<float> samples)
    {
        for (var block = 0; block < BlockCount; block++)
        {
            var part = Part(row, block);
            samples.Slice(block * Block.Samples, part.Length).CopyTo(part);
        }

        if (!float.IsFinite(TensorPrimitives.Sum(samples)))
        {
            for (var sample = 0; sample < Length; sample++)
            {
                _missing[sample] |= !float.IsFinite(samples[sample]);
            }

            PresentCount = _missing.AsSpan().Count(false);
        }
    }

    /// <summary>Removes each row's mean over the samples that all rows have, and zeroes the other samples.</summary>
    public void Centre()
    {
        for (var row = 0; row < Rows; row++)
        {
            var sum = 0.0;
            for (var block = 0; block < BlockCount; block++)
            {
                FillMissing(Part(row, block), block, 0);
                sum += TensorPrimitives.Sum(Part(row, block));
            }

            for (var block = 0; block < BlockCount; block++)
            {
                TensorPrimitives.Subtract(Part(row, block), (float)(sum / PresentCount), Part(row, block));
                FillMissing(Part(row, block), block, 0);
            }
        }
    }

    /// <summary>Copies a row out, with NaN for its missing samples.</summary>
    public void Read(int row, Span<float> samples)
    {
        for (var block = 0; block < BlockCount; block++)
        {
            var part = Part(row, block);
            var target = samples.Slice(block * Block.Samples, part.Length);
            part.CopyTo(target);
            FillMissing(target, block, float.NaN);
        }
    }

    public void Dispose() => _values.Dispose();

    private Span<float> Part(int row, int block) =>
        new(BlockAt(block) + (row * Block.Samples), Math.Min(Block.Samples, Length - (block * Block.Samples)));

    private void FillMissing(Span<float> part, int block, float value)
    {
        var missing = _missing.AsSpan(block * Block.Samples, part.Length);
        if (PresentCount < Length && missing.Contains(true))
        {
            for (var sample = 0; sample < part.Length; sample++)
            {
                if (missing[sample])
                {
                    part[sample] = value;
                }
            }
        }
    }
}
