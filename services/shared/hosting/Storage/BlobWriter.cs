using System.Buffers;
using Biomech.Contracts.V1;

namespace Biomech.Hosting.Storage;

/// <summary>Cuts a stream of bytes into chunks and stores them a few at a time.</summary>
public sealed class BlobWriter(IChunkStore store) : IDisposable
{
    private const int BatchBytes = Chunk.MostInOneWrite * Chunk.MaxBytes;

    // The shared pool would keep a buffer for every thread that ever wrote.
    private static readonly ArrayPool<byte> Buffers = ArrayPool<byte>.Create(BatchBytes, Environment.ProcessorCount);

    private readonly byte[] _buffer = Buffers.Rent(BatchBytes);
    private readonly BlobRef _blob = new();
    private int _used;

    public async ValueTask WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        while (!bytes.IsEmpty)
        {
            var count = Math.Min(bytes.Length, BatchBytes - _used);
            bytes[..count].CopyTo(_buffer.AsMemory(_used));
            bytes = bytes[count..];
            _used += count;
            if (_used == BatchBytes)
            {
                await FlushAsync(cancellation);
            }
        }
    }

    public async Task<BlobRef> CompleteAsync(CancellationToken cancellation)
    {
        await FlushAsync(cancellation);
        return _blob;
    }

    public void Dispose() => Buffers.Return(_buffer);

    private async Task FlushAsync(CancellationToken cancellation)
    {
        var batch = await store.SaveBytesAsync(_buffer.AsMemory(0, _used), cancellation);
        _blob.ChunkSha256.Add(batch.ChunkSha256);
        _blob.Length += _used;
        _used = 0;
    }
}
