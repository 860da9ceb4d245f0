using Biomech.Contracts.Steps;
using Biomech.Gateway.Events;
using Biomech.Hosting.Bus;
using Biomech.Hosting.Storage;
using MassTransit;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Biomech.Gateway.Planning;

/// <summary>
/// Every gateway serves, and the one that holds the lease plans. Two that plan for a moment send some steps twice, which is harmless.
/// </summary>
internal sealed partial class PlanningLead(
    IStore store,
    IBusControl bus,
    Planner planner,
    RunScheduler scheduler,
    Outbox outbox,
    Repeater repeater,
    IOptions<PlannerOptions> options,
    TimeProvider time,
    ILogger<PlanningLead> logger)
{
    private const double RetrySeconds = 1;
    private const double OutboxSeconds = 1;

    // Several looks in each quiet period, but at most ten a second and at least one in five seconds.
    private double BurstCheckSeconds => Math.Clamp(options.Value.QuietSeconds / 4, 0.1, 5);

    /// <summary>Waits for the lease, and plans until it is lost or the gateway stops.</summary>
    public async Task ServeATermAsync(CancellationToken stopping)
    {
        await using var lease = new StoreLease(store, StoreLease.Planning, options.Value.LeaseTerm, time);
        await lease.TakeAsync(stopping);
        LogTaken();
        using var term = CancellationTokenSource.CreateLinkedTokenSource(stopping, lease.Lost);
        var joined = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        async Task RecheckOnceJoinedAsync()
        {
            // Whatever happens after this first look is then also heard of.
            await joined.Task.WaitAsync(term.Token);
            await repeater.RunAsync(planner.RecheckAsync, options.Value.RecheckSeconds, term.Token);
        }

        await Task.WhenAll(
            repeater.RunAsync(token => ListenAsync(joined, token), RetrySeconds, term.Token),
            RecheckOnceJoinedAsync(),
            repeater.RunAsync(planner.SaveProgressAsync, Planner.ProgressSaveSeconds, term.Token),
            repeater.RunAsync(scheduler.FollowBurstsAsync, BurstCheckSeconds, term.Token),
            repeater.RunAsync(outbox.PublishAsync, OutboxSeconds, term.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await planner.ForgetRunsAsync(stopping);
        LogLost();
    }

    private Task ListenAsync(TaskCompletionSource joined, CancellationToken term)
    {
        void OnConnected(bool isAgain)
        {
            joined.TrySetResult();
            if (isAgain)
            {
                planner.OnBrokerBack();
            }
        }

        return bus.ConsumeAsync(ServiceNames.QueueOf("planner"), queue => queue.Instance(new PlannerConsumer(planner)), OnConnected, term);
    }

    [LoggerMessage(11, LogLevel.Information, "This gateway now plans the runs")]
    private partial void LogTaken();

    [LoggerMessage(12, LogLevel.Warning, "This gateway could not renew its lease, and no longer plans the runs")]
    private partial void LogLost();
}
