using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;

namespace Biomech.Gateway.Planning;

/// <summary>
/// The steps whose keys must be those of the study's last finished run, because the same program planned the same recording alike.
/// Taking them over spares a large study from working out every key again.
/// </summary>
internal static class UnchangedSteps
{
    /// <summary>Differs between any two builds whose defaults, step definitions or planners differ.</summary>
    public static string Program { get; } =
        $"{typeof(StepCatalog).Module.ModuleVersionId:N}{typeof(UnchangedSteps).Module.ModuleVersionId:N}";

    public static Dictionary<(string Recording, string Step), StepState> Find(RunPlan plan, FinishedRun? last)
    {
        if (last is null || last.Plan.Program != Program)
        {
            return [];
        }

        var earlier = last.Plan.Recordings.ToDictionary(planned => planned.Id);
        var unchanged = plan.Recordings.Where(planned => AreAlike(planned, earlier.GetValueOrDefault(planned.Id)))
            .Select(planned => planned.Id).ToHashSet();
        var selfContained = StepCatalog.All.Where(step => step.Reach == StepScope.Recording).Select(step => step.Id).ToHashSet();
        var steps = last.Steps.Where(step => selfContained.Contains(step.Step)).ToList();

        // A failure is tried again, which may change what follows it.
        unchanged.ExceptWith(steps.Where(step => step.Output is null).Select(step => step.Recording));
        return steps.Where(step => unchanged.Contains(step.Recording)).ToDictionary(step => (step.Recording, step.Step));
    }

    private static bool AreAlike(PlannedRecording now, PlannedRecording? before) => before is not null
        && now.Revision.Equals(before.Revision)
        && now.Edits.Equals(before.Edits)
        && now.KeptVersions.Equals(before.KeptVersions)
        && (now.Overrides ?? new()).Equals(before.Overrides ?? new());
}
