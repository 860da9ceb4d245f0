using System.Numerics.Tensors;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.EmgProcessing.Arrays;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Biomech.Numerics.Filters;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.EmgProcessing.Steps;

/// <summary>Conditions an array a few channels at a time, so that a long recording never has to fit in memory.</summary>
internal sealed class ConditionArrayStep : IStep
{
    // As many as the widest vectors filter at once.
    private const int BatchChannels = 8;

    public StepDefinition Definition => EmgArraySteps.Condition;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var settings = context.Settings.EmgProcessing.Array;
        var array = new ElectrodeArray(context.Store, [.. context.Recording.Signals.Where(signal => signal.Kind == SignalKind.EmgArray)]);
        var conditioning = new ElectrodeConditioning(ArrayFilter.Design(settings, array.Description.RateHz), settings.Gain);
        var pairs = settings.BipolarPairs.Select(BipolarPair.Parse).ToList();
        var electrodes = new List<Electrode>();
        var paired = new Dictionary<int, float[]>();
        double[][] buffers = [.. Enumerable.Range(0, BatchChannels).Select(_ => new double[array.Length])];
        using var writer = new SampleWriter(context.Store, SampleEncoding.Float32);
        foreach (var numbers in Enumerable.Range(1, array.Count).Chunk(BatchChannels))
        {
            cancellation.ThrowIfCancellationRequested();
            var batch = new List<double[]>();
            foreach (var number in numbers)
            {
                batch.Add(await array.FillAsync(buffers[batch.Count], number, cancellation));
            }

            electrodes.AddRange(conditioning.ApplyInPlace(batch, array.Description.RateHz, context.Threads));
            foreach (var (number, samples) in numbers.Zip(batch))
            {
                await writer.AddChannelAsync(samples, cancellation);
                if (pairs.Exists(pair => pair.Plus == number || pair.Minus == number))
                {
                    paired[number] = GC.AllocateUninitializedArray<float>(samples.Length);
                    TensorPrimitives.ConvertTruncating<double, float>(samples, paired[number]);
                }
            }
        }

        var screening = new ElectrodeScreening(electrodes, settings);
        var signal = new Signal(array.Description) { Name = "array", Samples = await writer.CompleteAsync(cancellation) };
        signal.Flags.Add(screening.Flags.Except(signal.Flags).ToList());
        var output = new StepOutput { Signals = { signal }, Tables = { Tabulate(signal, electrodes, screening) } };
        output.AddChecks(screening.Checks);
        output.Describe(Method(array.Count, screening.Usable.Count, conditioning));
        output.Describe($"The array was sampled at {signal.RateHz:0} Hz.");

        pairs.RemoveAll(pair => !screening.Usable.Contains(pair.Plus) || !screening.Usable.Contains(pair.Minus));
        var details = new ConditionedArray { UsableChannels = { screening.Usable }, BandSize = settings.BandSize };
        details.NoisyChannels.Add(screening.Noisy);
        var example = pairs.FirstOrDefault()?.Plus ?? screening.Usable[0];
        DrawStages(details, signal, example, await array.FillAsync(buffers[0], example, cancellation), conditioning);
        DrawPairs(details, signal, pairs, paired);
        output.Details = Any.Pack(details);
        if (settings.ExportSeries)
        {
            output.Series.Add(signal);
            if (pairs.Count > 0)
            {
                output.Series.Add(await SaveBipolarAsync(context.Store, signal, pairs, paired, cancellation));
            }
        }

        return output;
    }

    private static string Method(int channels, int usedChannels, ElectrodeConditioning conditioning)
    {
        var gain = conditioning.Gain == 1 ? "" : $", was divided by the amplifier's gain of {conditioning.Gain}";
        return $"Of {channels} monopolar channels, {usedChannels} were used. "
            + $"Each had its mean removed{gain} and was {conditioning.Filter.Description}.";
    }

    private static void DrawStages(
        ConditionedArray details, Signal signal, int number, double[] samples, ElectrodeConditioning conditioning)
    {
        void AddStage(string stage) =>
            details.Stages.Add(new Thumbnail($"Channel {number}, {stage}", signal, Thumbnails.Outline<double>(samples)));

        AddStage("as recorded");
        conditioning.RemoveOffsetAndGain(samples, ElectrodeHealth.Of(samples).Mean);
        AddStage("without offset and gain");
        ChannelBankFilter.ZeroPhaseInPlace(conditioning.Filter.Sections, [samples]);
        AddStage("filtered");
        details.Densities.Add(AmplitudeDensities.Of($"Monopolar {number}", samples));
    }

    private static void DrawPairs(ConditionedArray details, Signal signal, List<BipolarPair> pairs, Dictionary<int, float[]> channels)
    {
        foreach (var pair in pairs)
        {
            details.Bipolar.Add(new Thumbnail(pair.Name, signal, Thumbnails.Outline<float>(pair.Difference(channels))));
        }

        if (pairs is [var first, ..])
        {
            var samples = Array.ConvertAll(first.Difference(channels), sample => (double)sample);
            details.Densities.Add(AmplitudeDensities.Of($"Bipolar {first.Name}", samples));
        }
    }

    private static Table Tabulate(Signal signal, List<Electrode> electrodes, ElectrodeScreening screening)
    {
        var table = new Table("electrodes", "channel", "name", "status", "rms", "unit", "excess_kurtosis", "clipped_percent",
            "missing_percent", "mains_percent", "resting_rms");
        foreach (var (index, (health, rms, kurtosis, noise)) in electrodes.Index())
        {
            var number = index + 1;
            table.Add(number, signal.Channels.ElementAtOrDefault(index), screening.StatusOf(number), rms, signal.Unit,
                health.IsFlat ? null : kurtosis, health.ClippedPercent, health.MissingPercent, noise.MainsPercent, noise.RestingRms);
        }

        return table;
    }

    private static async Task<Signal> SaveBipolarAsync(
        IChunkStore store, Signal array, List<BipolarPair> pairs, Dictionary<int, float[]> channels, CancellationToken cancellation)
    {
        using var writer = new SampleWriter(store, SampleEncoding.Float32);
        foreach (var pair in pairs)
        {
            await writer.AddChannelAsync(pair.Difference(channels), cancellation);
        }

        var bipolar = new Signal(array) { Name = "bipolar", Samples = await writer.CompleteAsync(cancellation) };
        bipolar.Channels.Clear();
        bipolar.Channels.Add(pairs.Select(pair => $"ch{pair.Plus}-ch{pair.Minus}"));
        return bipolar;
    }
}
