using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Biomech.SourceSeparation.Muscles;

namespace Biomech.SourceSeparation.Steps;

/// <param name="Flags">What every outcome of the run inherits from its trials.</param>
/// <param name="IgnoredTasks">Trial types that are neither tasks nor rest, whose time is left out.</param>
internal sealed record LoadedDesign(RunDesign Design, IReadOnlyList<string> Flags, IReadOnlyList<string> IgnoredTasks);

internal static class DesignLoading
{
    /// <param name="anyComponent">One component of the run, whose missing samples are those of all.</param>
    public static async Task<LoadedDesign> LoadDesignAsync(
        this StepContext context, RecordingInput run, Signal grid, float[] anyComponent, CancellationToken cancellation)
    {
        var settings = run.Settings.SourceSeparation;
        ActivationTable.Check(settings.Muscles);
        var timed = await context.FindOutputAsync(run.Upstream, ContractionSteps.Time, cancellation);
        var trials = (timed?.Trials ?? run.Trials)
            .Where(trial => trial.Origin != TrialOrigin.WholeRecording)
            .Where(trial => !ActivationTable.TaskNames.Equals(trial.Task, "rest"))
            .ToList();
        var tableTasks = settings.Muscles.SelectMany(ActivationTable.TasksOf).ToHashSet(ActivationTable.TaskNames);
        var tasks = tableTasks.Concat(run.Recording.Protocol?.Tasks.Keys ?? []).ToHashSet(ActivationTable.TaskNames);
        var isExcluded = Array.ConvertAll(anyComponent, float.IsNaN);
        Span<bool> Within(Trial trial) =>
            isExcluded.AsSpan(grid.IndexAt(trial.OnsetS)..grid.IndexAt(Math.Max(trial.OnsetS, trial.OffsetS)));

        // What the muscles did in any other trial is unknown, so it must not pass for rest.
        var contractions = trials.FindAll(trial => tasks.Contains(trial.Task)
            && !trial.Flags.Contains(ContractionFlags.MissingContraction)
            && Within(trial).Contains(false));
        foreach (var other in trials.Except(contractions))
        {
            Within(other).Fill(true);
        }

        if (!contractions.Exists(trial => tableTasks.Contains(trial.Task)))
        {
            throw new BadInputException(
                $"No contraction of {string.Join(", ", tableTasks)} was found, so no muscle can be identified. "
                + "Give an events table with those trial types, and check the force signals and the MVC.");
        }

        var efforts = settings.Matching.Prediction == ActivityPrediction.Force
            ? await LoadEffortsAsync(context.Store, timed, grid, cancellation)
            : [];
        var flags = trials.Where(trial => tasks.Contains(trial.Task)).SelectMany(trial => trial.Flags).ToList();
        if (timed is null)
        {
            flags.Add(ContractionFlags.CueTiming);
        }

        var ignoredTasks = trials.Select(trial => trial.Task).Where(task => !tasks.Contains(task));
        var design = new RunDesign(grid, contractions, isExcluded, efforts, settings.Matching);
        return new(design, [.. flags.Distinct()], [.. ignoredTasks.Distinct()]);
    }

    /// <summary>Each task's effort on the array's grid, with none where it is negative or missing.</summary>
    private static async Task<Dictionary<string, double[]>> LoadEffortsAsync(
        IChunkStore store, StepOutput? timed, Signal grid, CancellationToken cancellation)
    {
        if (timed is null)
        {
            throw new BadInputException(
                "source-separation.matching.prediction is 'force', but no contraction was timed from force; "
                + "give the gauges, or use 'steps'.");
        }

        var efforts = new Dictionary<string, double[]>(ActivationTable.TaskNames);
        foreach (var effort in timed.Signals)
        {
            var first = (grid.StartS - effort.StartS) * effort.RateHz;
            var step = effort.RateHz / grid.RateHz;
            var values = Resampling.Along(await store.LoadChannelAsync(effort, cancellation), first, step, grid.Samples.Length);
            efforts[effort.Name] = Array.ConvertAll(values, value => double.MaxNumber(value, 0));
        }

        return efforts;
    }
}
