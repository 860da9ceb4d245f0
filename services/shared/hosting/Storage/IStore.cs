namespace Biomech.Hosting.Storage;

/// <param name="Group">What it is listed under, such as its study.</param>
/// <param name="Version">Counts its writes, from 1.</param>
public sealed record Document(string Id, string Group, long Version, byte[] Body);

/// <summary>Documents and chunks. Each write of one document is atomic and durable; nothing more is assumed.</summary>
public interface IStore : IChunkStore, IDisposable
{
    /// <summary>
    /// Writes a document if the stored one has the version before it (for version 1: if there is none).
    /// Returns false, and changes nothing, otherwise.
    /// </summary>
    Task<bool> TryWriteAsync(string collection, Document document, CancellationToken cancellation);

    Task<Document?> FindAsync(string collection, string id, CancellationToken cancellation);

    /// <summary>Which of these ids have a document, in one request. Give at most <see cref="Pages.Size"/>.</summary>
    Task<List<string>> FindIdsAsync(string collection, IReadOnlyList<string> ids, CancellationToken cancellation);

    /// <summary>One group's documents, or all for null, in order of id, from the first whose id comes after the one given.</summary>
    IAsyncEnumerable<Document> ListAsync(string collection, string? group, string afterId, CancellationToken cancellation);

    Task DeleteAsync(string collection, string id, CancellationToken cancellation);

    IAsyncEnumerable<string> ListChunksAsync(CancellationToken cancellation);

    Task DeleteChunkAsync(string sha256, CancellationToken cancellation);

    /// <summary>Removes what deleted data and interrupted writes left behind.</summary>
    /// <param name="outlastWrites">Waits until every write that is under way has ended, which tells it from an interrupted one.</param>
    Task CompactAsync(Func<Task> outlastWrites, CancellationToken cancellation);
}
