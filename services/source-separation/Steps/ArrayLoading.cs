using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.SourceSeparation.Kernels;

namespace Biomech.SourceSeparation.Steps;

internal static class ArrayLoading
{
    private const long LargeArraySamples = 50_000_000;

    /// <summary>Some channels of a stored array, counted from 1, centred and laid out for the kernels.</summary>
    public static async Task<SampleBlocks> LoadBlocksAsync(
        this IChunkStore store, Signal array, IReadOnlyList<int> channels, CancellationToken cancellation)
    {
        if ((long)channels.Count * array.Samples.Length > LargeArraySamples)
        {
            // The blocks lie outside the managed heap, which may still hold the gigabytes in which this recording was decoded.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        var reader = new SampleReader(store, array);
        var blocks = new SampleBlocks(channels.Count, array.Samples.Length);
        try
        {
            foreach (var (row, channel) in channels.Index())
            {
                cancellation.ThrowIfCancellationRequested();
                blocks.Write(row, await reader.ReadAsync<float>(channel - 1, .., cancellation));
            }

            blocks.Centre();
            return blocks;
        }
        catch
        {
            blocks.Dispose();
            throw;
        }
    }
}
