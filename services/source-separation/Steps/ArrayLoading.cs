using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.SourceSeparation.Kernels;

namespace Biomech.SourceSeparation.Steps;

internal static class ArrayLoading
{
    /// <summary>Some channels of a stored array, counted from 1, centred and laid out for the kernels.</summary>
    public static async Task<SampleBlocks> LoadBlocksAsync(
        this IChunkStore store, Signal array, IReadOnlyList<int> channels, CancellationToken cancellation)
    {
        var reader = new SampleReader(store, array);
        var blocks = new SampleBlocks(channels.Count, array.Samples.Length);
        var samples = new float[array.Samples.Length];
        try
        {
            foreach (var (row, channel) in channels.Index())
            {
                cancellation.ThrowIfCancellationRequested();
                await reader.FillAsync(samples, channel - 1, first: 0, cancellation);
                blocks.Write(row, samples);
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
