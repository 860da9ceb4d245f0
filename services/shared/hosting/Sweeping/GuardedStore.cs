using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Hosting.Sweeping;

/// <summary>
/// The store as a service uses it beside a <see cref="Sweep"/>. While one is under way, each chunk that is written and each result that
/// is looked up is claimed first, since either may be one that the sweep has just found to be unused.
/// </summary>
public sealed class GuardedStore(IStore store, TimeProvider time) : IStore
{
    private static readonly TimeSpan RemovalPoll = TimeSpan.FromMilliseconds(50);

    private readonly WriterPresence _presence = new(store, time);

    /// <summary>Whatever writes chunks, or stores a reference to any, does so inside such work.</summary>
    public Task<StoreWork> BeginWorkAsync(CancellationToken cancellation) => _presence.BeginAsync(cancellation);

    public async Task PutChunksAsync(IReadOnlyList<Chunk> chunks, CancellationToken cancellation)
    {
        foreach (var chunk in chunks)
        {
            await ClaimAsync(Claims.ChunkKind, chunk.Sha256, cancellation);
        }

        await store.PutChunksAsync(chunks, cancellation);
    }

    public async Task<Document?> FindAsync(string collection, string id, CancellationToken cancellation)
    {
        if (collection == Stored.Results.Name)
        {
            await ClaimAsync(Claims.StepKind, id, cancellation);
        }

        return await store.FindAsync(collection, id, cancellation);
    }

    public Task<byte[]?> GetChunkAsync(string sha256, CancellationToken cancellation) => store.GetChunkAsync(sha256, cancellation);

    public Task<bool> TryWriteAsync(string collection, Document document, CancellationToken cancellation) =>
        store.TryWriteAsync(collection, document, cancellation);

    public Task<List<string>> FindIdsAsync(string collection, IReadOnlyList<string> ids, CancellationToken cancellation) =>
        store.FindIdsAsync(collection, ids, cancellation);

    public IAsyncEnumerable<Document> ListAsync(string collection, string? group, string afterId, CancellationToken cancellation) =>
        store.ListAsync(collection, group, afterId, cancellation);

    public Task DeleteAsync(string collection, string id, CancellationToken cancellation) =>
        store.DeleteAsync(collection, id, cancellation);

    public IAsyncEnumerable<string> ListChunksAsync(CancellationToken cancellation) => store.ListChunksAsync(cancellation);

    public Task DeleteChunkAsync(string sha256, CancellationToken cancellation) => store.DeleteChunkAsync(sha256, cancellation);

    public Task CompactAsync(Func<Task> outlastWrites, CancellationToken cancellation) => store.CompactAsync(outlastWrites, cancellation);

    public void Dispose()
    {
        _presence.Dispose();
        store.Dispose();
    }

    private async Task ClaimAsync(string kind, string name, CancellationToken cancellation)
    {
        while (_presence.SweepEpoch is { } epoch)
        {
            var id = Claims.IdOf(epoch, kind, name);
            await Claims.Made.InsertAsync(store, id, new Empty(), cancellation);
            if (await Claims.Removals.FindAsync(store, epoch, cancellation) is not { } batch || !batch.Names.Contains(id))
            {
                return;
            }

            await Task.Delay(RemovalPoll, time, cancellation);
        }
    }
}
