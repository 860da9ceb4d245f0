using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Grpc.Core;

namespace Biomech.Gateway.Uploads;

/// <param name="Needed">The size of each chunk that the store does not already hold for this very recording.</param>
/// <param name="Definition">Its study's, if the gateway holds one.</param>
internal sealed record Upload(Recording Recording, ChunkFolder Staging, Dictionary<string, int> Needed, StudyDefinition? Definition)
{
    public IEnumerable<string> Missing => Needed.Keys.Where(sha256 => !Staging.Has(sha256));

    /// <summary>Keeps a chunk until the upload is whole. A corrupt one throws the upload away.</summary>
    public Task ReceiveAsync(Chunk chunk, CancellationToken cancellation)
    {
        if (Needed.GetValueOrDefault(chunk.Sha256, -1) == chunk.Bytes.Length && CanonicalForm.Sha256(chunk.Bytes.Span) == chunk.Sha256)
        {
            return Staging.PutChunksAsync([chunk], cancellation);
        }

        Staging.Clear();
        throw Refusal.Of(
            StatusCode.DataLoss, "A chunk does not match the size and checksum that were announced. Nothing was stored; upload again.");
    }
}
