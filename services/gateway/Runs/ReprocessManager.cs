using Biomech.Contracts;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Biomech.Gateway.Planning;
using Biomech.Hosting.Bus;
using Biomech.Hosting.Storage;
using Grpc.Core;
using MassTransit;

namespace Biomech.Gateway.Runs;

/// <summary>Starts, previews and cancels runs for analysts.</summary>
internal sealed class ReprocessManager(
    IStore store, IBusControl bus, RunScheduler scheduler, RunManager runs, AuditTrail audit, TimeProvider time)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    /// <summary>Publishes the request like any other client of the bus, and waits for its run.</summary>
    public async Task<Run> RequestAsync(Caller caller, ReprocessRequested request, CancellationToken cancellation)
    {
        caller.RequireAnalyst(request.Selection?.Study ?? "");
        request.RequestedBy = caller.Name;
        if (request.RequestId == "")
        {
            request.RequestId = RunRecords.NewId(time.GetUtcNow());
        }

        RunRecords.CheckId(request.RequestId);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Delivery.RequestLimit);
        try
        {
            // On a new broker, the queue that takes the request may not exist yet.
            await bus.UntilConnectedAsync(deadline.Token);
            await bus.PublishConfirmedAsync(request, deadline.Token);
            while (!await IsPlannedAsync(request.RequestId, deadline.Token))
            {
                await Task.Delay(PollInterval, time, deadline.Token);
            }
        }
        catch (Exception error) when (error is OperationCanceledException or ConnectionException && !cancellation.IsCancellationRequested)
        {
            throw Refusal.Of(
                StatusCode.Unavailable, $"The request has not come back from the broker. If it does, its run will be {request.RequestId}.");
        }

        var run = await runs.GetAsync(caller, request.RequestId, cancellation);
        if (run.Status == RunStatus.Refused)
        {
            throw new BadInputException(run.Error);
        }

        return run;
    }

    public async Task<PreviewReprocessResponse> PreviewAsync(Caller caller, ReprocessRequested request, CancellationToken cancellation)
    {
        caller.RequireAnalyst(request.Selection?.Study ?? "");
        var study = await Stored.Studies.FindAsync(store, request.Selection?.Study ?? "", cancellation);
        var (plan, selected) = await scheduler.PlanAsync(study, request, cancellation);
        var unstored = new Run { Id = RunRecords.NewId(time.GetUtcNow()), PreviousRunId = study?.LatestRunId ?? "" };
        var run = await ActiveRun.LoadAsync(store, unstored, plan, cancellation);
        await run.AdvanceAsync(cancellation);
        var steps =
            from step in run.Steps
            where step.Service != ServiceNames.AcquisitionAgent
            group step.Status by step.Step into statuses
            select new StepPreview
            {
                Step = statuses.Key,
                Computed = statuses.Count(status => status == StepStatus.Queued),
                Following = statuses.Count(status => status == StepStatus.Waiting),
                Reused = statuses.Count(status => status == StepStatus.Reused),
            };
        return new PreviewReprocessResponse { SelectedRecordings = selected, StudyRecordings = plan.Recordings.Count, Steps = { steps } };
    }

    /// <summary>A failure is never reused, so a new run with nothing changed is a retry.</summary>
    public async Task<Run> RetryAsync(Caller caller, string runId, CancellationToken cancellation)
    {
        var run = await runs.GetAsync(caller, runId, cancellation);
        return await RequestAsync(caller, new ReprocessRequested { Selection = new Selection { Study = run.Study } }, cancellation);
    }

    public async Task<Run> CancelAsync(Caller caller, string runId, CancellationToken cancellation)
    {
        var run = await runs.GetAsync(caller, runId, cancellation);
        caller.RequireAnalyst(run.Study);
        await audit.AddAsync(caller.Name, "cancel", run.Study, run.Id, cancellation);
        await RunRecords.EndAsync(store, run.Id, RunStatus.Cancelled, error: "", time.GetUtcNow(), cancellation);
        await scheduler.AnnounceAsync(run.Id, cancellation);
        if (await runs.GetAsync(caller, runId, cancellation) is { Status: RunStatus.Cancelled } cancelled)
        {
            return cancelled;
        }

        throw Refusal.Of(StatusCode.FailedPrecondition, $"Run {runId} has already ended.");
    }

    /// <summary>A run is stored a moment before its study names it, and the caller may ask about the study next.</summary>
    private async Task<bool> IsPlannedAsync(string runId, CancellationToken cancellation) =>
        await Stored.Runs.FindAsync(store, runId, cancellation) switch
        {
            null => false,
            { Status: not RunStatus.Running } => true,
            var run => (await Stored.Studies.FindAsync(store, run.Study, cancellation))?.LatestRunId != run.PreviousRunId,
        };
}
