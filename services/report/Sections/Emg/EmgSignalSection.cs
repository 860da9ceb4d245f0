using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Emg.OutcomeCharts;
using static Biomech.Report.Sections.Sources.SourceCharts;

namespace Biomech.Report.Sections.Emg;

/// <summary>Each muscle's signal and quality, and the way from raw EMG to an envelope.</summary>
internal sealed class EmgSignalSection : ISection
{
    private const int MostNamedTrials = 4;
    private const int EnvelopePoints = 500;

    // 70 dB below the peak.
    private const double SpectrumFloor = 1e-7;

    public StepScope Scope => StepScope.Recording;

    public int Order => 300;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var upstream = context.UpstreamAt(Scope);
        if (await context.FindOutputAsync(upstream, EmgProcessingSteps.Envelopes, cancellation) is not { } output)
        {
            return null;
        }

        var details = output.DetailsAs<EnvelopeDetails>();
        var grid = output.Signals[0];
        var timeline = await context.FindOutputAsync(upstream, SynchronizerSteps.Timeline, cancellation);
        var trials = timeline?.Trials.Where(trial => !trial.IsCalibration && trial.Origin != TrialOrigin.WholeRecording).ToList() ?? [];
        var bands = trials.ConvertAll(trial => new Band(trial.OnsetS, trial.OffsetS, trials.Count <= MostNamedTrials ? trial.Task : ""));
        var envelopes = await context.Store.LoadAsync(grid, cancellation);
        Chart Stacked(string title, IEnumerable<Thumbnail> signals) =>
            Stack(title, [.. signals], [], oneScale: false) with { Bands = bands };
        var smooth = Stacked(
            "Envelopes",
            grid.Channels.Zip(envelopes, (muscle, values) => new Thumbnail(muscle, grid, Thumbnails.Means(values, EnvelopePoints))));
        const string caption = "Each muscle on its own scale. Movements are shaded.";
        if (details.Stages is not { } stages)
        {
            return new Section("Muscle signals", [new Figure(caption, smooth)]);
        }

        var raw = details.Channels.Where(channel => !channel.IsProcessed).ToList();
        var unit = raw.First(channel => channel.Muscle == stages.Muscle).Unit;
        return new Section(
            "Muscle signals",
            [
                new Figure(
                    caption,
                    Stacked("Filtered EMG", raw.Where(channel => channel.IsUsable).Select(channel => channel.Outline)),
                    smooth),
                new TextTable(
                    "Quality of each channel.",
                    ["Muscle", "Signal-to-noise (dB)", "Mains (% of power)", "Hum at (Hz)", "Clipped (%)", "Heartbeat (1/min)", "Flags"],
                    [.. raw.Select(QualityRow)]).WithoutEmptyColumns(),
                new Figure(
                    $"From raw EMG to envelope, for {stages.Muscle} at its busiest.",
                    Processing(stages, unit),
                    Spectra(stages, unit))
                {
                    Columns = 2,
                },
            ]);
    }

    private static TextCell[] QualityRow(EmgChannel channel) =>
    [
        channel.Muscle,
        channel.HasSignalToNoiseDb ? Number(channel.SignalToNoiseDb, "0.0") : "",
        channel.IsUsable ? Number(channel.MainsPercent, "0.0") : "",
        string.Join(", ", channel.HumLinesHz.Select(lineHz => Number(lineHz, "0"))),
        channel.IsUsable ? Number(channel.ClippedPercent) : "",
        channel.HasHeartRateBpm ? Number(channel.HeartRateBpm, "0") : "",
        channel.IsUsable ? FlagCell(channel.Flags) : FlagCell(channel.Flags) with { Emphasis = Emphasis.Bad },
    ];

    private static XyChart Processing(EmgStages stages, string unit)
    {
        List<Trace> traces =
            [stages.Raw.Line("Raw", Palette.Muted, TraceStyle.Thin), stages.Filtered.Line("Filtered", Palette.Sky, TraceStyle.Thin)];
        if (stages.LowPassed is { } lowPassed)
        {
            traces.Add(lowPassed.Line("Low-passed", Palette.Orange));
        }

        traces.Add(stages.Envelope.Line("Envelope", Palette.Ink));
        return new XyChart(Time, WithUnit("EMG", unit), traces);
    }

    private static XyChart Spectra(EmgStages stages, string unit)
    {
        // A notch's bottom would otherwise take up most of the axis.
        var floor = SpectrumFloor * stages.RawSpectrum.DefaultIfEmpty().Max();
        Trace Spectrum(string name, IEnumerable<float> density, string colour) =>
            Trace.Sampled(
                name,
                0,
                1 / stages.SpectrumStepHz,
                [.. density.Select(power => 10 * Math.Log10(Math.Max(power, floor)))],
                colour);
        return new("Frequency (Hz)", $"Power (dB re 1 {unit}²/Hz)",
            [Spectrum("Raw", stages.RawSpectrum, Palette.Muted), Spectrum("Filtered", stages.FilteredSpectrum, Palette.Sky)]);
    }
}
