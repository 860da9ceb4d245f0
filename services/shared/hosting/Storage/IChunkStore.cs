namespace Biomech.Hosting.Storage;

/// <summary>Up to <see cref="MaxBytes"/> bytes, named by their SHA-256.</summary>
public readonly record struct Chunk(string Sha256, ReadOnlyMemory<byte> Bytes)
{
    public const int MaxBytes = 1 << 20;

    public const int MostInOneWrite = 8;

    public static bool IsName(string text) => text.Length == 64 && text.All(char.IsAsciiHexDigitLower);
}

public interface IChunkStore
{
    /// <summary>Stores the chunks that are not there yet. Their memory may be reused once the task has completed.</summary>
    Task PutChunksAsync(IReadOnlyList<Chunk> chunks, CancellationToken cancellation);

    /// <summary>Null when there is no such chunk.</summary>
    Task<byte[]?> GetChunkAsync(string sha256, CancellationToken cancellation);
}
