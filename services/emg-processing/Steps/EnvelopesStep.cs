using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.EmgProcessing.Cycles;
using Biomech.EmgProcessing.Envelopes;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.EmgProcessing.Steps;

/// <summary>Takes one muscle at a time, and loads it twice, so that memory does not grow with the number of muscles.</summary>
internal sealed class EnvelopesStep : IStep
{
    public StepDefinition Definition => EmgProcessingSteps.Envelopes;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var settings = context.Settings.EmgProcessing;
        var muscles = MuscleSignal.AllOf(context.Recording.Signals, settings.Bipolar);
        var signals = muscles.ConvertAll(muscle => muscle.Signal);
        var details = new EnvelopeDetails { Channels = { await InspectAsync(context.Store, muscles, cancellation) } };
        details.NotchHz = settings.Filter.HasNotchHz ? settings.Filter.NotchHz : ChannelQuality.MainsHz(details.Channels);

        var output = new StepOutput();
        var grid = EnvelopeGrid.Spanning(signals, settings.Envelope);
        var envelopes = new List<(string, double[])>();
        foreach (var (muscle, channel) in muscles.Zip(details.Channels))
        {
            var signal = muscle.Signal;
            var values = channel.IsUsable ? await muscle.LoadAsync(context.Store, cancellation) : [];
            if (channel is { IsUsable: true, IsProcessed: false })
            {
                values = Process(signal, values, channel, settings, details, output);
            }

            envelopes.Add((signal.Name, grid.Resample(signal, values)));
        }

        DescribeCleaning(muscles, details, settings.Filter, output);
        output.AddChecks(ChannelQuality.Judge(details, settings.Quality, settings.Filter));
        var series = await context.Store.SaveSeriesAsync("envelopes", signals[0].Unit, (grid.StartS, grid.RateHz), envelopes, cancellation);
        var usable = signals.Where((_, index) => details.Channels[index].IsUsable);
        series.Gaps.Add(usable.SelectMany(signal => signal.Gaps).Distinct());
        series.Doubts.Add(usable.SelectMany(MuscleDoubts.Of));
        series.Flags.Add(signals.SelectMany(signal => signal.Flags).Distinct());
        output.Signals.Add(series);
        output.Details = Any.Pack(details);
        return output;
    }

    private static async Task<List<EmgChannel>> InspectAsync(IChunkStore store, List<MuscleSignal> muscles, CancellationToken cancellation)
    {
        var channels = new List<EmgChannel>();
        foreach (var muscle in muscles)
        {
            channels.Add(ChannelQuality.Inspect(muscle.Signal, await muscle.LoadAsync(store, cancellation)));
        }

        if (!channels.Exists(channel => channel.IsUsable))
        {
            var names = string.Join(", ", channels.Select(channel => channel.Muscle));
            throw new BadInputException($"Every EMG channel is flat or empty ({names}). Check the columns that are read.");
        }

        return channels;
    }

    /// <summary>Returns the envelope. The first muscle also serves as the example in the figures and the methods.</summary>
    private static double[] Process(
        Signal signal, double[] raw, EmgChannel channel, EmgProcessingSettings settings, EnvelopeDetails details, StepOutput output)
    {
        var filter = new EmgFilter(settings.Filter, details.NotchHz, signal.RateHz);
        var cleaned = CleanedEmg.Of(raw, signal.RateHz, settings.Filter);
        ChannelQuality.Note(channel, cleaned.Found, raw, signal.RateHz);
        var emg = ProcessedEmg.Of(signal, raw, cleaned.ForFilters, filter, settings.Envelope);
        channel.Outline = emg.DrawOutline();
        if (emg.Power.SignalToNoiseDb is { } decibels)
        {
            channel.SignalToNoiseDb = decibels;
        }

        output.Warn(filter.Warnings);
        output.Describe($"EMG was sampled at {signal.RateHz:0} Hz.");
        if (details.Stages is null)
        {
            details.Stages = emg.DrawStages(hasMovingMean: settings.Envelope.MovingMeanS > 0);
            output.Describe(Method(filter, settings, signal.RateHz));
        }

        return emg.Envelope;
    }

    private static void DescribeCleaning(List<MuscleSignal> muscles, EnvelopeDetails details, EmgFilterSettings filter, StepOutput output)
    {
        if (muscles.Exists(muscle => muscle.Minus is not null))
        {
            output.Describe("Bipolar signals were made by subtracting one monopolar electrode from another.");
        }

        if (CleanedEmg.SubtractsHum(filter) && details.Channels.Any(channel => channel.HumLinesHz.Count > 0))
        {
            output.Describe("Before filtering, mains hum and its harmonics were subtracted as slowly changing sinusoids "
                + "from the channels in whose spectrum they stood out.");
        }

        if (filter.RemoveEcg && details.Channels.Any(channel => channel.HasHeartRateBpm))
        {
            output.Describe("Before filtering, the mean QRS complex was subtracted from each heartbeat in the channels that showed ECG.");
        }
    }

    private static string Method(EmgFilter filter, EmgProcessingSettings settings, double rateHz)
    {
        var envelope = settings.Envelope;
        var sentence = "Each muscle's EMG had its mean removed";
        if (filter.Applied.Count > 0)
        {
            sentence += $", passed {string.Join(" and ", filter.Applied)},";
        }

        sentence += " and was rectified";
        if (envelope.LowPassHz > 0 && envelope.LowPassHz < rateHz / 2)
        {
            sentence += $", then low-passed at {envelope.LowPassHz} Hz (order {envelope.LowPassOrder})";
        }

        if (envelope.MovingMeanS > 0)
        {
            sentence += $" and averaged over a centred window of {1000 * envelope.MovingMeanS:0} ms";
        }

        var direction = settings.Filter.Causal ? "forwards only" : "forwards and backwards without correcting the cut-off";
        return $"{sentence}. The filters were Butterworth filters, run {direction}.";
    }
}
