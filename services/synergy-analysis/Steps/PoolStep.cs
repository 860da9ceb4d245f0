using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.SynergyAnalysis.Extraction;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.SynergyAnalysis.Steps;

/// <summary>Pools the tasks that one arm did under one protocol and the same labels.</summary>
internal sealed class PoolStep : IStep
{
    private const string Topic = "Pooled synergies";

    public StepDefinition Definition => SynergyAnalysisSteps.Pool;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var settings = context.Settings.SynergyAnalysis;
        var output = new StepOutput();
        var details = new PooledDetails();
        var loaded = await LoadAsync(context, cancellation);
        foreach (var unknown in settings.PooledTasks.Except(loaded.Select(entry => entry.Task.Cycles.Task)))
        {
            output.Warn($"synergy-analysis.pooled_tasks has '{unknown}', of which this participant has no EMG.");
        }

        var arms = loaded.GroupBy(entry => entry.Place, entry => entry.Task)
            .Select(arm => (arm.Key.Protocol, Recorded: arm.ToList(), Pool: new TaskPool([.. arm], settings.Input)))
            .ToList();
        foreach (var (protocol, recorded, pool) in arms)
        {
            var recordings = recorded.Select(task => task.Recording).Distinct().ToList();
            var (envelopes, warnings) = pool.Envelopes(settings);
            output.Warn(warnings);
            if (envelopes is null)
            {
                continue;
            }

            if (arms.Exists(other => other.Protocol == protocol && !other.Pool.Tasks.SequenceEqual(pool.Tasks)))
            {
                envelopes.Flags.Add(SynergyFlags.DifferentTasks);
                output.AddCheck(Topic, Verdict.Doubtful,
                    $"The pool of {recordings[0]} has {string.Join(", ", pool.Tasks)}, unlike another of this participant's.",
                    "Name the tasks that all share in synergy-analysis.pooled_tasks, or see ignored_labels.");
            }

            if (pool.HasSeparateScales())
            {
                output.AddCheck(Topic, Verdict.Doubtful,
                    $"{string.Join(", ", recordings)} are pooled although each has a scale of its own.",
                    "Set emg-processing.normalisation to none or mvc.");
            }

            var synergies = TaskExtraction.Run(envelopes, settings, context.Threads, cancellation);
            details.Arms.Add(new PooledSynergies { Recordings = { recordings }, Tasks = { pool.Tasks }, Synergies = synergies });
        }

        foreach (var filed in details.Arms.GroupBy(arm => arm.Recordings[0], arm => arm.Synergies))
        {
            ExtractionFindings.AddPooled(output, new SynergyDetails { Tasks = { filed } }, settings, filed.Key);
            output.Describe(ExtractionFindings.PooledMethod(settings));
        }

        output.Details = Any.Pack(details);
        return output;
    }

    private static async Task<List<(Place Place, RecordedTask Task)>> LoadAsync(StepContext context, CancellationToken cancellation)
    {
        var loaded = new List<(Place, RecordedTask)>();
        foreach (var input in context.Input.Recordings)
        {
            if (await context.FindOutputAsync(input.Upstream, EmgProcessingSteps.Cycles, cancellation) is not { } earlier)
            {
                continue;
            }

            var settings = input.Settings.SynergyAnalysis;
            var recording = input.Recording;
            var cycles = earlier.DetailsAs<CycleDetails>();
            foreach (var (task, signal) in cycles.Tasks.Zip(earlier.Signals))
            {
                if (settings.PooledTasks.Count > 0 && !settings.PooledTasks.Contains(task.Task))
                {
                    continue;
                }

                foreach (var ignored in settings.IgnoredLabels)
                {
                    task.Labels.Remove(ignored);
                }

                var labels = task.Labels.Concat(recording.Labels).ExceptBy(settings.IgnoredLabels, label => label.Key);
                var place = new Place(recording.Protocol?.Name ?? "", recording.Side, labels.InWords());
                var values = await context.Store.LoadAsync(signal, cancellation);
                loaded.Add((place, new RecordedTask(recording.Id, task, signal, values, cycles.Channels)));
            }
        }

        return loaded;
    }

    private sealed record Place(string Protocol, Side Side, string Labels);
}
