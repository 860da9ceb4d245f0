using System.Collections.Concurrent;
using Biomech.Hosting.Storage;

namespace Biomech.Testing;

/// <summary>Chunks that last as long as the object.</summary>
public sealed class MemoryChunkStore : IChunkStore
{
    private readonly ConcurrentDictionary<string, byte[]> _chunks = new();

    public Task PutChunksAsync(IReadOnlyList<Chunk> chunks, CancellationToken cancellation)
    {
        foreach (var chunk in chunks)
        {
            _chunks.TryAdd(chunk.Sha256, chunk.Bytes.ToArray());
        }

        return Task.CompletedTask;
    }

    public Task<byte[]?> GetChunkAsync(string sha256, CancellationToken cancellation) =>
        Task.FromResult(_chunks.GetValueOrDefault(sha256));
}
