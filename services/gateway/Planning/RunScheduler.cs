using System.Collections.Concurrent;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Biomech.Gateway.Events;
using Biomech.Gateway.Runs;
using Biomech.Gateway.Studies;
using Biomech.Hosting.Bus;
using Biomech.Hosting.Storage;
using Biomech.Hosting.Sweeping;
using MassTransit;
using Microsoft.Extensions.Options;

namespace Biomech.Gateway.Planning;

/// <summary>Decides when a run starts: for one recording as it arrives, for its study after a burst, and on request.</summary>
internal sealed class RunScheduler(GuardedStore store, IBus bus, AuditTrail audit, IOptions<PlannerOptions> options, TimeProvider time)
    : IDisposable
{
    private readonly ConcurrentDictionary<string, (string RunId, StudyPlan Plan)> _lastPlans = new();

    // Each run of a study builds on the one before it, so they are planned one at a time: here by this, between gateways by a lease.
    private readonly SemaphoreSlim _turn = new(1, 1);

    /// <summary>Call it inside the store work that stored the entry.</summary>
    /// <param name="hasChanged">False for a repeated upload, whose first attempt may have been cut short before it got here.</param>
    public async Task OnRecordingStoredAsync(RecordingEntry entry, bool hasChanged, CancellationToken cancellation)
    {
        var last = await LastPlanAsync(await Stored.Studies.FindAsync(store, entry.Study, cancellation), cancellation);
        if (entry.IsWithdrawn || (!hasChanged && last.Covers(entry)))
        {
            return;
        }

        var now = time.GetUtcNow();
        var runId = entry.OwnRunId == "" ? RunRecords.NewId(now) : entry.OwnRunId;
        await Outbox.AddStoredAsync(store, runId, entry, cancellation);
        await StudyRecords.NoteChangeAsync(store, entry.Study, entry.Site, now, cancellation);
        var run = new Run { Id = runId, IsPartial = true, Reason = "A recording arrived or was edited." };
        var entries = await NamedRecording.WithNamedAsync(store, entry, cancellation);
        var definition = await Definitions.NewestAsync(store, entry.Study, cancellation);
        await RunRecords.CreateAsync(store, run, last.Continue(entry.Study, entries, definition), now, cancellation);
        await AnnounceAsync(run.Id, cancellation);
    }

    /// <summary>Starts a run of each study whose burst of changes is over, or has gone on for too long.</summary>
    public async Task FollowBurstsAsync(CancellationToken cancellation)
    {
        double Age(Google.Protobuf.WellKnownTypes.Timestamp since) => (time.GetUtcNow() - since.ToDateTimeOffset()).TotalSeconds;
        await foreach (var study in Stored.Studies.ListAsync(store, group: null, cancellation).Where(study => study.AwaitsRun))
        {
            var isOverdue = Age(study.WaitingSince) >= options.Value.LongestWaitSeconds;
            var isQuiet = Age(study.ChangedAt) >= options.Value.QuietSeconds;
            bool MustEndFirst(Run running) => running.Study == study.Name && !(running.IsPartial && isOverdue);
            if ((isOverdue || isQuiet)
                && !await Stored.Runs.ListAsync(store, Stored.RunningGroup, cancellation).AnyAsync(MustEndFirst, cancellation))
            {
                var id = RunRecords.NewId(time.GetUtcNow());
                var run = new Run { Id = id, Reason = "Recordings or the definition changed.", TraceParent = study.TraceParent };
                await StartAsync(run, new ReprocessRequested { Selection = new Selection { Study = study.Name } }, cancellation);
            }
        }
    }

    /// <summary>Starts the run that was asked for, or stores it as refused. The same request again changes nothing.</summary>
    public async Task OnReprocessRequestedAsync(ReprocessRequested request, CancellationToken cancellation)
    {
        var study = request.Selection?.Study ?? "";
        var who = request.RequestedBy == "" ? "a client of the bus" : request.RequestedBy;
        if (await Stored.Runs.FindAsync(store, request.RequestId, cancellation) is { } earlier)
        {
            await StudyRecords.NoteRunAsync(store, earlier, coveredChanges: 0, cancellation);
            return;
        }

        await audit.AddAsync(who, "reprocess", study, request.RequestId, cancellation);
        await StartAsync(new Run { Id = request.RequestId, Reason = $"Requested by {who}." }, request, cancellation);
    }

    /// <summary>The plan that a request would get, and how many recordings it selects. It stores nothing.</summary>
    /// <param name="study">The one that the request names, if there is such.</param>
    /// <exception cref="BadInputException">The request cannot be met.</exception>
    public async Task<(RunPlan Plan, int Selected)> PlanAsync(Study? study, ReprocessRequested request, CancellationToken cancellation)
    {
        if (study is null || request.Selection is not { } selection)
        {
            throw new BadInputException($"There is no study '{request.Selection?.Study}'.");
        }

        var entries = await Stored.Recordings.ListAsync(store, study.Name, cancellation).Where(entry => !entry.IsWithdrawn)
            .ToListAsync(cancellation);
        var selected = await RecordingSelection.FindAsync(store, entries, selection, cancellation);
        var definition = await Definitions.NewestAsync(store, study.Name, cancellation);
        var plan = (await LastPlanAsync(study, cancellation)).Continue(study.Name, entries, definition);
        StudyPlan.Apply(plan, request, selected);
        return (plan, selected.Count);
    }

    /// <summary>Tells the planner, which also finds the run on its timer if the broker is away.</summary>
    public Task AnnounceAsync(string runId, CancellationToken cancellation) =>
        bus.PublishHintAsync(new RunChanged { RunId = runId }, cancellation);

    public async Task<StudyPlan> LastPlanAsync(Study? study, CancellationToken cancellation)
    {
        var run = await RunQueries.FindBackAsync(store, study?.LatestRunId ?? "", [RunStatus.Running, RunStatus.Finished], cancellation);
        if (run is null)
        {
            return new StudyPlan(new RunPlan());
        }

        if (!_lastPlans.TryGetValue(run.Study, out var last) || last.RunId != run.Id)
        {
            var plan = await store.LoadMessageAsync<RunPlan>(run.Plan, cancellation);
            last = (run.Id, new StudyPlan(plan));
            _lastPlans[run.Study] = last;
        }

        return last.Plan;
    }

    public void Dispose() => _turn.Dispose();

    private async Task StartAsync(Run run, ReprocessRequested request, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            await using var lease = new StoreLease(store, StoreLease.Scheduling, options.Value.LeaseTerm, time);
            await lease.TakeAsync(cancellation);
            using var work = await store.BeginWorkAsync(cancellation);
            await CreateOrRefuseAsync(run, request, cancellation);
        }
        finally
        {
            _turn.Release();
        }

        await AnnounceAsync(run.Id, cancellation);
    }

    private async Task CreateOrRefuseAsync(Run run, ReprocessRequested request, CancellationToken cancellation)
    {
        run.Study = request.Selection?.Study ?? "";
        await Outbox.AddRunAsync(store, run.Id, time.GetUtcNow(), cancellation);

        // Read before the recordings are listed, so that a change in between gets a run of its own.
        var study = await Stored.Studies.FindAsync(store, run.Study, cancellation);
        var changes = study?.Changes ?? 0;
        run.PreviousRunId = study?.LatestRunId ?? "";
        try
        {
            var (plan, selected) = await PlanAsync(study, request, cancellation);
            run.SelectedRecordings = selected;
            if (await RunRecords.CreateAsync(store, run, plan, time.GetUtcNow(), cancellation))
            {
                await StudyRecords.NoteRunAsync(store, run, changes, cancellation);
            }
        }
        catch (Exception error) when (error is BadInputException or InvalidDataException)
        {
            await RunRecords.RefuseAsync(store, run, error.Message, time.GetUtcNow(), cancellation);
            await StudyRecords.NoteRunAsync(store, run, request.RequestId == "" ? changes : 0, cancellation);
        }
    }
}
