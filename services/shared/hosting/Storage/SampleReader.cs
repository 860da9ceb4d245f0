using System.Numerics;
using System.Numerics.Tensors;
using Biomech.Contracts.V1;

namespace Biomech.Hosting.Storage;

/// <summary>Reads parts of a stored matrix, fetching only the chunks that hold them. Not for use by two threads at once.</summary>
public sealed class SampleReader(IChunkStore store, Samples samples, double scale = 1)
{
    private long _chunkIndex = -1;
    private byte[] _chunk = [];

    /// <summary>Reads a signal in its unit.</summary>
    public SampleReader(IChunkStore store, Signal signal)
        : this(store, signal.Samples, signal.Scale)
    {
    }

    public async Task<T[][]> ReadAllAsync<T>(CancellationToken cancellation) where T : struct, IFloatingPointIeee754<T>
    {
        var channels = new T[samples.ChannelCount][];
        for (var channel = 0; channel < channels.Length; channel++)
        {
            channels[channel] = await ReadAsync<T>(channel, .., cancellation);
        }

        return channels;
    }

    public async Task<T[]> ReadAsync<T>(int channel, Range range, CancellationToken cancellation) where T : struct, IFloatingPointIeee754<T>
    {
        var (first, count) = range.GetOffsetAndLength(samples.Length);
        var values = GC.AllocateUninitializedArray<T>(count);
        await FillAsync(values, channel, first, cancellation);
        return values;
    }

    /// <summary>Reads into an array that the caller reuses, so that a long signal leaves no garbage of its own size.</summary>
    public async Task FillAsync<T>(T[] values, int channel, int first, CancellationToken cancellation)
        where T : struct, IFloatingPointIeee754<T>
    {
        var count = values.Length;
        var size = SampleCodec.BytesPerSample(samples.Encoding);
        for (var done = 0; done < count;)
        {
            var (index, offset) = Math.DivRem((((long)channel * samples.Length) + first + done) * size, Chunk.MaxBytes);
            if (_chunkIndex != index)
            {
                _chunk = await store.LoadChunkAsync(samples.Blob.ChunkSha256[(int)index], cancellation);
                _chunkIndex = index;
            }

            var taken = Math.Min(count - done, (Chunk.MaxBytes - (int)offset) / size);
            SampleCodec.Decode(_chunk.AsSpan((int)offset, taken * size), samples.Encoding, values.AsSpan(done, taken));
            done += taken;
        }

        if (scale != 1)
        {
            TensorPrimitives.Multiply<T>(values, T.CreateChecked(scale), values);
        }
    }
}
