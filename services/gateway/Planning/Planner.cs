using System.Diagnostics;
using Biomech.Contracts.V1;
using Biomech.Gateway.Runs;
using Biomech.Hosting;
using Biomech.Hosting.Bus;
using Biomech.Hosting.Storage;
using Biomech.Hosting.Sweeping;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using MassTransit;
using Microsoft.Extensions.Options;

namespace Biomech.Gateway.Planning;

/// <summary>Keeps every unfinished run moving: sends the steps that are ready, and stores progress and the end.</summary>
internal sealed class Planner(GuardedStore store, IBus bus, IOptions<PlannerOptions> options, TimeProvider time) : IDisposable
{
    public const double ProgressSaveSeconds = 0.25;

    // The wait before a step is sent again grows to 32 times the first.
    private const int MostResendDoublings = 5;

    private readonly Dictionary<string, ActiveRun> _runs = [];
    private readonly HashSet<ActiveRun> _changed = [];
    private readonly SemaphoreSlim _turn = new(1, 1);
    private int _brokerOutages;

    public Task OnRunChangedAsync(string runId, CancellationToken cancellation) =>
        InTurnAsync(() => RefreshAsync(runId, endedKeys: [], cancellation), cancellation);

    public Task OnStepEndedAsync(StepEnded step, CancellationToken cancellation) =>
        InTurnAsync(() => RefreshAsync(step.RunId, [step.Key], cancellation), cancellation);

    public Task OnStepDeclinedAsync(StepDeclined step, CancellationToken cancellation) => InTurnAsync(
        () => _runs.GetValueOrDefault(step.RunId)?.Queued.GetValueOrDefault(step.Key)?.ResendAt = time.GetUtcNow(),
        cancellation);

    /// <summary>A broker that comes back may have lost its queues, so the next recheck sends what is unanswered again.</summary>
    public void OnBrokerBack() => Interlocked.Increment(ref _brokerOutages);

    /// <summary>Makes up for any message that was lost, and for a restart.</summary>
    public async Task RecheckAsync(CancellationToken cancellation)
    {
        var queuedKeys = await Stored.Runs.ListAsync(store, Stored.RunningGroup, cancellation)
            .ToDictionaryAsync(run => run.Id, _ => new List<string>(), cancellationToken: cancellation);
        void NoteQueuedKeys()
        {
            foreach (var (runId, run) in _runs)
            {
                queuedKeys[runId] = [.. run.Queued.Keys];
            }
        }

        await InTurnAsync(NoteQueuedKeys, cancellation);

        // The store is asked out of turn, so that a long backlog holds up no message.
        var computed = await Stored.Results.FindIdsAsync(store, queuedKeys.Values.SelectMany(keys => keys), cancellation);
        foreach (var (runId, keys) in queuedKeys)
        {
            var failed = await Stored.Failures.ListAsync(store, runId, cancellation).Select(failure => failure.Key)
                .ToListAsync(cancellation);
            var ended = keys.Where(computed.Contains).Concat(failed).ToList();
            await InTurnAsync(() => RefreshAsync(runId, ended, cancellation, resendsOverdue: true), cancellation);
        }
    }

    /// <summary>For when another gateway has taken over.</summary>
    public Task ForgetRunsAsync(CancellationToken cancellation) => InTurnAsync(() => _runs.Keys.ToList().ForEach(Forget), cancellation);

    public Task SaveProgressAsync(CancellationToken cancellation) => InTurnAsync(
        async () =>
        {
            foreach (var run in _changed.ToList())
            {
                await SaveAsync(run, hasEnded: false, cancellation);
            }
        },
        cancellation);

    public void Dispose() => _turn.Dispose();

