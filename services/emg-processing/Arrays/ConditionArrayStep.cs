using System.Numerics.Tensors;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Biomech.Numerics.Filters;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.EmgProcessing.Arrays;

/// <summary>Conditions an array a few channels at a time, so that a long recording never has to fit in memory.</summary>
internal sealed class ConditionArrayStep : IStep
{
    private const int BatchChannels = 8;

    public StepDefinition Definition => EmgArraySteps.Condition;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var settings = context.Settings.EmgProcessing.Array;
        var array = new ElectrodeArray(context.Store, [.. context.Recording.Signals.Where(signal => signal.Kind == SignalKind.EmgArray)]);
        var filter = ArrayFilter.Design(settings, array.Description.RateHz);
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

            electrodes.AddRange(ConditionInPlace(batch, filter, settings.Gain, context.Threads));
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

        var output = new StepOutput();
        var screening = new ElectrodeScreening([.. electrodes.Select(electrode => electrode.Health)], settings, output);
        var signal = new Signal(array.Description) { Name = "array", Samples = await writer.CompleteAsync(cancellation) };
        signal.Flags.Add(screening.Flags.Except(signal.Flags).ToList());
        output.Signals.Add(signal);
        output.Tables.Add(Tabulate(signal, electrodes, screening));
        output.Methods.Add(
            $"Of {array.Count} monopolar channels, {screening.Usable.Count} were used. Each had its mean removed"
            + $"{(settings.Gain == 1 ? "" : $", was divided by the amplifier's gain of {settings.Gain}")} and was {filter.Description}.");

        pairs.RemoveAll(pair => !screening.Usable.Contains(pair.Plus) || !screening.Usable.Contains(pair.Minus));
        var details = new ConditionedArray { UsableChannels = { screening.Usable }, BandSize = settings.BandSize };
        var example = pairs.FirstOrDefault()?.Plus ?? screening.Usable[0];
        AddExample(details, signal, example, await array.FillAsync(buffers[0], example, cancellation), filter, settings.Gain);
        details.Bipolar.Add(pairs.Select(pair => new Thumbnail(pair.Name, signal, Thumbnails.Outline<float>(pair.Difference(paired)))));
        details.Densities.Add(pairs.Take(1).Select(pair =>
            AmplitudeDensities.Of($"Bipolar {pair.Name}", Array.ConvertAll(pair.Difference(paired), sample => (double)sample))));
        output.Details = Any.Pack(details);
        if (settings.ExportSeries)
        {
            output.Series.Add(signal);
            output.Series.Add(pairs.Count == 0 ? [] : [await SaveBipolarAsync(context.Store, signal, pairs, paired, cancellation)]);
        }

        return output;
    }

    private static Electrode[] ConditionInPlace(List<double[]> batch, ArrayFilter filter, double gain, int threads)
    {
        var health = new ElectrodeHealth[batch.Count];
        Parallel.For(0, batch.Count, new ParallelOptions { MaxDegreeOfParallelism = threads }, index =>
        {
            health[index] = ElectrodeHealth.Of(batch[index]);
            RemoveOffsetAndGain(batch[index], health[index].Mean, gain);
        });
        ChannelBankFilter.ZeroPhaseInPlace(filter.Sections, batch, threads);
        return [.. health.Zip(batch, (state, samples) => new Electrode(state, Rms(samples), Kurtosis.Excess(samples)))];
    }

    private static void RemoveOffsetAndGain(double[] samples, double mean, double gain)
    {
        TensorPrimitives.Subtract(samples, mean, samples);
        TensorPrimitives.Multiply(samples, 1 / gain, samples);
    }

    private static double Rms(double[] samples) =>
        TensorPrimitives.SumOfSquares<double>(samples) is var sum && double.IsFinite(sum)
            ? Math.Sqrt(sum / samples.Length)
            : Rms(Array.FindAll(samples, double.IsFinite));

    private static void AddExample(ConditionedArray details, Signal signal, int number, double[] samples, ArrayFilter filter, double gain)
    {
        void AddStage(string stage) =>
            details.Stages.Add(new Thumbnail($"Channel {number}, {stage}", signal, Thumbnails.Outline<double>(samples)));

        AddStage("as recorded");
        RemoveOffsetAndGain(samples, ElectrodeHealth.Of(samples).Mean, gain);
        AddStage("without offset and gain");
        ChannelBankFilter.ZeroPhaseInPlace(filter.Sections, [samples]);
        AddStage("filtered");
        details.Densities.Add(AmplitudeDensities.Of($"Monopolar {number}", samples));
    }

    private static Table Tabulate(Signal signal, List<Electrode> electrodes, ElectrodeScreening screening)
    {
        var table =
            new Table("electrodes", "channel", "name", "status", "rms", "unit", "excess_kurtosis", "clipped_percent", "missing_percent");
        foreach (var (index, (health, rms, kurtosis)) in electrodes.Index())
        {
            var (name, status) = (signal.Channels.ElementAtOrDefault(index), screening.StatusOf(index + 1));
            table.Add(
                index + 1, name, status, rms, signal.Unit, health.IsFlat ? null : kurtosis, health.ClippedPercent, health.MissingPercent);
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

    private sealed record Electrode(ElectrodeHealth Health, double Rms, double ExcessKurtosis);
}
