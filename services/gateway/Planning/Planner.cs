using System.Diagnostics;
using Biomech.Contracts.V1;
using Biomech.Gateway.Runs;
using Biomech.Hosting;
using Biomech.Hosting.Bus;
using Biomech.Hosting.Storage;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using MassTransit;
using Microsoft.Extensions.Options;

namespace Biomech.Gateway.Planning;

/// <summary>Keeps every unfinished run moving: sends the steps that are ready, and stores progress and the end.</summary>
internal sealed class Planner(IStore store, IBus bus, IOptions<PlannerOptions> options, TimeProvider time) : IDisposable
{
    // The wait before a step is sent again grows to 32 times the first.
    private const int MostResendDoublings = 5;

    private readonly Dictionary<string, ActiveRun> _runs = [];
    private readonly HashSet<ActiveRun> _changed = [];
    private readonly SemaphoreSlim _turn = new(1, 1);

    public Task OnRunChangedAsync(string runId, CancellationToken cancellation) =>
        InTurnAsync(() => RefreshAsync(runId, cancellation), cancellation);

    public Task OnStepEndedAsync(StepEnded step, CancellationToken cancellation) => InTurnAsync(
        async () =>
        {
            if (_runs.TryGetValue(step.RunId, out var run))
            {
                await run.CheckAsync(step.Key, cancellation);
                await AdvanceAsync(run, cancellation);
            }
        },
        cancellation);

    public Task OnStepDeclinedAsync(StepDeclined step, CancellationToken cancellation) => InTurnAsync(
        () =>
        {
            _runs.GetValueOrDefault(step.RunId)?.Queued.GetValueOrDefault(step.Key)?.ResendAt = time.GetUtcNow();
            return Task.CompletedTask;
        },
        cancellation);

    /// <summary>Makes up for any message that was lost, and for a restart.</summary>
    public async Task RecheckAsync(CancellationToken cancellation)
    {
        var runIds = await Stored.Runs.ListAsync(store, Stored.RunningGroup, cancellation).Select(run => run.Id)
            .ToHashSetAsync(null, cancellation);
        Task AddRunsInMemory()
        {
            runIds.UnionWith(_runs.Keys);
            return Task.CompletedTask;
        }

        await InTurnAsync(AddRunsInMemory, cancellation);
        foreach (var runId in runIds)
        {
            await InTurnAsync(() => RefreshAsync(runId, cancellation), cancellation);
        }
    }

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

    private async Task RefreshAsync(string runId, CancellationToken cancellation)
    {
        var stored = await Stored.Runs.FindAsync(store, runId, cancellation);
        try
        {
            if (stored is { Status: RunStatus.Running })
            {
                if (!_runs.TryGetValue(runId, out var run))
                {
                    var plan = await store.LoadMessageAsync<RunPlan>(stored.Plan, cancellation);
                    run = await ActiveRun.LoadAsync(store, stored, plan, cancellation);
                    _runs[runId] = run;
                }

                await RecheckQueuedAsync(run, cancellation);
                await AdvanceAsync(run, cancellation);
            }
            else if (_runs.TryGetValue(runId, out var run))
            {
                await SaveAsync(run, hasEnded: true, cancellation);
            }
        }
        catch (Exception error) when (error is InvalidDataException or InvalidProtocolBufferException)
        {
            // A damaged store must end the runs that meet the damage, not hold up all the others.
            await RunRecords.EndAsync(store, runId, RunStatus.Refused, error.Message, time.GetUtcNow(), cancellation);
            _changed.RemoveWhere(run => run.Run.Id == runId);
            _runs.Remove(runId);
        }
    }

    private async Task RecheckQueuedAsync(ActiveRun run, CancellationToken cancellation)
    {
        foreach (var queued in run.Queued.Values.Except(run.Unsent).ToList())
        {
            await run.CheckAsync(queued.Key, cancellation);
            if (run.Queued.ContainsKey(queued.Key) && queued.ResendAt <= time.GetUtcNow())
            {
                run.Unsent.Enqueue(queued);
            }
        }
    }

    private async Task AdvanceAsync(ActiveRun run, CancellationToken cancellation)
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
        };
        var queue = BusRegistration.AddressOf(step.Definition.Service);
        await bus.SendConfirmedAsync(queue, job, cancellation);
        var doublings = Math.Min(step.TimesSent, MostResendDoublings);
        step.ResendAt = time.GetUtcNow().AddSeconds(options.Value.ResendSeconds * Math.Pow(2, doublings));
        step.TimesSent++;
    }

    private async Task SaveAsync(ActiveRun run, bool hasEnded, CancellationToken cancellation)
    {
        var steps = hasEnded ? await store.SaveMessageAsync(new RunSteps { Steps = { run.Steps } }, cancellation) : null;
        await RunRecords.SaveProgressAsync(store, run.Run.Id, run.Steps, steps, time.GetUtcNow(), cancellation);
        _changed.Remove(run);
        if (hasEnded)
        {
            _runs.Remove(run.Run.Id);
        }
    }
}
