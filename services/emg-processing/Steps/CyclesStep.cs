using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.EmgProcessing.Cycles;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.EmgProcessing.Steps;

internal sealed class CyclesStep : IStep
{
    public StepDefinition Definition => EmgProcessingSteps.Cycles;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var settings = context.Settings.EmgProcessing;
        var earlier = await context.OutputOfAsync(EmgProcessingSteps.Envelopes, cancellation);
        var series = earlier.Signals[0];
        var channels = earlier.DetailsAs<EnvelopeDetails>().Channels;
        var envelopes = await context.Store.LoadAsync(series, cancellation);
        var output = new StepOutput { Series = { series } };
        MuscleDoubts.ForgetSlightClipping(series, context.Trials, settings.Quality.MaxClippedPercent);
        var named = await LoadReferencesAsync(context, cancellation);
        if (named.Count > 0 && settings.Normalisation is not (Normalisation.Mvc or Normalisation.ReferenceTask))
        {
            output.Warn("The recordings under emg_reference were not used. Set emg-processing.normalisation to mvc or reference-task.");
        }

        if (settings.Normalisation != Normalisation.None && channels.Any(channel => !channel.IsProcessed))
        {
            var own = new ReferenceRecording(series, channels, envelopes, context.Trials);
            var normalisation = new AmplitudeNormalisation(settings, own, named);
            NormaliseInPlace(envelopes, series, channels, normalisation);
            series.Samples = await context.Store.SaveAsync(envelopes, cancellation);
            output.Describe(normalisation.Method);
        }

        var details = new CycleDetails { Channels = { channels.Select(channel => new EmgChannel(channel) { Outline = null }) } };
        var usable = channels.Where(channel => channel.IsUsable).ToList();
        double[][] usableEnvelopes = [.. envelopes.Where((_, index) => channels[index].IsUsable)];
        var cutter = new TimeNormalisation(usableEnvelopes, series, settings.Cycles, usable.TrueForAll(channel => channel.IsProcessed));
        var allCycles = new List<Cycle>();
        foreach (var task in context.Trials.Where(trial => !trial.IsCalibration).GroupBy(trial => trial.Labels.AfterTask(trial.Task)))
        {
            var first = task.First();
            var isContinuous = first.Origin == TrialOrigin.WholeRecording;
            var cycles = task.Select(trial => cutter.Cut(trial, isContinuous)).OfType<Cycle>().ToList();
            CheckLeftOut(task, cycles, output);
            if (cycles.Count == 0)
            {
                continue;
            }

            var signal = await SaveJoinedAsync(context.Store, task.Key, cycles, usable, series, cancellation);
            output.Signals.Add(signal);
            allCycles.AddRange(cycles);
            details.Tasks.Add(new TaskCycles
            {
                Task = first.Task,
                Labels = { first.Labels },
                IsContinuous = isContinuous,
                Repetitions = { cycles.Select(cycle => cycle.Trial.Repetition) },
            });
            if (!isContinuous)
            {
                AddMeanCycles(first, cycles, usable, series, output);
            }
        }

        if (settings.Cycles.Export)
        {
            output.Tables.Add(Tabulate(allCycles, usable));
        }

        if (output.Curves.Count > 0)
        {
            var part = settings.Cycles.Phases.Count > 0 ? "phase of a repetition" : "repetition";
            output.Describe($"The envelopes of each {part} were interpolated linearly to {settings.Cycles.Points} points.");
        }

