using Biomech.Contracts.V1;
using Google.Protobuf;

namespace Biomech.Hosting.Storage;

/// <summary>A named set of documents whose bodies are one kind of message.</summary>
public sealed record MessageSet<T>(string Name, Func<T, string> GroupOf) where T : class, IMessage<T>, new()
{
    private static readonly MessageParser<T> Parser = new(() => new T());

    public async Task<T?> FindAsync(IStore store, string id, CancellationToken cancellation) =>
        await store.FindAsync(Name, id, cancellation) is { } document ? Parser.ParseFrom(document.Body) : null;

    /// <summary>Which of these ids have a message, asked for many at a time.</summary>
    public async Task<HashSet<string>> FindIdsAsync(IStore store, IEnumerable<string> ids, CancellationToken cancellation)
    {
        var found = new HashSet<string>();
        foreach (var page in ids.Chunk(Pages.Size))
        {
            found.UnionWith(await store.FindIdsAsync(Name, page, cancellation));
        }

        return found;
    }

    /// <summary>False when the id is taken; the stored message then stays.</summary>
    public Task<bool> InsertAsync(IStore store, string id, T message, CancellationToken cancellation) =>
        store.TryWriteAsync(Name, new Document(id, GroupOf(message), 1, message.ToCanonicalBytes()), cancellation);

    /// <summary>
    /// Changes a message, or makes it, without losing a concurrent change. <paramref name="change"/> may be called again, and returns
    /// null to leave things as they are. Returns what was written.
    /// </summary>
    public async Task<T?> UpdateAsync(IStore store, string id, Func<T?, T?> change, CancellationToken cancellation)
    {
        while (true)
        {
            var stored = await store.FindAsync(Name, id, cancellation);
            var changed = change(stored is null ? null : Parser.ParseFrom(stored.Body));
            if (changed is null)
            {
                return null;
            }

            var next = new Document(id, GroupOf(changed), (stored?.Version ?? 0) + 1, changed.ToCanonicalBytes());
            if (await store.TryWriteAsync(Name, next, cancellation))
            {
                return changed;
            }
        }
    }

    public IAsyncEnumerable<T> ListAsync(IStore store, string? group, CancellationToken cancellation) =>
        ListAsync(store, group, afterId: "", cancellation).Select(entry => entry.Message);

    public IAsyncEnumerable<(string Id, T Message)> ListAsync(
        IStore store, string? group, string afterId, CancellationToken cancellation) =>
        store.ListAsync(Name, group, afterId, cancellation).Select(document => (document.Id, Parser.ParseFrom(document.Body)));

    public async Task DeleteWhereAsync(IStore store, Func<T, bool> isUnwanted, CancellationToken cancellation, string? group = null)
    {
        await foreach (var (id, _) in ListAsync(store, group, afterId: "", cancellation).Where(entry => isUnwanted(entry.Message)))
        {
            await store.DeleteAsync(Name, id, cancellation);
        }
    }
}
