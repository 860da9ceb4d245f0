using Biomech.Contracts.V1;
using Google.Protobuf;

namespace Biomech.Hosting.Storage;

/// <summary>Bytes and messages of any size, checked against their hashes whenever they are read.</summary>
public static class Blobs
{
    public static async Task<BlobRef> SaveBytesAsync(this IChunkStore store, ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        var chunks = new List<Chunk>();
        for (var start = 0; start < bytes.Length; start += Chunk.MaxBytes)
        {
            var part = bytes.Slice(start, Math.Min(Chunk.MaxBytes, bytes.Length - start));
            chunks.Add(new Chunk(CanonicalForm.Sha256(part.Span), part));
        }

        foreach (var batch in chunks.Chunk(Chunk.MostInOneWrite))
        {
            await store.PutChunksAsync(batch, cancellation);
        }

        return new BlobRef { Length = bytes.Length, ChunkSha256 = { chunks.Select(chunk => chunk.Sha256) } };
    }

    public static Task<BlobRef> SaveMessageAsync(this IChunkStore store, IMessage message, CancellationToken cancellation) =>
        store.SaveBytesAsync(message.ToCanonicalBytes(), cancellation);

    public static async Task<byte[]> LoadBytesAsync(this IChunkStore store, BlobRef blob, CancellationToken cancellation)
    {
        if (blob.ChunkSha256.Count == 1)
        {
            return await store.LoadChunkAsync(blob.ChunkSha256[0], cancellation);
        }

        var bytes = new byte[blob.Length];
        for (var index = 0; index < blob.ChunkSha256.Count; index++)
        {
            (await store.LoadChunkAsync(blob.ChunkSha256[index], cancellation)).CopyTo(bytes, index * Chunk.MaxBytes);
        }

        return bytes;
    }

    public static async Task<T> LoadMessageAsync<T>(this IChunkStore store, BlobRef blob, CancellationToken cancellation)
        where T : IMessage, new()
    {
        var message = new T();
        message.MergeFrom(await store.LoadBytesAsync(blob, cancellation));
        return message;
    }

    /// <summary>Parses only some of a message's fields, for a reader that goes through the outputs of a whole study.</summary>
    public static async Task<T> LoadFieldsAsync<T>(this IChunkStore store, BlobRef blob, int[] numbers, CancellationToken cancellation)
        where T : IMessage, new() => WireFields.Parse<T>(await store.LoadBytesAsync(blob, cancellation), numbers);

    public static async Task<byte[]> LoadChunkAsync(this IChunkStore store, string sha256, CancellationToken cancellation)
    {
        var bytes = await store.GetChunkAsync(sha256, cancellation);
        if (bytes is null || CanonicalForm.Sha256(bytes) != sha256)
        {
            var fault = bytes is null ? "missing" : "damaged";
            throw new InvalidDataException($"Chunk {sha256} of the store is {fault}; restore the store from a backup.");
        }

        return bytes;
    }
}
