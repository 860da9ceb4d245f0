using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;

namespace Biomech.Hosting.Sweeping;

/// <summary>
/// The right to remove data beside live work. A sweep first outlasts the work that began before it, so that what this wrote is referred
/// to. Later work claims what it uses (see <see cref="GuardedStore"/>). What is then neither referred to nor claimed can go.
/// </summary>
/// <param name="onWaiting">Told, once, what the sweep has been waiting for when that takes long.</param>
public sealed class Sweep(IStore store, TimeProvider time, Action<string> onWaiting) : IAsyncDisposable
{
    private const int BatchSize = 200;

    private static readonly TimeSpan Term = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongWait = TimeSpan.FromSeconds(5);

    private readonly StoreLease _lease = new(store, StoreLease.Maintenance, Term, time);
    private string _epoch = "";

    /// <summary>Waits for any other sweep to end.</summary>
    public async Task BeginAsync(CancellationToken cancellation)
    {
        if (await StoreLease.FindHeldAsync(store, StoreLease.Maintenance, time, cancellation) is not null)
        {
            onWaiting("another erase or prune");
        }

        await _lease.TakeAsync(cancellation);
    }

    /// <summary>Starts a new epoch, which voids earlier claims, and waits until no process has work under way from before it.</summary>
    public async Task OutlastWorkAsync(CancellationToken cancellation)
    {
        _epoch = Guid.NewGuid().ToString("N");
        await RenewAsync(cancellation);
        var tellAt = time.GetUtcNow() + LongWait;
        bool IsBehind(Lease writer) => writer.Epoch != _epoch && writer.ExpiresAt > time.GetUtcNow();
        while (await WriterPresence.All.ListAsync(store, group: null, cancellation).AnyAsync(IsBehind, cancellation))
        {
            if (time.GetUtcNow() > tellAt)
            {
                onWaiting("the steps and uploads that are under way");
                tellAt = DateTimeOffset.MaxValue;
            }

            await Task.Delay(Poll, time, cancellation);
        }
    }

    /// <summary>Removes those that nobody has claimed, and returns how many went.</summary>
    public Task<int> RemoveChunksAsync(IAsyncEnumerable<string> sha256s, CancellationToken cancellation) =>
        RemoveAsync(Claims.ChunkKind, sha256s, sha256 => store.DeleteChunkAsync(sha256, cancellation), cancellation);

    /// <summary>Removes the results, or the failures, of the steps whose keys nobody has claimed.</summary>
    /// <param name="idOf">The document of a key in that collection.</param>
    public Task RemoveEndsAsync(
        IAsyncEnumerable<string> keys, string collection, Func<string, string> idOf, CancellationToken cancellation) =>
        RemoveAsync(Claims.StepKind, keys, key => store.DeleteAsync(collection, idOf(key), cancellation), cancellation);

    /// <summary>Removes what this and earlier sweeps, and processes that died, left behind, and gives the space back.</summary>
    public async Task TidyAsync(CancellationToken cancellation)
    {
        await Claims.Made.DeleteWhereAsync(store, _ => true, cancellation);
        await Claims.Removals.DeleteWhereAsync(store, _ => true, cancellation);
        var longAgo = time.GetUtcNow().AddDays(-1);
        await WriterPresence.All.DeleteWhereAsync(store, writer => writer.ExpiresAt < longAgo, cancellation);
        await store.CompactAsync(() => OutlastWorkAsync(cancellation), cancellation);
    }

    public ValueTask DisposeAsync() => _lease.DisposeAsync();

    private static StoreUnavailableException Lost() =>
        new("The store was out of reach for too long, so nothing more was removed; give the command again.", new TimeoutException());

    private async Task RenewAsync(CancellationToken cancellation)
    {
        if (!await _lease.TryRenewAsync(_epoch, cancellation))
        {
            throw Lost();
        }
    }

    private async Task<int> RemoveAsync(
        string kind, IAsyncEnumerable<string> names, Func<string, Task> remove, CancellationToken cancellation)
    {
        string IdOf(string name) => Claims.IdOf(_epoch, kind, name);
        var removed = 0;
        await foreach (var batch in names.Chunk(BatchSize).WithCancellation(cancellation))
        {
            await RenewAsync(cancellation);
            await Claims.Removals.UpdateAsync(store, _epoch, _ => new RemovalBatch { Names = { batch.Select(IdOf) } }, cancellation);
            var claimed = await Claims.Made.FindIdsAsync(store, batch.Select(IdOf), cancellation);
            foreach (var name in batch.Where(name => !claimed.Contains(IdOf(name))))
            {
                // Once the lease has run out, writers no longer claim.
                if (_lease.Lost.IsCancellationRequested)
                {
                    throw Lost();
                }

                await remove(name);
                removed++;
            }
        }

        await store.DeleteAsync(Claims.Removals.Name, _epoch, cancellation);
        return removed;
    }
}
