using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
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
                ByTask(activity, EmgMeasures.MeanActivity, "Mean envelope of each muscle: mean and SD over the repetitions."));
            blocks.AddRange(
                ByTask(activity, EmgMeasures.ActivationOnset, "When each muscle switches on, from the movement's onset: mean and SD."));
            foreach (var (task, signal) in cycles.DetailsAs<CycleDetails>().Tasks.Zip(cycles.Signals))
            {
                var name = task.Labels.AfterTask(task.Task);
                var details = new List<Block>();
                if (!task.IsContinuous)
                {
                    var values = await context.Store.LoadAsync(signal, cancellation);
                    details.Add(Cycles(task, signal, values));
                    details.AddRange(Interval(task, signal, values, context.Settings.Report));
                }

                details.AddFigure(Trends(activity, task));
                details.AddRange(MuscleTables.PairMatrices(activity, name));
                blocks.AddFolded($"Details of {name}", details);
            }
        }

        if (await Find(EmgProcessingSteps.Force) is { } force)
        {
            blocks.AddRange(ByTask(force, ForceMeasures.MeanForce, "Mean force on each gauge: mean and SD over the repetitions."));
        }

        return new Section("Muscle activity", blocks);
    }

    private static IEnumerable<Figure> ByTask(StepOutput output, Measure measure, string caption) =>
        output
            .Of(measure)
            .GroupBy(outcome => outcome.Key.Unit)
            .Select(same => new Figure(
                caption,
                Bars(
                    "",
                    WithUnit(measure.Title, same.Key),
                    same.Select(outcome => new Placed(outcome.Key.Target, TaskOf(outcome), outcome.Value))))
            {
                IsHighlight = measure == EmgMeasures.MeanActivity,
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

    private static Figure Trends(StepOutput activity, TaskCycles task)
    {
        var panels = new List<Chart>();
        foreach (var measure in new[] { EmgMeasures.PeakEmg, EmgMeasures.MedianFrequency })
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
                var axis = WithUnit(measure.Title, muscles[0].First().Key.Unit);
                panels.Add(new XyChart("Repetition", axis, [.. traces]) { HeightPx = 280 });
            }
        }

        const string caption =
            "Peak EMG with its fitted recruitment curve, and median frequency, in which a late and lasting fall suggests fatigue.";
        return new Figure(caption, panels) { Columns = 2 };
    }

    private static Trace[] TrendOf(StepOutput activity, List<Outcome> repetitions, string colour)
    {
        var key = repetitions[0].Key;
        double[] x = [.. repetitions.Select(outcome => (double)outcome.Key.Repetition)];
        var measured = new Trace(key.Target, x, [.. repetitions.Select(outcome => outcome.Value)], colour, TraceStyle.LineAndPoints);
        double Fitted(string measure) =>
            activity.Of(measure, key.Target).FirstOrDefault(outcome => TaskOf(outcome) == TaskOf(repetitions[0]))?.Value ?? double.NaN;
        if (key.Measure != EmgMeasures.PeakEmg)
        {
            return [measured];
        }

        var start = Fitted(EmgMeasures.RecruitmentStart);
        var plateau = Fitted(EmgMeasures.RecruitmentPlateau);
        var rate = Fitted(EmgMeasures.RecruitmentRate);
        double[] curve = [.. x.Select(repetition => plateau + ((start - plateau) * Math.Exp(-rate * repetition)))];
        var fitted = new Trace("", x, curve, colour, key.Target == "mean" ? TraceStyle.Dashed : TraceStyle.Line);
        return [measured with { Style = TraceStyle.Points }, fitted];
    }
}