        output.Details = Any.Pack(details);
        return output;
    }

    private static async Task<List<ReferenceRecording>> LoadReferencesAsync(StepContext context, CancellationToken cancellation)
    {
        var references = new List<ReferenceRecording>();
        foreach (var input in context.Input.Recordings.Single().EmgReferences)
        {
            if (await context.FindOutputAsync(input.Upstream, EmgProcessingSteps.Envelopes, cancellation) is { } output)
            {
                var grid = output.Signals[0];
                MuscleDoubts.ForgetSlightClipping(grid, input.Trials, context.Settings.EmgProcessing.Quality.MaxClippedPercent);
                var envelopes = await context.Store.LoadAsync(grid, cancellation);
                references.Add(new ReferenceRecording(grid, output.DetailsAs<EnvelopeDetails>().Channels, envelopes, input.Trials));
            }
        }

        return references;
    }

    private static void NormaliseInPlace(
        double[][] envelopes, Signal series, IEnumerable<EmgChannel> channels, AmplitudeNormalisation normalisation)
    {
        foreach (var (row, channel) in channels.Index())
        {
            if (channel is { IsUsable: true, IsProcessed: false })
            {
                (envelopes[row], var inherited) = normalisation.Apply(channel, envelopes[row]);

                // A muscle that is held hard throughout its reference never rests there, which is no fault.
                channel.ReferenceFlags.Add(inherited.Except(channel.Flags).Except([EmgFlags.QuietChannel.Name]));
                channel.Unit = normalisation.Unit;
                series.Unit = normalisation.Unit;
            }
        }
    }

    private static void CheckLeftOut(IGrouping<string, Trial> task, List<Cycle> cycles, StepOutput output)
    {
        var leftOut = task.Except(cycles.Select(cycle => cycle.Trial)).Select(trial => trial.Repetition).ToList();
        if (leftOut.Count > 0)
        {
            output.AddCheck("EMG cycles", Verdict.Doubtful,
                $"Repetition(s) {string.Join(", ", leftOut)} of {task.Key} lack EMG samples or a phase's mark, "
                + "and are left out of cycles and synergies.",
                "Check the events against the span of the EMG, and their marks against emg-processing.cycles.phases.");
        }
    }

    /// <summary>A task's cycles one after another, with the flags of them all.</summary>
    private static async Task<Signal> SaveJoinedAsync(
        IChunkStore store, string name, List<Cycle> cycles, List<EmgChannel> channels, Signal series, CancellationToken cancellation)
    {
        var joined = channels.Select((channel, row) => (channel.Muscle, cycles.SelectMany(cycle => cycle.Muscles[row]).ToArray()));
        var signal = await store.SaveSeriesAsync(name, series.Unit, (0, 1), [.. joined], cancellation);
        var flags = cycles.Select(cycle => cycle.Trial)
            .SelectMany(trial => trial.Flags.Concat(series.FlagsWithin(trial.OnsetS, trial.OffsetS)));
        signal.Flags.Add(flags.Union(channels.SelectMany(channel => channel.ReferenceFlags)));
        return signal;
    }

    private static void AddMeanCycles(
        Trial first, List<Cycle> cycles, List<EmgChannel> channels, Signal series, StepOutput output)
    {
        var trials = cycles.ConvertAll(cycle => cycle.Trial);
        var shared = trials.SelectMany(trial => trial.Flags).Concat(series.Flags).ToList();
        foreach (var (row, channel) in channels.Index())
        {
            var mean = cycles[0].Muscles[row].Select((_, point) => cycles.Average(cycle => cycle.Muscles[row][point]));
            var place = first.PlaceOfSet(channel.Muscle);
            var ofMuscle = MuscleDoubts.FlagsOf(series, channel.Muscle, trials);
            string[] flags = [.. shared, .. ofMuscle, .. channel.Flags, .. channel.ReferenceFlags];
            output.AddCurve(NormalisedCurves.Envelope.In(channel.Unit), place, mean, flags);
        }
    }

    private static Table Tabulate(List<Cycle> cycles, List<EmgChannel> channels)
    {
        var table = new Table("cycles", ["task", "repetition", "point", .. channels.Select(channel => channel.Muscle)]);
        foreach (var (trial, muscles) in cycles)
        {
            for (var point = 0; point < muscles[0].Length; point++)
            {
                table.Add([trial.Task, trial.Repetition, point + 1, .. muscles.Select(muscle => (object)muscle[point])]);
            }
        }

        return table;
    }
}
