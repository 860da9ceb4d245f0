using System.Buffers;
using Biomech.Contracts.V1;

namespace Biomech.Hosting.Storage;

/// <summary>Cuts a stream of bytes into chunks and stores them a few at a time.</summary>
internal sealed class BlobWriter(IChunkStore store) : IDisposable
{
    private const int BatchBytes = 8 * Chunk.MaxBytes;

    private readonly byte[] _buffer = ArrayPool<byte>.Shared.Rent(BatchBytes);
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

    public void Dispose() => ArrayPool<byte>.Shared.Return(_buffer);

    private async Task FlushAsync(CancellationToken cancellation)
    {
        var chunks = new List<Chunk>();
        for (var start = 0; start < _used; start += Chunk.MaxBytes)
        {
            var bytes = _buffer.AsMemory(start, Math.Min(Chunk.MaxBytes, _used - start));
            chunks.Add(new Chunk(CanonicalForm.Sha256(bytes.Span), bytes));
        }

        await store.PutChunksAsync(chunks, cancellation);
        _blob.ChunkSha256.Add(chunks.Select(chunk => chunk.Sha256));
        _blob.Length += _used;
        _used = 0;
    }
}
