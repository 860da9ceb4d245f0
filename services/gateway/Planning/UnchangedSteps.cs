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

    public static Dictionary<(string Recording, string Step), StepState> Find(
        RunPlan plan, IReadOnlyList<RunRecording> recordings, FinishedRun? last)
    {
        if (last is null || last.Plan.Program != Program || !Equals(last.Plan.Definition, plan.Definition))
        {
            return [];
        }

        var earlier = last.Plan.Recordings.ToDictionary(planned => planned.Id);
        var earlierWarnings = last.Steps.Where(step => step.Service == ServiceNames.AcquisitionAgent)
            .ToDictionary(step => step.Recording, step => step.Warnings);
        var unchanged = recordings
            .Where(recording => recording.Recording.Warnings.Equals(earlierWarnings.GetValueOrDefault(recording.Planned.Id)))
            .Select(recording => recording.Planned)
            .Where(planned => AreAlike(planned, earlier.GetValueOrDefault(planned.Id)))
            .Select(planned => planned.Id).ToHashSet();
        var selfContained = StepCatalog.All.Where(step => step.Reach == StepScope.Recording).Select(step => step.Id).ToHashSet();
        var steps = last.Steps.Where(step => selfContained.Contains(step.Step)).ToList();

        // A failure is tried again, which may change what follows it.
        unchanged.ExceptWith(steps.Where(step => step.Output is null).Select(step => step.Recording));
        RemoveThoseThatNameAChangedOne(unchanged, recordings);
        return steps.Where(step => unchanged.Contains(step.Recording)).ToDictionary(step => (step.Recording, step.Step));
    }

    /// <summary>A change can travel along a chain of names, through the earlier steps that a step reads of a named recording.</summary>
    private static void RemoveThoseThatNameAChangedOne(HashSet<string> unchanged, IEnumerable<RunRecording> recordings)
    {
        bool HasChanged(NamedRecording named) => named.Found is null || !unchanged.Contains(named.Found.Planned.Id);
        var naming = recordings.Where(recording => recording.Named.Count > 0).ToList();
        int before;
        do
        {
            before = unchanged.Count;
            var affected = naming.FindAll(recording => recording.Named.Exists(HasChanged));
            unchanged.ExceptWith(affected.Select(recording => recording.Planned.Id));
        }
        while (unchanged.Count < before);
    }

    private static bool AreAlike(PlannedRecording now, PlannedRecording? before) => before is not null
        && now.Revision.Equals(before.Revision)
        && now.Edits.Equals(before.Edits)
        && now.KeptVersions.Equals(before.KeptVersions)
        && (now.Overrides ?? new()).Equals(before.Overrides ?? new());
}
