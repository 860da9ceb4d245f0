using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.EmgProcessing.Envelopes;

internal sealed class EnvelopesStep : IStep
{
    private const double ShownS = 4;

    public StepDefinition Definition => EmgProcessingSteps.Envelopes;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var (signals, settings) = (context.Recording.Signals, context.Settings.EmgProcessing);
        if (signals.GroupBy(signal => signal.Name).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new BadInputException($"Two signals are the muscle '{twice.Key}'. Give each its own name.");
        }

        // One muscle at a time, and loaded twice, so that memory does not grow with the number of muscles.
        var (output, details) = (new StepOutput(), new EnvelopeDetails());
        foreach (var signal in signals)
        {
            details.Channels.Add(ChannelQuality.Inspect(signal, (await context.Store.LoadAsync(signal, cancellation))[0]));
        }

        if (!details.Channels.Any(channel => channel.IsUsable))
        {
            throw new BadInputException(
                $"Every EMG channel is flat or empty ({string.Join(", ", signals.Select(signal => signal.Name))}). "
                + "Check the columns that are read.");
        }

        details.NotchHz = settings.Filter.HasNotchHz ? settings.Filter.NotchHz : ChannelQuality.MainsHz(details.Channels);
        var (startS, rateHz) = (signals.Min(signal => signal.StartS), signals.Max(signal => RateOf(signal, settings.Envelope)));
        var count = (int)(((signals.Max(signal => signal.TimeOf(signal.Samples.Length - 1)) - startS) * rateHz) + 1e-6) + 1;
        var envelopes = new List<(string, double[])>();
        foreach (var (signal, channel) in signals.Zip(details.Channels))
        {
            var values = channel.IsUsable ? (await context.Store.LoadAsync(signal, cancellation))[0] : [];
            if (channel is { IsUsable: true, IsProcessed: false })
            {
                values = Process(signal, values, channel, settings, details, output);
            }

            envelopes.Add((signal.Name, Resampling.Along(values, (startS - signal.StartS) * signal.RateHz, signal.RateHz / rateHz, count)));
        }

        ChannelQuality.Judge(details, settings.Quality, output);
        var series = await context.Store.SaveSeriesAsync("envelopes", signals[0].Unit, (startS, rateHz), envelopes, cancellation);
        series.Gaps.Add(signals.Where((_, index) => details.Channels[index].IsUsable).SelectMany(signal => signal.Gaps).Distinct());
        series.Flags.Add(signals.SelectMany(signal => signal.Flags).Distinct());
        output.Signals.Add(series);
        output.Details = Any.Pack(details);
        return output;
    }

    private static double RateOf(Signal signal, EnvelopeSettings settings)
    {
        var wantedHz = settings switch
        {
            { HasRateHz: true } => settings.RateHz,
            { LowPassHz: > 10 } => 50 * settings.LowPassHz,
            { LowPassHz: > 0 } or { MovingMeanS: >= 0.05 } => 200,
            _ => signal.RateHz,
        };
        return signal.Kind == SignalKind.Envelope ? signal.RateHz : Math.Min(wantedHz, signal.RateHz);
    }

    private static double[] Process(
        Signal signal, double[] raw, EmgChannel channel, EmgProcessingSettings settings, EnvelopeDetails details, StepOutput output)
    {
        var filter = new EmgFilter(settings.Filter, details.NotchHz, signal.RateHz);
        var filtered = filter.Apply(raw);
        var (lowPassed, envelope) = filter.Envelope(filtered, settings.Envelope);
        var loudness = new Loudness(filtered, signal.RateHz);
        if (loudness.SignalToNoiseDb is { } decibels)
        {
            channel.SignalToNoiseDb = decibels;
        }

        channel.Outline = new Thumbnail(signal.Name, signal, Thumbnails.Outline<double>(filtered, stretches: 400));
        output.Warnings.Add([.. filter.Warnings.Except(output.Warnings)]);
        if (details.Stages is null)
        {
            var length = Math.Min(raw.Length, (int)(ShownS * signal.RateHz));
            var first = Math.Clamp(loudness.Busiest - (length / 2), 0, raw.Length - length);
            Thumbnail Shown(float[] points) =>
                new()
                {
                    StartS = signal.TimeOf(first),
                    EndS = signal.TimeOf(first + length),
                    Values = { points },
                };
            var (before, after) = (PowerSpectrum.Welch(raw, signal.RateHz), PowerSpectrum.Welch(filtered, signal.RateHz));
            details.Stages = new EmgStages
            {
                Muscle = signal.Name,
                Raw = Shown(Thumbnails.Outline<double>(raw.AsSpan(first, length))),
                Filtered = Shown(Thumbnails.Outline<double>(filtered.AsSpan(first, length))),
                LowPassed = settings.Envelope.MovingMeanS > 0 ? Shown(Thumbnails.Means(lowPassed.AsSpan(first, length))) : null,
                Envelope = Shown(Thumbnails.Means(envelope.AsSpan(first, length))),
                RawSpectrum = { before?.Density.Select(power => (float)power) ?? [] },
                FilteredSpectrum = { after?.Density.Select(power => (float)power) ?? [] },
                SpectrumStepHz = before?.StepHz ?? 0,
            };
            output.Methods.Add(Method(filter, settings, signal.RateHz));
        }

        return envelope;
    }

    private static string Method(EmgFilter filter, EmgProcessingSettings settings, double rateHz)
    {
        var envelope = settings.Envelope;
        var isLowPassed = envelope.LowPassHz > 0 && envelope.LowPassHz < rateHz / 2;
        return "Each muscle's EMG had its mean removed"
            + (filter.Applied.Count > 0 ? $", passed {string.Join(" and ", filter.Applied)}," : "")
            + " and was rectified"
            + (isLowPassed ? $", then low-passed at {envelope.LowPassHz} Hz (order {envelope.LowPassOrder})" : "")
            + (envelope.MovingMeanS > 0 ? $" and averaged over a centred window of {1000 * envelope.MovingMeanS:0} ms" : "")
            + ". The filters were Butterworth filters, run "
            + (settings.Filter.Causal ? "forwards only." : "forwards and backwards without correcting the cut-off.");
    }
}
