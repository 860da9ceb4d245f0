using MassTransit;

namespace Biomech.Hosting.Bus;

/// <summary>For a process that uses the bus only at times, and serves while the broker is away.</summary>
public static class BusWaits
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan StopLimit = TimeSpan.FromSeconds(4);

    /// <summary>Until this process's own queues exist and are consumed.</summary>
    public static async Task UntilConnectedAsync(this IBusControl bus, CancellationToken cancellation)
    {
        while (bus.CheckHealth().Status != BusHealthStatus.Healthy)
        {
            await Task.Delay(Poll, cancellation);
        }
    }

    /// <summary>Consumes a queue until the token is cancelled, and then leaves it to another process.</summary>
    /// <param name="onConnected">Called whenever the queue has been joined, and told whether it had been before.</param>
    public static async Task ConsumeAsync(
        this IBusControl bus,
        string queue,
        Action<IReceiveEndpointConfigurator> configure,
        Action<bool> onConnected,
        CancellationToken until)
    {
        await bus.UntilConnectedAsync(until);
        var handle = bus.ConnectReceiveEndpoint(queue, endpoint =>
        {
            BusRegistration.ConfigureQueue(endpoint);
            endpoint.ConnectReceiveEndpointObserver(new ConnectionObserver(onConnected));
            configure(endpoint);
        });
        await Task.Delay(Timeout.Infinite, until).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        using var deadline = new CancellationTokenSource(StopLimit);
        await handle.StopAsync(deadline.Token).WaitAsync(deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private sealed class ConnectionObserver(Action<bool> onConnected) : IReceiveEndpointObserver
    {
        private bool _wasConnected;

        public Task Ready(ReceiveEndpointReady ready)
        {
            onConnected(_wasConnected);
            _wasConnected = true;
            return Task.CompletedTask;
        }

        public Task Stopping(ReceiveEndpointStopping stopping) => Task.CompletedTask;

        public Task Completed(ReceiveEndpointCompleted completed) => Task.CompletedTask;

        public Task Faulted(ReceiveEndpointFaulted faulted) => Task.CompletedTask;
    }
}
