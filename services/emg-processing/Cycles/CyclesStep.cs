using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.EmgProcessing.Cycles;

internal sealed class CyclesStep : IStep
{
    // A smooth envelope needs no more than this, and a long recording's factorisation stays quick.
    private const double ContinuousRateHz = 100, MostContinuousPoints = 10_000;

    public StepDefinition Definition => EmgProcessingSteps.Cycles;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var (settings, earlier) = (context.Settings.EmgProcessing, await context.OutputOfAsync(EmgProcessingSteps.Envelopes, cancellation));
        var (series, channels) = (earlier.Signals[0], earlier.DetailsAs<EnvelopeDetails>().Channels);
        var envelopes = await context.Store.LoadAsync(series, cancellation);
        var output = new StepOutput { Series = { series } };
        if (settings.Normalisation != Normalisation.None && channels.Any(channel => !channel.IsProcessed))
        {
            var normalisation = new AmplitudeNormalisation(settings, series, context.Trials);
            foreach (var (index, channel) in channels.Index().Where(entry => entry.Item is { IsUsable: true, IsProcessed: false }))
            {
                envelopes[index] = normalisation.Apply(channel.Muscle, envelopes[index]);
                series.Unit = channel.Unit = normalisation.Unit;
            }

            series.Samples = await context.Store.SaveAsync(envelopes, cancellation);
            output.Methods.Add(normalisation.Method);
        }

        var details = new CycleDetails { Channels = { channels.Select(channel => new EmgChannel(channel) { Outline = null }) } };
        var usable = channels.Where(channel => channel.IsUsable).ToList();
        double[][] values = [.. envelopes.Where((_, index) => channels[index].IsUsable)];
        var table = new Table("cycles", ["task", "repetition", "point", .. usable.Select(channel => channel.Muscle)]);
        foreach (var task in context.Trials.Where(trial => !trial.IsCalibration).GroupBy(trial => trial.Labels.AfterTask(trial.Task)))
        {
            var (first, isContinuous) = (task.First(), task.First().Origin == TrialOrigin.WholeRecording);
            var stride = usable.TrueForAll(channel => channel.IsProcessed)
                ? 1
                : (int)Math.Max(1, Math.Max(series.RateHz / ContinuousRateHz, Math.Ceiling(series.Samples.Length / MostContinuousPoints)));
            var cycles = Whole(task, output, trial => isContinuous
                ? TimeNormalisation.Continuous(values, series, trial, stride)
                : TimeNormalisation.Cycle(values, series, trial, settings.Cycles));
            if (cycles.Count == 0)
            {
                continue;
            }

            var joined = usable.Select((channel, row) => (channel.Muscle, cycles.SelectMany(cycle => cycle.Muscles[row]).ToArray()));
            var signal = await context.Store.SaveSeriesAsync(task.Key, series.Unit, (0, 1), [.. joined], cancellation);
            var trials = cycles.Select(cycle => cycle.Trial);
            signal.Flags.Add(trials.SelectMany(trial => trial.Flags.Concat(series.FlagsWithin(trial.OnsetS, trial.OffsetS))).Distinct());
            output.Signals.Add(signal);
            details.Tasks.Add(new TaskCycles
            {
                Task = first.Task,
                Labels = { first.Labels },
                IsContinuous = isContinuous,
                Repetitions = { trials.Select(trial => trial.Repetition) },
            });
            output.Curves.Add(usable.Where(_ => !isContinuous).Select((channel, row) => new Curve
            {
                Key = new OutcomeKey(first.KeyOf("envelope", channel.Muscle, channel.Unit)) { Repetition = 0 },
                Values = { cycles[0].Muscles[row].Select((_, point) => cycles.Average(cycle => cycle.Muscles[row][point])) },
                Flags = { signal.Flags.Union(channel.Flags) },
            }));
            foreach (var (trial, muscles) in cycles.Where(_ => settings.Cycles.Export))
            {
                for (var point = 0; point < muscles[0].Length; point++)
                {
                    table.Add([trial.Task, trial.Repetition, point + 1, .. muscles.Select(muscle => (object)muscle[point])]);
                }
            }
        }

        output.Tables.Add(settings.Cycles.Export ? [table] : []);
        if (output.Curves.Count > 0)
        {
            var part = settings.Cycles.Phases.Count > 0 ? "phase of a repetition" : "repetition";
            output.Methods.Add($"The envelopes of each {part} were interpolated linearly to {settings.Cycles.Points} points.");
        }

        output.Details = Any.Pack(details);
        return output;
    }

    /// <summary>The repetitions that can be cut out whole, with a warning on the rest.</summary>
    private static List<(Trial Trial, double[][] Muscles)> Whole(
        IGrouping<string, Trial> task, StepOutput output, Func<Trial, double[][]?> cut)
    {
        var (cycles, lost) = (new List<(Trial, double[][])>(), new List<int>());
        foreach (var trial in task)
        {
            if (cut(trial) is [{ Length: > 1 }, ..] muscles && muscles.All(values => Array.TrueForAll(values, double.IsFinite)))
            {
                cycles.Add((trial, muscles));
            }
            else
            {
                lost.Add(trial.Repetition);
            }
        }

        if (lost.Count > 0)
        {
            output.AddCheck("EMG cycles", Verdict.Doubtful,
                $"Repetition(s) {string.Join(", ", lost)} of {task.Key} lack EMG samples or a phase's mark, "
                + "and are left out of cycles and synergies.",
                "Check the events against the span of the EMG, and their marks against emg-processing.cycles.phases.");
        }

        return cycles;
    }
}
