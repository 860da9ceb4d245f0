using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Biomech.Hosting.Bus;

/// <summary>
/// Starts the bus in the background, so that a service outlasts a broker that is not up yet. MassTransit's own single attempt can hang
/// for good on a broker that is itself just starting, so each attempt has a time limit and is followed by another.
/// </summary>
internal sealed partial class BrokerConnection(IBusControl bus, ILogger<BrokerConnection> logger) : BackgroundService
{
    private static readonly TimeSpan AttemptLimit = TimeSpan.FromSeconds(45);
    private static readonly TimeSpan PauseBetweenAttempts = TimeSpan.FromSeconds(1);

    // What the host allows the bus: the consumers' time to stop, and the transport's.
    private static readonly TimeSpan StopLimit = TimeSpan.FromSeconds(7);

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await bus.StopAsync(StopLimit).WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            using var attempt = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken);
            attempt.CancelAfter(AttemptLimit);
            try
            {
                await bus.StartAsync(attempt.Token);
                return;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogNotStarted(error.GetType().Name);
                await Task.Delay(PauseBetweenAttempts, stoppingToken);
            }
        }
    }

    [LoggerMessage(3, LogLevel.Warning, "The broker could not be joined ({Cause}) and will be tried again")]
    private partial void LogNotStarted(string cause);
}
