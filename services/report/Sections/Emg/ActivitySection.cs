using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Emg.OutcomeCharts;

namespace Biomech.Report.Sections.Emg;

/// <summary>One recording's muscle activity: by task, then repetition by repetition.</summary>
internal sealed class ActivitySection : ISection
{
    private const int MostDrawnCycles = 5, FewestForATrend = 5;

    public StepScope Scope => StepScope.Recording;

    public int Order => 310;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        Task<StepOutput?> Find(StepDefinition step) => context.FindOutputAsync(context.UpstreamAt(Scope), step, cancellation);
        var blocks = new List<Block>();
        if (await Find(EmgProcessingSteps.Activity) is { } activity && await Find(EmgProcessingSteps.Cycles) is { } cycles)
        {
            blocks.AddRange(
                ByTask(activity, "mean_activity", "Mean activity", "Mean envelope of each muscle: mean and SD over the repetitions."));
            blocks.AddRange(
                ByTask(activity, "activation_onset", "Onset", "When each muscle switches on, from the movement's onset: mean and SD."));
            foreach (var (task, signal) in cycles.DetailsAs<CycleDetails>().Tasks.Zip(cycles.Signals))
            {
                var name = task.Labels.AfterTask(task.Task);
                var values = task.IsContinuous ? null : await context.Store.LoadAsync(signal, cancellation);
                Block[] details =
                [
                    .. values is null ? [] : new[] { Cycles(task, signal, values) },
                    .. values is null ? [] : Interval(task, signal, values, context.Settings.Report),
                    .. Trends(activity, task),
                    .. MuscleTables.PairMatrices(activity, name),
                ];
                blocks.Add(new Section($"Details of {name}", details) { Folded = true });
            }
        }

        if (await Find(EmgProcessingSteps.Force) is { } force)
        {
            blocks.AddRange(ByTask(force, "mean_force", "Mean force", "Mean force on each gauge: mean and SD over the repetitions."));
        }

        return new Section("Muscle activity", blocks);
    }

    private static IEnumerable<Figure> ByTask(StepOutput output, string measure, string quantity, string caption) =>
        output
            .Of(measure)
            .GroupBy(outcome => outcome.Key.Unit)
            .Select(same => new Figure(
                caption,
                Bars(
                    "",
                    WithUnit(quantity, same.Key),
                    same.Select(outcome => new Placed(outcome.Key.Target, TaskOf(outcome), outcome.Value))))
            {
                IsHighlight = measure == "mean_activity",
            });

    private static Figure Cycles(TaskCycles task, Signal signal, double[][] values)
    {
        var panels = signal.Channels.Zip(
            values,
            (muscle, joined) =>
            {
                var cycles = joined.Chunk(joined.Length / task.Repetitions.Count).ToList();
                var drawn = cycles.Where((_, index) => index % (int)Math.Ceiling(cycles.Count / (double)MostDrawnCycles) == 0);
                double[] mean = [.. cycles[0].Select((_, point) => cycles.Average(cycle => cycle[point]))];
                Trace[] traces =
                [
                    .. drawn.Select(cycle => OverCycle("", cycle, Palette.Muted, TraceStyle.Thin)),
                    OverCycle("", mean, Palette.Ink),
                ];
                return new XyChart(Cycle, new ChartAxis(WithUnit("Envelope", signal.Unit), 0), traces)
                {
                    Title = muscle,
                    HeightPx = 175,
                    HorizontalRules = [new Rule(mean.Average(), Colour: Palette.Green)],
                };
            });
        var caption =
            $"Time-normalised envelopes: the mean of the repetitions (n = {task.Repetitions.Count}) in black, single ones in grey, "
            + "and the mean activity dashed.";
        return new Figure(caption, [.. panels]) { Columns = 4 };
    }

    /// <summary>The chosen repetitions end to end, as they go into the synergies.</summary>
    private static Figure[] Interval(TaskCycles task, Signal signal, double[][] values, ReportSettings settings)
    {
        var chosen = task.Repetitions.Index().Where(cycle => cycle.Item >= settings.FirstCycle).Take(settings.Cycles).ToList();
        if (chosen.Count == 0 || task.Repetitions.Count == 1)
        {
            return [];
        }

        var points = values[0].Length / task.Repetitions.Count;
        var traces = signal.Channels.Zip(values, (muscle, joined) =>
            Trace.Sampled(muscle, 0, points, new ArraySegment<double>(joined, chosen[0].Index * points, chosen.Count * points)));
        var chart = new XyChart(new ChartAxis("Time (cycles)", 0, chosen.Count), WithUnit("Envelope", signal.Unit), [.. traces])
        {
            Bands = [.. chosen.Select((cycle, place) => new Band(place + 0.01, place + 0.99, $"Repetition {cycle.Item}"))],
        };
        return [new Figure("Time-normalised envelopes end to end. report.first_cycle and report.cycles choose the repetitions.", chart)];
    }

    private static IEnumerable<Figure> Trends(StepOutput activity, TaskCycles task)
    {
        var panels = new List<Chart>();
        foreach (var (measure, quantity) in new[] { ("peak_emg", "Peak EMG"), ("median_frequency", "Median frequency") })
        {
            var muscles = activity
                .Of(measure)
                .Where(outcome => TaskOf(outcome) == task.Labels.AfterTask(task.Task))
                .GroupBy(outcome => outcome.Key.Target)
                .ToList();
            if (muscles.Count > 0 && task.Repetitions.Count >= FewestForATrend)
            {
                var traces = muscles.SelectMany((muscle, index) =>
                    TrendOf(activity, [.. muscle], muscle.Key == "mean" ? Palette.Muted : Palette.Series(index)));
                panels.Add(new XyChart("Repetition", WithUnit(quantity, muscles[0].First().Key.Unit), [.. traces]) { HeightPx = 280 });
            }
        }

        const string caption =
            "Peak EMG with its fitted recruitment curve, and median frequency, in which a late and lasting fall suggests fatigue.";
        return panels.Count > 0 ? [new Figure(caption, panels) { Columns = 2 }] : [];
    }

    private static Trace[] TrendOf(StepOutput activity, List<Outcome> repetitions, string colour)
    {
        var key = repetitions[0].Key;
        double[] x = [.. repetitions.Select(outcome => (double)outcome.Key.Repetition)];
        var measured = new Trace(key.Target, x, [.. repetitions.Select(outcome => outcome.Value)], colour, TraceStyle.LineAndPoints);
        double Fitted(string measure) =>
            activity.Of(measure, key.Target).FirstOrDefault(outcome => TaskOf(outcome) == TaskOf(repetitions[0]))?.Value ?? double.NaN;
        if (key.Measure != "peak_emg")
        {
            return [measured];
        }

        var (start, plateau, rate) = (Fitted("recruitment_start"), Fitted("recruitment_plateau"), Fitted("recruitment_rate"));
        double[] curve = [.. x.Select(repetition => plateau + ((start - plateau) * Math.Exp(-rate * repetition)))];
        var fitted = new Trace("", x, curve, colour, key.Target == "mean" ? TraceStyle.Dashed : TraceStyle.Line);
        return [measured with { Style = TraceStyle.Points }, fitted];
    }
}
