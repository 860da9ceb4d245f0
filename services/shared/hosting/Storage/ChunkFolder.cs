namespace Biomech.Hosting.Storage;

/// <summary>Chunks as files, where a recording waits until it is known to be whole and usable.</summary>
public sealed class ChunkFolder(string path) : IChunkStore
{
    public async Task PutChunksAsync(IReadOnlyList<Chunk> chunks, CancellationToken cancellation)
    {
        Directory.CreateDirectory(path);
        foreach (var chunk in chunks.Where(chunk => !Has(chunk.Sha256)))
        {
            var partial = Path.Combine(path, Path.GetRandomFileName());
            await File.WriteAllBytesAsync(partial, chunk.Bytes, cancellation);
            File.Move(partial, PathOf(chunk.Sha256), overwrite: true);
        }
    }

    public Task<byte[]?> GetChunkAsync(string sha256, CancellationToken cancellation) =>
        Task.FromResult(Has(sha256) ? File.ReadAllBytes(PathOf(sha256)) : null);

    public bool Has(string sha256) => File.Exists(PathOf(sha256));

    /// <summary>Copies the chunks, checking each.</summary>
    public async Task CopyToAsync(IChunkStore target, IEnumerable<string> sha256s, CancellationToken cancellation)
    {
        foreach (var names in sha256s.Distinct().Chunk(Chunk.MostInOneWrite))
        {
            var batch = new List<Chunk>();
            foreach (var name in names)
            {
                batch.Add(new Chunk(name, await this.LoadChunkAsync(name, cancellation)));
            }

            await target.PutChunksAsync(batch, cancellation);
        }
    }

    public void Clear()
    {
        if (Directory.Exists(path))
        {
            Directory.Delete(path, recursive: true);
        }
    }

    private string PathOf(string sha256) => Chunk.IsName(sha256)
        ? Path.Combine(path, sha256)
        : throw new ArgumentException("A chunk's name must be a SHA-256.", nameof(sha256));
}
