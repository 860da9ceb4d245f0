using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Gateway.Runs;
using Biomech.Gateway.Studies;
using Biomech.Hosting.Storage;
using Biomech.Hosting.Sweeping;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.Gateway.Maintenance;

/// <summary>
/// Takes a participant out of the recordings and of every run, with all that was computed from more than one participant. The others'
/// own results stay. <see cref="Pruning.SweepAsync"/> then removes the data. Cut short, it can be run again.
/// </summary>
internal sealed class Erasure(IStore store, string study, Participant person, CancellationToken cancellation)
{
    private readonly Dictionary<BlobRef, Owner> _owners = [];
    private readonly HashSet<BlobRef> _misnamed = [];

    /// <summary>Other participants' recordings that hold the same samples. They stay, since nothing says whose they really are.</summary>
    public List<string> Copies { get; } = [];

    /// <summary>Their recordings, in any revision that is stored.</summary>
    /// <exception cref="BadInputException">The store has never known them.</exception>
    public async Task<List<string>> FindRecordingsAsync()
    {
        await FindMisnamedAsync();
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

    /// <summary>Each stage outlasts the work that could still bring the participant into the next.</summary>
    public async Task EraseAsync(Sweep sweep, DateTimeOffset now)
    {
        await FindMisnamedAsync();
        await Stored.Erasures.InsertAsync(store, Stored.ErasureId(study, person), now.ToTimestamp(), cancellation);
        foreach (var revision in _misnamed)
        {
            var recording = await store.LoadMessageAsync<Recording>(revision, cancellation);
            await Stored.Erasures.InsertAsync(store, Stored.ErasureId(recording), now.ToTimestamp(), cancellation);
        }

        await sweep.OutlastWorkAsync(cancellation);
        await Stored.Recordings.DeleteWhereAsync(store, IsTheirs, cancellation, group: study);
        await StudyRecords.NoteChangeAsync(store, study, person.Site, now, cancellation);

        await sweep.OutlastWorkAsync(cancellation);
        await foreach (var run in PlannedRunsAsync())
        {
            while (!await TryRewriteAsync(run.Id))
            {
                // The run ended just then, with steps that are to be rewritten too.
            }
        }

        await sweep.OutlastWorkAsync(cancellation);
    }

    private bool IsTheirs(RecordingEntry entry) =>
        (entry.Site, entry.Participant) == (person.Site, person.Id) || _misnamed.Contains(entry.Revision);

    private bool IsTheirs(Owner owner) => (owner.Site, owner.Participant) == (person.Site, person.Id);

    private IAsyncEnumerable<Run> PlannedRunsAsync() =>
        Stored.Runs.ListAsync(store, group: null, cancellation).Where(run => run.Study == study && run.Plan is not null);

    private async Task<Owner> OwnerOfAsync(BlobRef revision)
    {
        if (!_owners.TryGetValue(revision, out var owner))
        {
            var recording = await store.LoadMessageAsync<Recording>(revision, cancellation);
            owner = new Owner(recording.Id.ToLowerInvariant(), recording.Participant.Site, recording.Participant.Id, recording.SamplesHash());
            _owners[revision] = owner;
        }

        return owner;
    }

    /// <summary>Revisions that hold their samples under another participant's id, and have since been corrected or withdrawn.</summary>
    private async Task FindMisnamedAsync()
    {
        var entries = await Stored.Recordings.ListAsync(store, study, cancellation).ToListAsync(cancellation);
        var revisions = entries.Select(entry => entry.Revision).ToHashSet();
        await foreach (var run in PlannedRunsAsync())
        {
            var plan = await store.LoadMessageAsync<RunPlan>(run.Plan, cancellation);
            revisions.UnionWith(plan.Recordings.Select(planned => planned.Revision));
        }

        foreach (var revision in revisions)
        {
            await OwnerOfAsync(revision);
        }

        // The ids under which their recordings stand now, or stood before a rename, each with the participant that it then had.
        var theirPlaces = entries.Where(entry => IsTheirs(_owners[Renames.LastOf(entry, entries).Revision]))
            .Select(entry => _owners[entry.Revision].Place).ToHashSet();
        var theirSamples = _owners.Values.Where(owner => theirPlaces.Contains(owner.Place)).Select(owner => owner.SamplesHash).ToHashSet();
        bool HoldsTheirSamples(Owner owner) => !IsTheirs(owner) && theirSamples.Contains(owner.SamplesHash);
        var copies = entries.FindAll(entry => !entry.IsWithdrawn && HoldsTheirSamples(_owners[entry.Revision]));
        var inUse = copies.Select(entry => _owners[entry.Revision]).ToHashSet();
        _misnamed.UnionWith(revisions.Where(revision => HoldsTheirSamples(_owners[revision]) && !inUse.Contains(_owners[revision])));
        Copies.Clear();
        Copies.AddRange(copies.Select(entry => entry.Id));
    }

    private async Task<List<PlannedRecording>> TheirsInAsync(RunPlan plan) => await plan.Recordings.ToAsyncEnumerable()
        .Where(async (planned, _) => IsTheirs(await OwnerOfAsync(planned.Revision)) || _misnamed.Contains(planned.Revision))
        .ToListAsync(cancellation);

    /// <summary>False when the run's steps were stored meanwhile.</summary>
    private async Task<bool> TryRewriteAsync(string runId)
    {
        if (await Stored.Runs.FindAsync(store, runId, cancellation) is not { } run)
        {
            return true;
        }

        var plan = await store.LoadMessageAsync<RunPlan>(run.Plan, cancellation);
        if (await TheirsInAsync(plan) is not [_, ..] theirs)
        {
            return true;
        }

        theirs.ForEach(planned => plan.Recordings.Remove(planned));
        var newPlan = await store.SaveMessageAsync(plan, cancellation);
        var newSteps = run.Steps is null
            ? null
            : await store.SaveMessageAsync(Without(theirs, plan, await RunQueries.StepsAsync(store, run, cancellation)), cancellation);
        Run? Rewritten(Run? current) =>
            current is not null && Equals(current.Steps, run.Steps) ? new Run(current) { Plan = newPlan, Steps = newSteps } : null;
        return await Stored.Runs.UpdateAsync(store, runId, Rewritten, cancellation) is not null;
    }

    private RunSteps Without(List<PlannedRecording> theirs, RunPlan rest, IEnumerable<StepState> all)
    {
        var ids = theirs.Select(planned => planned.Id).ToHashSet();
        var people = PeopleIn(theirs);
        var gone = people.Except(PeopleIn(rest.Recordings)).ToHashSet();
        var steps = all.Where(step => !ids.Contains(step.Recording) && !gone.Contains((step.Site, step.Participant))).ToList();
        var reach = StepCatalog.All.ToDictionary(step => step.Id, step => step.Reach);
        bool HasReadThem(StepState step) => reach.GetValueOrDefault(step.Step, StepScope.Recording) switch
        {
            StepScope.Study => true,
            StepScope.Participant => people.Contains((step.Site, step.Participant)),
            _ => step.Site == "",
        };
        foreach (var step in steps.Where(HasReadThem))
        {
            step.Status = StepStatus.Skipped;
            step.Key = "";
            step.Output = null;
            step.Error = "Removed, because a participant was erased.";
            step.Warnings.Clear();
        }

        return new RunSteps { Steps = { steps } };
    }

    private HashSet<(string Site, string Participant)> PeopleIn(IEnumerable<PlannedRecording> recordings) =>
        [.. recordings.Select(planned => _owners[planned.Revision]).Select(owner => (owner.Site, owner.Participant))];

    private sealed record Owner(string Id, string Site, string Participant, string SamplesHash)
    {
        public (string Id, string Participant) Place => (Id, Participant);
    }
}
