using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Gateway.Runs;
using Biomech.Gateway.Studies;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Gateway.Maintenance;

/// <summary>
/// Takes a participant out of the recordings and of every run, with all that was computed from more than one participant. The others'
/// own results stay. <see cref="Pruning.SweepAsync"/> then removes the data. Cut short, it can be run again.
/// </summary>
internal sealed class Erasure(IStore store, string study, Participant person, CancellationToken cancellation)
{
    private readonly Dictionary<BlobRef, bool> _isTheirs = [];

    /// <summary>Their recordings, in any revision that is stored.</summary>
    /// <exception cref="BadInputException">The store has never known them.</exception>
    public async Task<List<string>> FindRecordingsAsync()
    {
        var ids = await Stored.Recordings.ListAsync(store, study, cancellation).Where(IsTheirs).Select(entry => entry.Id)
            .ToListAsync(cancellation);
        await foreach (var run in PlannedRunsAsync())
        {
            var plan = await store.LoadMessageAsync<RunPlan>(run.Plan, cancellation);
            var theirs = await TheirsInAsync(plan);
            ids.AddRange(theirs.Select(planned => planned.Id));
        }

        if (ids.Count > 0 || await Stored.Erasures.FindAsync(store, Stored.ErasureId(study, person), cancellation) is not null)
        {
            return [.. ids.Distinct()];
        }

        throw new BadInputException($"Study '{study}' has no participant '{person.Id}' at site '{person.Site}'; check the spelling.");
    }

    public async Task EraseAsync(DateTimeOffset now)
    {
        await Stored.Erasures.InsertAsync(store, Stored.ErasureId(study, person), now.ToTimestamp(), cancellation);
        await StudyRecords.NoteChangeAsync(store, new RecordingEntry { Study = study, Site = person.Site }, now, cancellation);
        await Stored.Recordings.DeleteWhereAsync(store, IsTheirs, cancellation, group: study);
        await foreach (var run in PlannedRunsAsync())
        {
            await RewriteAsync(run);
        }
    }

    private bool IsTheirs(RecordingEntry entry) => (entry.Study, entry.Site, entry.Participant) == (study, person.Site, person.Id);

    private IAsyncEnumerable<Run> PlannedRunsAsync() =>
        Stored.Runs.ListAsync(store, group: null, cancellation).Where(run => run.Study == study && run.Plan is not null);

    private async Task<List<PlannedRecording>> TheirsInAsync(RunPlan plan)
    {
        foreach (var revision in plan.Recordings.Select(planned => planned.Revision).Where(revision => !_isTheirs.ContainsKey(revision)))
        {
            var theirs = (await store.LoadMessageAsync<Recording>(revision, cancellation)).Participant;
            _isTheirs[revision] = (theirs.Site, theirs.Id) == (person.Site, person.Id);
        }

        return [.. plan.Recordings.Where(planned => _isTheirs[planned.Revision])];
    }

    private async Task RewriteAsync(Run run)
    {
        var plan = await store.LoadMessageAsync<RunPlan>(run.Plan, cancellation);
        if (await TheirsInAsync(plan) is not [_, ..] theirs)
        {
            return;
        }

        theirs.ForEach(planned => plan.Recordings.Remove(planned));
        var pooled = StepCatalog.All.Where(step => step.Reach == StepScope.Study).Select(step => step.Id).ToHashSet();
        var steps = (await RunQueries.StepsAsync(store, run, cancellation))
            .Where(step => (step.Site, step.Participant) != (person.Site, person.Id)).ToList();
        foreach (var step in steps.Where(step => step.Site == "" || pooled.Contains(step.Step)))
        {
            step.Status = StepStatus.Skipped;
            step.Key = "";
            step.Output = null;
            step.Error = "Removed, because a participant was erased.";
            step.Warnings.Clear();
        }

        run.Plan = await store.SaveMessageAsync(plan, cancellation);
        if (run.Steps is not null)
        {
            run.Steps = await store.SaveMessageAsync(new RunSteps { Steps = { steps } }, cancellation);
        }

        await Stored.Runs.UpdateAsync(store, run.Id, _ => run, cancellation);
    }
}
