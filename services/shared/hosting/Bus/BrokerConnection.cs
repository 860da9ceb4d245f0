using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Biomech.Hosting.Bus;

/// <summary>
/// Starts the bus in the background, so that a service outlasts a broker that is not up yet. MassTransit's start can hang for good on a
/// broker that is itself starting, and also when it is cancelled. So it begins only once the broker answers, and has no time limit. If
/// the bus stays away from a broker that answers all the same, the process ends, for its supervisor to start it again.
/// </summary>
internal sealed partial class BrokerConnection(
    BrokerClient broker, IBusControl bus, IHostApplicationLifetime lifetime, TimeProvider time, ILogger<BrokerConnection> logger)
    : BackgroundService
{
    private static readonly TimeSpan PauseBetweenAttempts = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(10);

    // Several times MassTransit's longest pause between two attempts to reconnect.
    private static readonly TimeSpan LongestNeedlessAbsence = TimeSpan.FromMinutes(3);

    // What the host allows the bus: the consumers' time to stop, and the transport's.
    private static readonly TimeSpan StopLimit = TimeSpan.FromSeconds(7);

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await bus.StopAsync(StopLimit).WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(JoinAsync(stoppingToken).WaitAsync(stoppingToken), WatchAsync(stoppingToken));

    private async Task JoinAsync(CancellationToken stopping)
    {
        string? lastCause = null;
        while (await TryJoinAsync(stopping) is { } fault)
        {
            if (fault.GetType().Name != lastCause)
            {
                lastCause = fault.GetType().Name;
                LogNotStarted(lastCause);
            }

            await Task.Delay(PauseBetweenAttempts, time, stopping);
        }
    }

    /// <summary>Null once it has joined.</summary>
    private async Task<Exception?> TryJoinAsync(CancellationToken stopping)
    {
        if (await broker.FindFaultAsync(stopping) is { } fault)
        {
            return fault;
        }

        try
        {
            await bus.StartAsync(stopping);
            return null;
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            return error;
        }
    }

    private async Task WatchAsync(CancellationToken stopping)
    {
        var lastExplained = time.GetTimestamp();
        while (time.GetElapsedTime(lastExplained) < LongestNeedlessAbsence)
        {
            await Task.Delay(LookInterval, time, stopping);
            if (bus.CheckHealth().Status == BusHealthStatus.Healthy || await broker.FindFaultAsync(stopping) is not null)
            {
                lastExplained = time.GetTimestamp();
            }
        }

        LogStuck();
        Environment.ExitCode = 1;
        lifetime.StopApplication();
    }

    [LoggerMessage(3, LogLevel.Warning, "The broker could not be joined ({Cause}) and will be tried again")]
    private partial void LogNotStarted(string cause);

    [LoggerMessage(4, LogLevel.Critical, "The broker answers, but this process cannot join its queues; it ends, to be started again")]
    private partial void LogStuck();
}
