using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Emg.OutcomeCharts;

namespace Biomech.Report.Sections.Emg;

/// <summary>What is measured on a recording's raw EMG: bursts, amplitude, frequency, fatigue and coherence.</summary>
internal sealed class BurstAndSpectrumSection : ISection
{
    // More would be narrower than a line, and make the page heavy.
    private const int MostDrawnBursts = 150;
    private const int MostDrawnPairs = 10;

    public StepScope Scope => StepScope.Recording;

    public int Order => 320;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        if (await context.FindOutputAsync(context.UpstreamAt(Scope), EmgProcessingSteps.Activity, cancellation) is not { } activity)
        {
            return null;
        }

        var blocks = new List<Block>();
        if (activity.Details is not null)
        {
            blocks.AddFigure(Bursts(activity.DetailsAs<ActivityDetails>()));
        }

        blocks.AddFolded("Amplitude and frequency", ByMuscle(
            activity,
            "Mean and SD over the repetitions. These amplitudes are never normalised.",
            [EmgMeasures.RmsAmplitude, EmgMeasures.IntegratedEmg, EmgMeasures.MeanFrequency]));
        blocks.AddFolded("Fatigue within contractions", ByMuscle(
            activity,
            "Mean and SD over the repetitions. At a steady force, a tiring muscle's frequency falls while its amplitude rises.",
            [EmgMeasures.FatigueMedianFrequency, EmgMeasures.FatigueRms]));
        blocks.AddFolded("Coherence between muscles", activity.Of(EmgMeasures.CoherenceLimit).GroupBy(TaskOf)
            .Select(limits => Coherence(activity, limits)));
        return new Section("Bursts, frequency and coherence", blocks);
    }

    private static Figure Bursts(ActivityDetails details)
    {
        var untilS = details.Bursts.Min(muscle => muscle.OnsetsS.Skip(MostDrawnBursts).FirstOrDefault(double.PositiveInfinity));
        IReadOnlyList<Band> Drawn(MuscleBursts muscle) =>
        [
            .. muscle.OnsetsS.Zip(muscle.OffsetsS, (onsetS, offsetS) => new Band(onsetS, offsetS, "Active", Palette.Indigo))
                .Where(burst => burst.From < untilS),
        ];

        var rows = details.Bursts.Select(muscle => (Label: muscle.Muscle, Stretches: Drawn(muscle))).ToList();
        var cut = double.IsFinite(untilS) ? $", up to {untilS:0} s" : "";
        var chart = new StripChart(Sources.SourceCharts.Time, "", rows) { HeightPx = 110 + (20 * rows.Count) };
        return new Figure(
            $"When each muscle is active{cut}. bursts.csv lists every burst.",
            rows.Exists(row => row.Stretches.Count > 0) ? [chart] : []);
    }

    private static Figure[] ByMuscle(StepOutput activity, string caption, Measure[] measures)
    {
        var panels =
            from measure in measures
            from alike in activity.Of(measure).GroupBy(outcome => outcome.Key.Unit)
            let values = alike.Select(outcome => new Placed(outcome.Key.Target, TaskOf(outcome), outcome.Value))
            select Bars(measure.Title, alike.Key, values);
        return panels.ToList() is { Count: > 0 } drawn ? [new Figure(caption, drawn)] : [];
    }

    private static Figure Coherence(StepOutput activity, IGrouping<string, Outcome> limits)
    {
        (string Name, Measure Measure)[] bands =
            [("Alpha", EmgMeasures.CoherenceAlpha), ("Beta", EmgMeasures.CoherenceBeta), ("Gamma", EmgMeasures.CoherenceGamma)];
        var pairs = bands
            .SelectMany(band => activity.Of(band.Measure).Where(outcome => TaskOf(outcome) == limits.Key)
                .Select(outcome => new Placed(outcome.Key.Target, band.Name, outcome.Value)))
            .GroupBy(value => value.Category)
            .OrderByDescending(pair => pair.Max(value => value.Value))
            .ToList();
        var chart = Bars("", new ChartAxis("Coherence", 0), pairs.Take(MostDrawnPairs).SelectMany(pair => pair));
        var which = pairs.Count > MostDrawnPairs ? $", for the {MostDrawnPairs} most coherent of {pairs.Count} pairs" : "";
        return new Figure(
            $"Mean coherence in each band in {limits.Key}{which}. The dashed line is the 95% confidence limit of a single frequency.",
            chart with { HorizontalRules = [new Rule(limits.Max(limit => limit.Value), Colour: Palette.Muted)] });
    }
}
