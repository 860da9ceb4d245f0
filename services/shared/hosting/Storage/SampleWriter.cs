using System.Numerics;
using Biomech.Contracts.V1;

namespace Biomech.Hosting.Storage;

/// <summary>Stores a matrix one channel at a time, so that all of it need never be in memory.</summary>
public sealed class SampleWriter(IChunkStore store, SampleEncoding encoding) : IDisposable
{
    private const int BlockSamples = 8192;

    private readonly BlobWriter _blob = new(store);
    private readonly Samples _samples = new() { Encoding = encoding };
    private readonly byte[] _block = new byte[BlockSamples * SampleCodec.BytesPerSample(encoding)];

    public async Task AddChannelAsync<T>(T[] channel, CancellationToken cancellation) where T : IFloatingPointIeee754<T>
    {
        if (_samples.ChannelCount > 0 && channel.Length != _samples.Length)
        {
            throw new ArgumentException($"A channel of {channel.Length} samples follows channels of {_samples.Length}.", nameof(channel));
        }

        for (var start = 0; start < channel.Length; start += BlockSamples)
        {
            var count = Math.Min(BlockSamples, channel.Length - start);
            SampleCodec.Encode<T>(channel.AsSpan(start, count), encoding, _block);
            await _blob.WriteAsync(_block.AsMemory(0, count * SampleCodec.BytesPerSample(encoding)), cancellation);
        }

        _samples.ChannelCount++;
        _samples.Length = channel.Length;
        _samples.MissingCount += SampleCodec.CountMissing<T>(channel);
    }

    public async Task<Samples> CompleteAsync(CancellationToken cancellation)
    {
        _samples.Blob = await _blob.CompleteAsync(cancellation);
        return _samples;
    }

    public void Dispose() => _blob.Dispose();
}
