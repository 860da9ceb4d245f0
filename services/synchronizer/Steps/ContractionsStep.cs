using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Biomech.Synchronizer.Contractions;
using Google.Protobuf.WellKnownTypes;
using static Biomech.Synchronizer.Contractions.TaskNames;

namespace Biomech.Synchronizer.Steps;

internal sealed class ContractionsStep : IStep
{
    // Effort changes slowly, so later steps need no more than this.
    private const double EffortRateHz = 50;

    // Without cues, the recording is taken to open with this much rest.
    private const double UncuedOpeningRestS = 1;

    // About one for each pixel of a figure's width.
    private const int DrawnPoints = 650;

    public StepDefinition Definition => ContractionSteps.Time;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var settings = context.Settings.Synchronizer.Contractions;
        if (settings.OffsetPercent > settings.OnsetPercent)
        {
            throw new BadInputException("synchronizer.contractions.offset_percent must not be above onset_percent.");
        }

        var output = new StepOutput();
        var trials = context.Trials.Where(trial => trial.Origin != TrialOrigin.WholeRecording).Select(trial => trial.Clone()).ToList();
        var efforts = await LoadEffortsAsync(context, trials, output, cancellation);
        CheckMvcs(efforts, settings, output);
        TimeCues(trials, efforts, settings);
        var isCued = trials.Exists(trial => EffortOf(trial, efforts) is not null);
        if (!isCued)
        {
            trials.AddRange(ContractionTimer.Detect(efforts, settings).FindAll(found => !IsDuringItsMvc(found, trials)));
        }

        AddEfforts(trials, efforts, settings, output);
        output.Trials.Add(trials.OrderBy(trial => trial.StartS));
        output.Describe(Method(settings, isCued));
        foreach (var effort in efforts)
        {
            output.Signals.Add(await SaveRelativeEffortAsync(context.Store, effort, settings.TargetPercent, cancellation));
        }

