using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.SynergyAnalysis.Comparison;

namespace Biomech.SynergyAnalysis.Steps;

internal static class ArmLoading
{
    /// <summary>The synergies of each task of each of the step's recordings, and then those of pooled tasks.</summary>
    public static async Task<List<Arm>> LoadArmsAsync(this StepContext context, CancellationToken cancellation)
    {
        var arms = new List<Arm>();
        foreach (var input in context.Input.Recordings)
        {
            if (await context.FindOutputAsync(input.Upstream, SynergyAnalysisSteps.Extract, cancellation) is { } extracted)
            {
                arms.AddRange(extracted.DetailsAs<SynergyDetails>().Tasks.Select(task => ArmOf(input, task)));
            }
        }

        var inputs = context.Input.Recordings.ToDictionary(input => input.Recording.Id);
        foreach (var participant in context.Input.Participants)
        {
            var pooled = await context.FindOutputAsync(participant.Upstream, SynergyAnalysisSteps.Pool, cancellation);
            foreach (var arm in pooled?.DetailsAs<PooledDetails>().Arms ?? [])
            {
                if (arm.Recordings.FirstOrDefault(inputs.ContainsKey) is { } recording)
                {
                    arms.Add(ArmOf(inputs[recording], arm.Synergies));
                }
            }
        }

        return arms;
    }

    private static Arm ArmOf(RecordingInput input, TaskSynergies task)
    {
        var labels = task.Labels.Concat(input.Recording.Labels)
            .ExceptBy(input.Settings.SynergyAnalysis.IgnoredLabels, label => label.Key)
            .ToDictionary();
        return new Arm(
            input.Recording,
            task.Task,
            new SortedDictionary<string, string>(labels, StringComparer.Ordinal),
            Muscles: [.. task.Muscles.Select(muscle => muscle.Muscle)],
            Envelopes: [.. task.Muscles.Select(muscle => muscle.Values.ToArray())],
            Selected: Synergies.From(task.Selected),
            ByRule: Synergies.From(task.ByRule),
            Stages: [.. task.Stages.Select(Synergies.From)],
            OwnNumbers: [.. Enumerable.Range(1, task.Selected.Synergies.Count)],
            task.Flags);
    }
}
