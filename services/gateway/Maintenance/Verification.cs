using Biomech.Hosting.Storage;

namespace Biomech.Gateway.Maintenance;

internal static class Verification
{
    /// <summary>
    /// Checks every chunk against its checksum, and that every chunk that something refers to is there. It changes nothing.
    /// </summary>
    public static async Task<(int Chunks, long Bytes, List<string> Problems)> RunAsync(IStore store, CancellationToken cancellation)
    {
        // Chunks are stored before what refers to them, so in this order a write under way is not mistaken for a loss.
        var wanted = new Reachability(store, cancellation);
        await wanted.AddRecordingsAndRunsAsync();
        await wanted.AddResultsAsync();
        await wanted.AddCachesAsync();
        wanted.Chunks.UnionWith(await store.ListChunksAsync(cancellation).ToListAsync(cancellation));

        var bytes = 0L;
        foreach (var sha256 in wanted.Chunks)
        {
            try
            {
                bytes += (await store.LoadChunkAsync(sha256, cancellation)).Length;
            }
            catch (InvalidDataException error)
            {
                wanted.Problems.Add(error.Message);
            }
        }

        return (wanted.Chunks.Count, bytes, [.. wanted.Problems.Distinct()]);
    }
}