        var gauges = efforts.GroupBy(effort => effort.Gauge.Name).Select(gauge => Draw([.. gauge]));
        output.Details = Any.Pack(new ContractionTiming { Gauges = { gauges }, TargetPercent = settings.TargetPercent });
        return output;
    }

    private static TaskEffort? EffortOf(Trial trial, List<TaskEffort> efforts) => efforts.Find(effort => Same(effort.Task, trial.Task));

    private static bool IsDuringItsMvc(Trial found, List<Trial> given) =>
        given.Exists(trial => Same(trial.Task, MvcOf(found.Task)) && ContractionTimer.Overlap(trial, found));

    private static void TimeCues(List<Trial> cues, List<TaskEffort> efforts, ContractionSettings settings)
    {
        foreach (var cue in cues)
        {
            if (EffortOf(cue, efforts) is { } effort)
            {
                var nextOfTask = cues.Find(next => Same(next.Task, cue.Task) && next.StartS > cue.StartS);
                ContractionTimer.Mark(cue, effort, nextOfTask?.StartS ?? double.MaxValue, settings);
            }
            else if (settings.Tasks.Keys.Any(task => Same(task, cue.Task)))
            {
                cue.Flags.Add(ContractionFlags.CueTiming);
            }
        }
    }

    private static void AddEfforts(List<Trial> trials, List<TaskEffort> efforts, ContractionSettings settings, StepOutput output)
    {
        var outcomes = new EffortOutcomes(efforts, settings, output);
        var count = 0;
        foreach (var trial in trials)
        {
            if (EffortOf(trial, efforts) is { } effort)
            {
                outcomes.AddContraction(trial, effort);
                count++;
            }
        }

        outcomes.AddRest(trials);
        if (output.Quality.Count == 0)
        {
            output.AddCheck(EffortOutcomes.Topic, count > 0 ? Verdict.Good : Verdict.Bad,
                $"{count} contractions were found at {settings.TargetPercent} ± {settings.BandPercent}% MVC without off-axis force.",
                "Give an events table, and check the unit of the MVC.");
        }
    }

    private static string Method(ContractionSettings settings, bool isCued)
    {
        var limit = isCued ? $", at most {settings.LateReleaseS} s after the end of its cue" : "";
        return $"Force was zeroed on the opening rest. A contraction began when it exceeded {settings.OnsetPercent}% of the task's "
            + $"maximal voluntary contraction and ended when it fell below {settings.OffsetPercent}%{limit} (Pitman 2015).";
    }

    private static async Task<List<TaskEffort>> LoadEffortsAsync(
        StepContext context, List<Trial> trials, StepOutput output, CancellationToken cancellation)
    {
        var settings = context.Settings.Synchronizer.Contractions;
        var recording = context.Recording;
        var efforts = new List<TaskEffort>();
        foreach (var tasks in settings.Tasks.OrderBy(task => task.Key, StringComparer.Ordinal).GroupBy(task => task.Value.Gauge))
        {
            var signal = recording.Signals.FirstOrDefault(signal => signal.Kind == SignalKind.Force && Same(signal.Name, tasks.Key));
            if (signal is null || signal.Samples.MissingCount >= signal.Samples.Length)
            {
                var names = string.Join(", ", tasks.Select(task => task.Key));
                output.AddCheck(EffortOutcomes.Topic, Verdict.Doubtful,
                    $"There is no force signal '{tasks.Key}', so {names} kept the times of the cues.",
                    "Give the gauge that name, or change synchronizer.contractions.tasks.");
                continue;
            }

            var restEndS = trials.Find(trial => !Same(trial.Task, Rest))?.StartS ?? signal.StartS + UncuedOpeningRestS;
            var gauge = ZeroedGauge.Of(signal, await context.Store.LoadChannelAsync(signal, cancellation), restEndS);
            foreach (var (task, loading) in tasks)
            {
                var sign = loading.Direction == GaugeDirection.Negative ? -1 : 1;
                var givenMvc = Math.Abs(recording.Mvc.FirstOrDefault(mvc => Same(mvc.Key, task)).Value);
                efforts.Add(TaskEffort.Of(task, sign, gauge, givenMvc, trials, settings.TargetPercent));
            }
        }

        return efforts;
    }

    private static void CheckMvcs(List<TaskEffort> efforts, ContractionSettings settings, StepOutput output)
    {
        var unknown = efforts.Where(effort => !effort.IsMvcKnown).Select(effort => effort.Task).ToList();
        if (unknown.Count > 0)
        {
            output.AddCheck(EffortOutcomes.Topic, Verdict.Doubtful,
                $"There is no MVC for {string.Join(", ", unknown)}; they were timed as if held at "
                + $"{settings.TargetPercent}%, and have no effort.",
                $"Give the recording's mvc, or events such as {MvcOf(unknown[0])}.");
        }
    }

    private static Task<Signal> SaveRelativeEffortAsync(
        IChunkStore store, TaskEffort effort, double targetPercent, CancellationToken cancellation)
    {
        var durationS = effort.Gauge.EndS - effort.Gauge.StartS;
        var means = Thumbnails.Means(effort.Percent, (int)Math.Ceiling(durationS * EffortRateHz));
        var stepS = durationS / means.Length;
        var firstS = effort.Gauge.StartS + (stepS / 2);
        var relative = Array.ConvertAll(means, percent => percent / targetPercent);
        return store.SaveSeriesAsync(effort.Task, "", (firstS, 1 / stepS), [(effort.Task, relative)], cancellation);
    }

    /// <summary>At each point, the effort in the direction in which the gauge is loaded, with that direction's sign.</summary>
    private static Thumbnail Draw(TaskEffort[] directions)
    {
        var percents = Array.ConvertAll(directions, effort => Thumbnails.Means(effort.Percent, DrawnPoints));
        var points = new float[percents[0].Length];
        for (var point = 0; point < points.Length; point++)
        {
            var loaded = Enumerable.Range(0, percents.Length).MaxBy(direction => percents[direction][point]);
            points[point] = directions[loaded].Sign * percents[loaded][point];
        }

        return new Thumbnail(directions[0].Gauge.Name, directions[0].Gauge, points);
    }
}
