using Biomech.Contracts.V1;

namespace Biomech.Hosting.Storage;

/// <summary>
/// Whole signals as <c>[channel][sample]</c>. <see cref="SampleReader"/> and <see cref="SampleWriter"/> handle them in parts.
/// </summary>
public static class SignalStorage
{
    /// <summary>The signal's values in its unit.</summary>
    public static Task<double[][]> LoadAsync(this IChunkStore store, Signal signal, CancellationToken cancellation) =>
        new SampleReader(store, signal).ReadAllAsync<double>(cancellation);

    public static Task<double[][]> LoadAsync(this IChunkStore store, Samples samples, CancellationToken cancellation) =>
        new SampleReader(store, samples).ReadAllAsync<double>(cancellation);

    /// <summary>The samples of a signal that has one channel, such as a muscle or a gauge.</summary>
    public static Task<double[]> LoadChannelAsync(this IChunkStore store, Signal signal, CancellationToken cancellation) =>
        new SampleReader(store, signal).ReadAsync<double>(0, .., cancellation);

    public static Task<double[]> LoadChannelAsync(this IChunkStore store, Samples samples, CancellationToken cancellation) =>
        new SampleReader(store, samples).ReadAsync<double>(0, .., cancellation);

    /// <summary>Stores channels of equal length without loss.</summary>
    public static async Task<Samples> SaveAsync(this IChunkStore store, IReadOnlyList<double[]> channels, CancellationToken cancellation)
    {
        using var writer = new SampleWriter(store, SampleCodec.Lossless(channels));
        foreach (var channel in channels)
        {
            await writer.AddChannelAsync(channel, cancellation);
        }

        return await writer.CompleteAsync(cancellation);
    }

    /// <summary>Stores named channels on one regular time grid.</summary>
    public static async Task<Signal> SaveSeriesAsync(
        this IChunkStore store,
        string name,
        string unit,
        (double StartS, double RateHz) grid,
        IReadOnlyList<(string Name, double[] Values)> channels,
        CancellationToken cancellation) => new()
        {
            Name = name,
            Unit = unit,
            Scale = 1,
            StartS = grid.StartS,
            RateHz = grid.RateHz,
            Channels = { channels.Select(channel => channel.Name) },
            Samples = await store.SaveAsync([.. channels.Select(channel => channel.Values)], cancellation),
        };
}
