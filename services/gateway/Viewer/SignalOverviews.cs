using System.Numerics.Tensors;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Hosting.Sweeping;

namespace Biomech.Gateway.Viewer;

/// <summary>The least and greatest value in each of a row of equal spans, by channel. NaN where a span has no sample.</summary>
internal sealed record Outline(double StartS, double StepS, float[][] Extremes);

/// <summary>Outlines any stretch of a signal while reading little of it, from overviews that are made when first needed.</summary>
internal sealed class SignalOverviews(GuardedStore store)
{
    // Each level of an overview has one pair of extremes for this many samples, or pairs, of the level below.
    private const int Block = 64;

    public static MessageSet<SampleOverview> Stored { get; } = new("overviews", _ => "");

    /// <summary>At most about <paramref name="spans"/> pairs a channel, in the signal's unit, with no peak lost.</summary>
    public async Task<Outline> OutlineAsync(Signal signal, double fromS, double toS, int spans, CancellationToken cancellation)
    {
        var first = Math.Max(0, signal.IndexAt(fromS) - 1);
        var end = Math.Min(signal.Samples.Length, signal.IndexAt(toS) + 1);
        var perSpan = Math.Max(1, (end - first + spans - 1) / spans);
        var level = perSpan switch
        {
            >= Block * Block => 2,
            >= Block => 1,
            _ => 0,
        };
        var block = (int)Math.Pow(Block, level);
        var valuesPerBlock = level == 0 ? 1 : 2;
        var samples = level == 0 ? signal.Samples : (await OverviewAsync(signal.Samples, cancellation)).Levels[level - 1];

        var range = (first / block * valuesPerBlock)..((end + block - 1) / block * valuesPerBlock);
        var blocksPerSpan = (perSpan + block - 1) / block;
        var extremes = new float[samples.ChannelCount][];

        // Neighbouring channels may share a chunk, so each thread takes a run of them.
        var runs = Enumerable.Range(0, extremes.Length).Chunk(Math.Max(1, extremes.Length / (2 * Environment.ProcessorCount)));
        await Parallel.ForEachAsync(runs, cancellation, async (channels, token) =>
        {
            var reader = new SampleReader(store, samples, signal.Scale);
            foreach (var channel in channels)
            {
                extremes[channel] = Extremes(await reader.ReadAsync<float>(channel, range, token), blocksPerSpan * valuesPerBlock);
            }
        });
        return new Outline(signal.TimeOf(first / block * block), blocksPerSpan * block / signal.RateHz, extremes);
    }

    private static float[] Extremes(ReadOnlySpan<float> values, int perSpan)
    {
        var extremes = new float[2 * ((values.Length + perSpan - 1) / perSpan)];
        for (var span = 0; span < extremes.Length / 2; span++)
        {
            var inside = values.Slice(span * perSpan, Math.Min(perSpan, values.Length - (span * perSpan)));
            var least = TensorPrimitives.Min(inside);
            var greatest = TensorPrimitives.Max(inside);

            // One missing sample makes both NaN, and must not hide a peak beside it.
            if (float.IsNaN(least))
            {
                foreach (var value in inside)
                {
                    least = float.MinNumber(least, value);
                    greatest = float.MaxNumber(greatest, value);
                }
            }

            extremes[2 * span] = least;
            extremes[(2 * span) + 1] = greatest;
        }

        return extremes;
    }

    private async Task<SampleOverview> OverviewAsync(Samples samples, CancellationToken cancellation)
    {
        var id = samples.ContentHash();
        if (await Stored.FindAsync(store, id, cancellation) is { } known)
        {
            return known;
        }

        using var work = await store.BeginWorkAsync(cancellation);
        var encoding = samples.Encoding == SampleEncoding.Int16 ? SampleEncoding.Int16 : SampleEncoding.Float32;
        using SampleWriter fine = new(store, encoding), coarse = new(store, encoding);
        var reader = new SampleReader(store, samples);
        for (var channel = 0; channel < samples.ChannelCount; channel++)
        {
            var extremes = new List<float>();
            for (var start = 0; start < samples.Length; start += Chunk.MaxBytes)
            {
                var part = await reader.ReadAsync<float>(channel, start..Math.Min(samples.Length, start + Chunk.MaxBytes), cancellation);
                extremes.AddRange(Extremes(part, Block));
            }

            await fine.AddChannelAsync([.. extremes], cancellation);
            await coarse.AddChannelAsync(Extremes([.. extremes], 2 * Block), cancellation);
        }

        var overview = new SampleOverview { Levels = { await fine.CompleteAsync(cancellation), await coarse.CompleteAsync(cancellation) } };
        await work.ConfirmAsync(cancellation);
        await Stored.InsertAsync(store, id, overview, cancellation);
        return overview;
    }
}
