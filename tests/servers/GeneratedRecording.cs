using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;

namespace Biomech.Testing.Servers;

/// <summary>An electrode array of noise, of any size, whose chunks are made again whenever they are asked for.</summary>
public sealed class GeneratedRecording : IChunkStore
{
    private readonly Dictionary<string, (int Seed, int Size)> _chunks = [];

    public GeneratedRecording(string id, int channels, int samples, string site = "north", int seed = 0)
    {
        var blob = new BlobRef { Length = (long)channels * samples * sizeof(short) };
        for (var start = 0L; start < blob.Length; start += Chunk.MaxBytes)
        {
            var recipe = ((seed << 16) + blob.ChunkSha256.Count, (int)Math.Min(Chunk.MaxBytes, blob.Length - start));
            blob.ChunkSha256.Add(CanonicalForm.Sha256(Make(recipe)));
            _chunks[blob.ChunkSha256[^1]] = recipe;
        }

        var signal = new Signal
        {
            Kind = SignalKind.EmgArray,
            Name = "grid",
            Unit = "counts",
            Scale = 1,
            RateHz = 2000,
            Channels = { Enumerable.Range(1, channels).Select(number => $"e{number}") },
            Samples = new Samples { Blob = blob, Encoding = SampleEncoding.Int16, ChannelCount = channels, Length = samples },
        };
        Recording = new() { Study = SmallStudy.Name, Id = id, Participant = new() { Site = site, Id = id }, Signals = { signal } };
    }

    public Recording Recording { get; }

    public Task PutChunksAsync(IReadOnlyList<Chunk> chunks, CancellationToken cancellation) => throw new NotSupportedException();

    public Task<byte[]> GetChunkAsync(string sha256, CancellationToken cancellation) => Task.FromResult(Make(_chunks[sha256]));

    private static byte[] Make((int Seed, int Size) recipe)
    {
        var bytes = new byte[recipe.Size];
        new Random(recipe.Seed).NextBytes(bytes);
        return bytes;
    }
}