    private async Task InTurnAsync(Func<Task> work, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            await work();
        }
        finally
        {
            _turn.Release();
        }
    }

    private Task InTurnAsync(Action work, CancellationToken cancellation) => InTurnAsync(
        () =>
        {
            work();
            return Task.CompletedTask;
        },
        cancellation);

    private void Forget(string runId)
    {
        if (_runs.Remove(runId, out var run))
        {
            _changed.Remove(run);
        }
    }

    private async Task RefreshAsync(
        string runId, IEnumerable<string> endedKeys, CancellationToken cancellation, bool resendsOverdue = false)
    {
        using var work = await store.BeginWorkAsync(cancellation);
        try
        {
            if (await FindRunningAsync(runId, cancellation) is not { } run)
            {
                return;
            }

            foreach (var key in endedKeys)
            {
                await run.CheckAsync(key, cancellation);
            }

            if (resendsOverdue)
            {
                run.Resend(queued => queued.ResendAt <= time.GetUtcNow() || queued.OutagesWhenSent != _brokerOutages);
            }

            await AdvanceAsync(run, work, cancellation);
        }
        catch (Exception error) when (error is InvalidDataException or InvalidProtocolBufferException)
        {
            // A damaged store must end the runs that meet the damage, not hold up all the others.
            await RunRecords.EndAsync(store, runId, RunStatus.Refused, error.Message, time.GetUtcNow(), cancellation);
            Forget(runId);
        }
    }

    /// <summary>Null once it has ended. One that was cancelled has its steps stored first.</summary>
    private async Task<ActiveRun?> FindRunningAsync(string runId, CancellationToken cancellation)
    {
        var stored = await Stored.Runs.FindAsync(store, runId, cancellation);
        if (_runs.TryGetValue(runId, out var known) && !known.Run.Plan.Equals(stored?.Plan))
        {
            // A participant has been erased from it.
            Forget(runId);
        }

        var run = _runs.GetValueOrDefault(runId);
        if (stored is not { Status: RunStatus.Running })
        {
            if (run is not null)
            {
                await SaveAsync(run, hasEnded: true, cancellation);
            }

            return null;
        }

        if (run is null)
        {
            var plan = await store.LoadMessageAsync<RunPlan>(stored.Plan, cancellation);
            run = await ActiveRun.LoadAsync(store, stored, plan, cancellation);
            _runs[runId] = run;
        }

        return run;
    }

    private async Task AdvanceAsync(ActiveRun run, StoreWork work, CancellationToken cancellation)
    {
        _changed.Add(run);
        await run.AdvanceAsync(cancellation);
        while (run.Unsent.TryPeek(out var queued))
        {
            await SendAsync(run.Run, queued, cancellation);
            run.Unsent.Dequeue();
        }

        if (run.HasEnded)
        {
            await work.ConfirmAsync(cancellation);
            await SaveAsync(run, hasEnded: true, cancellation);
        }
    }

    private async Task SendAsync(Run run, QueuedStep step, CancellationToken cancellation)
    {
        using var activity = Telemetry.Source.StartActivity("plan", ActivityKind.Internal, run.TraceParent == "" ? null : run.TraceParent);
        var job = new RunStep
        {
            RunId = run.Id,
            Key = step.Key,
            Step = step.Definition.Id,
            Version = step.Definition.Version,
            Input = await step.SaveInputAsync(store, cancellation),
            QueuedAt = time.GetUtcNow().ToTimestamp(),
            PlanHash = run.Plan.ContentHash(),
        };
        var queue = BusRegistration.AddressOf(step.Definition.Service);
        step.OutagesWhenSent = _brokerOutages;
        await bus.SendConfirmedAsync(queue, job, cancellation);
        var doublings = Math.Min(step.TimesSent, MostResendDoublings);
        step.ResendAt = time.GetUtcNow().AddSeconds(options.Value.ResendSeconds * Math.Pow(2, doublings));
        step.TimesSent++;
    }

    private async Task SaveAsync(ActiveRun run, bool hasEnded, CancellationToken cancellation)
    {
        var steps = hasEnded ? await store.SaveMessageAsync(new RunSteps { Steps = { run.Steps } }, cancellation) : null;
        await RunRecords.SaveProgressAsync(store, run.Run, run.Steps, steps, time.GetUtcNow(), cancellation);
        _changed.Remove(run);
        if (hasEnded)
        {
            Forget(run.Run.Id);
        }
    }
}
