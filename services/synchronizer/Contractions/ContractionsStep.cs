using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Synchronizer.Contractions;

internal sealed class ContractionsStep : IStep
{
    private const double EffortRateHz = 50;
    private const double UncuedOpeningRestS = 1;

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
        TaskEffort? EffortOf(Trial trial) => efforts.Find(effort => Same(effort.Task, trial.Task));
        foreach (var cue in trials)
        {
            if (EffortOf(cue) is { } effort)
            {
                var again = trials.Find(next => Same(next.Task, cue.Task) && next.StartS > cue.StartS);
                ContractionTimer.Mark(cue, effort, again?.StartS ?? double.MaxValue, settings);
            }
            else if (settings.Tasks.Keys.Any(task => Same(task, cue.Task)))
            {
                cue.Flags.Add("cue_timing");
            }
        }

        var isCued = trials.Exists(trial => EffortOf(trial) is not null);
        trials.AddRange(isCued ? [] : [.. ContractionTimer.Detect(efforts, settings).Where(found => !trials.Exists(given =>
            Same(given.Task, TaskEffort.MvcTrialOf(found.Task)) && given.StartS < found.EndS && found.StartS < given.EndS))]);
        var check = new EffortCheck(efforts, settings, output);
        foreach (var trial in trials)
        {
            if (EffortOf(trial) is { } effort)
            {
                trial.Flags.Add(effort.IsMvcKnown ? [] : ["mvc_missing"]);
                check.Measure(trial, effort);
            }
        }

        check.MeasureRest(trials);
        output.Trials.Add(trials.OrderBy(trial => trial.StartS));
        var count = trials.Count(trial => EffortOf(trial) is not null);
        if (output.Quality.Count == 0)
        {
            output.AddCheck(EffortCheck.Topic, count > 0 ? Verdict.Good : Verdict.Bad,
                $"{count} contractions were found at {settings.TargetPercent} ± {settings.BandPercent}% MVC without off-axis force.",
                "Give an events table, and check the unit of the MVC.");
        }

        output.Methods.Add(
            $"Force was zeroed on the opening rest. A contraction began when it exceeded {settings.OnsetPercent}% of the task's maximal "
            + $"voluntary contraction and ended when it fell below {settings.OffsetPercent}%"
            + $"{(isCued ? $", at most {settings.LateReleaseS} s after the end of its cue" : "")} (Pitman 2015).");
        foreach (var effort in efforts)
        {
            output.Signals.Add(await SaveRelativeEffortAsync(context.Store, effort, settings.TargetPercent, cancellation));
        }

        var gauges = efforts.GroupBy(effort => effort.Gauge.Name).Select(gauge => Draw([.. gauge]));
        output.Details = Any.Pack(new ContractionTiming { Gauges = { gauges }, TargetPercent = settings.TargetPercent });
        return output;
    }

    private static bool Same(string one, string other) => one.Equals(other, StringComparison.OrdinalIgnoreCase);

    private static async Task<List<TaskEffort>> LoadEffortsAsync(
        StepContext context, List<Trial> trials, StepOutput output, CancellationToken cancellation)
    {
        var (settings, recording) = (context.Settings.Synchronizer.Contractions, context.Recording);
        var efforts = new List<TaskEffort>();
        foreach (var tasks in settings.Tasks.OrderBy(task => task.Key, StringComparer.Ordinal).GroupBy(task => task.Value.Gauge))
        {
            var signal = recording.Signals.FirstOrDefault(signal => signal.Kind == SignalKind.Force && Same(signal.Name, tasks.Key));
            if (signal is null || signal.Samples.MissingCount >= signal.Samples.Length)
            {
                output.AddCheck(EffortCheck.Topic, Verdict.Doubtful,
                    $"There is no force signal '{tasks.Key}', so {string.Join(", ", tasks.Select(task => task.Key))} kept "
                    + "the times of the cues.",
                    "Give the gauge that name, or change synchronizer.contractions.tasks.");
                continue;
            }

            var restEndS = trials.Find(trial => !Same(trial.Task, "rest"))?.StartS ?? signal.StartS + UncuedOpeningRestS;
            var gauge = ZeroedGauge.Of(signal, (await context.Store.LoadAsync(signal, cancellation))[0], restEndS);
            efforts.AddRange(tasks.Select(task => TaskEffort.Of(
                task.Key,
                task.Value.Direction == GaugeDirection.Negative ? -1 : 1,
                gauge,
                Math.Abs(recording.Mvc.FirstOrDefault(mvc => Same(mvc.Key, task.Key)).Value),
                trials,
                settings.TargetPercent)));
        }

        if (efforts.Where(effort => !effort.IsMvcKnown).Select(effort => effort.Task).ToList() is [var first, ..] unknown)
        {
            output.AddCheck(EffortCheck.Topic, Verdict.Doubtful,
                $"There is no MVC for {string.Join(", ", unknown)}; they were timed as if held at "
                + $"{settings.TargetPercent}%, and have no effort.",
                $"Give the recording's mvc, or events such as {TaskEffort.MvcTrialOf(first)}.");
        }

        return efforts;
    }

    private static Task<Signal> SaveRelativeEffortAsync(
        IChunkStore store, TaskEffort effort, double targetPercent, CancellationToken cancellation)
    {
        var gauge = effort.Gauge;
        var means = Thumbnails.Means(effort.Percent, (int)Math.Ceiling((gauge.EndS - gauge.StartS) * EffortRateHz));
        var stepS = (gauge.EndS - gauge.StartS) / means.Length;
        var relative = Array.ConvertAll(means, percent => percent / targetPercent);
        return store.SaveSeriesAsync(effort.Task, "", (gauge.StartS + (stepS / 2), 1 / stepS), [(effort.Task, relative)], cancellation);
    }

    private static Thumbnail Draw(TaskEffort[] directions)
    {
        var signed = Array.ConvertAll(directions, effort => Thumbnails.Means(effort.Percent, 650));
        var points = new float[signed[0].Length];
        for (var point = 0; point < points.Length; point++)
        {
            var loaded = Enumerable.Range(0, signed.Length).MaxBy(direction => signed[direction][point]);
            points[point] = directions[loaded].Sign * signed[loaded][point];
        }

        return new Thumbnail(directions[0].Gauge.Name, directions[0].Gauge, points);
    }
}
