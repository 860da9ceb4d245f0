using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Sources.SourceCharts;

namespace Biomech.Report.Sections.Sources;

/// <summary>An electrode array from its raw channels to its independent components.</summary>
internal sealed class ArraySection : ISection
{
    private const int ComponentsMapped = 20;
    private const int PairsInAPanel = 10;

    public StepScope Scope => StepScope.Recording;

    public int Order => 410;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        Task<StepOutput?> OutputOfAsync(StepDefinition step) => context.FindOutputAsync(context.UpstreamAt(Scope), step, cancellation);

        if (await OutputOfAsync(EmgArraySteps.Condition) is not { } conditioned)
        {
            return null;
        }

        var array = conditioned.DetailsAs<ConditionedArray>();
        var signal = conditioned.Signals[0];
        var timed = await OutputOfAsync(ContractionSteps.Time) ?? await OutputOfAsync(SynchronizerSteps.Timeline);
        var trials = timed?.Trials.Where(trial => trial.Origin != TrialOrigin.WholeRecording).ToList() ?? [];
        var sources = (await OutputOfAsync(SourceSeparationSteps.Separate))?.DetailsAs<SeparatedSources>();
        var identification = (await OutputOfAsync(SourceSeparationSteps.Identify))?.DetailsAs<MuscleIdentification>();
        var blocks = new List<Block>();
        if (sources is not null)
        {
            blocks.AddRange(Components(sources, signal.Samples.ChannelCount, trials));
        }

        blocks.Add(new Section("From electrode to envelope", [.. Conditioning(array, signal.Unit, identification, trials)])
        {
            Folded = sources is not null,
        });
        return new Section("Electrode array and independent components", blocks);
    }

    private static IEnumerable<Block> Components(SeparatedSources sources, int electrodes, List<Trial> trials)
    {
        var count = sources.Components.Count;
        var converged = sources.Components.Count(component => component.Status == ComponentStatus.Converged);
        var unsettled = sources.Components.Count(component => component.Status == ComponentStatus.NotConverged);
        var others = unsettled > 0 ? $" and {unsettled} did not converge" : "";
        yield return new Paragraph(
            $"{sources.Channels.Count} of {electrodes} channels gave {count} components, of which {converged} converged{others}. "
            + "They are numbered by the variance that they explain. Their amplitudes cannot be compared between components or runs.");
        yield return new Figure($"The first {sources.Thumbnails.Count} components, each on its own scale.",
            Stack("", sources.Thumbnails, trials, oneScale: false))
        {
            IsHighlight = true,
        };

        var mapped = Enumerable.Range(1, Math.Min(count, ComponentsMapped)).ToList();
        var map = new HeatMap(
            new ChartAxis("Channel", 0.5, electrodes + 0.5),
            "Component",
            new ChartAxis("Relative weight", -1, 1),
            mapped.ConvertAll(component => $"ic{component}"),
            mapped.ConvertAll(component => WeightsByElectrode(sources, component, electrodes)));
        yield return new Figure(
            "Where each component lies: its weight on each electrode.", map with { HeightPx = 90 + (16 * mapped.Count) });

        var rows = sources.Components.Select(IReadOnlyList<TextCell> (component, index) =>
        [
            $"ic{index + 1}",
            Number(component.VariancePercent),
            Number(component.ExcessKurtosis, "0.0"),
            component.Status switch
            {
                ComponentStatus.Converged => new("converged", Emphasis.Good),
                ComponentStatus.NotConverged => new("not converged", Emphasis.Bad),
                _ => new("not separable"),
            },
            $"{component.Iterations}",
            component.HasStability ? Number(component.Stability, "0.000") : "",
        ]);
        string[] columns = ["Component", "Variance (%)", "Excess kurtosis", "Status", "Iterations", "Stability"];
        yield return new Section("Every component", [new TextTable("Convergence by component.", columns, [.. rows])])
        {
            Folded = unsettled == 0,
        };
    }

    private static IEnumerable<Block> Conditioning(
        ConditionedArray array, string unit, MuscleIdentification? identification, List<Trial> trials)
    {
        var stages = array.Stages.Select(stage => (Signal: stage, Axis: $"EMG ({unit})")).ToList();
        if (identification?.Muscles.FirstOrDefault(muscle => muscle.Component > 0) is { } first)
        {
            stages.AddRange(identification.Stages.Select(stage => (stage, "Standard deviations")));
            stages.Add((new Thumbnail(first.Envelope) { Name = "Normalised envelope" }, "Share of range"));
        }

        var panels =
            stages.Select(stage => InTime(stage.Signal.Name, stage.Axis, trials, stage.Signal.Line("", Palette.Indigo, TraceStyle.Thin)));
        yield return new Figure("One signal at each stage of the analysis.", [.. panels]) { Columns = 2 };
        yield return new Figure(
            "Amplitude densities. A peak sharper than the Gaussian's favours ICA; two peaks point to common-mode noise.",
            [.. array.Densities.Select(Density)])
        {
            Columns = 2,
        };
        if (array.Bipolar.Count > 0)
        {
            yield return new Figure(
                "Bipolar equivalents, on one scale in each panel. They show superficial activity and crosstalk.",
                [.. array.Bipolar.Chunk(PairsInAPanel).Select(pairs => Stack("", pairs, trials, oneScale: true))])
            {
                Columns = 2,
            };
        }
    }

    private static XyChart Density(AmplitudeDensity density)
    {
        var centres = density.Density.Select((_, bin) => density.LimitSd * ((2 * (bin + 0.5) / density.Density.Count) - 1)).ToList();
        var gaussian = centres.ConvertAll(x => Math.Exp(-x * x / 2) / Math.Sqrt(2 * Math.PI));
        Trace[] traces =
            [new("Measured", centres, density.Density, Palette.Indigo), new("Gaussian", centres, gaussian, Palette.Ink, TraceStyle.Dashed)];
        return new XyChart("Amplitude (standard deviations)", "Density", traces)
        {
            Title = $"{density.Name}: excess kurtosis {Number(density.ExcessKurtosis, "0.0")}",
            HeightPx = 220,
        };
    }
}
