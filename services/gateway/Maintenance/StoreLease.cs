using Biomech.Contracts;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;
using Microsoft.Extensions.Hosting;

namespace Biomech.Gateway.Maintenance;

/// <summary>
/// Keeps a gateway and the removal of data apart: chunks are written before the document that refers to them, so a sweep would take
/// those of an upload or a step under way. Each side writes its own lease and then reads the other's.
/// </summary>
internal sealed class StoreLease(IStore store, string holder) : IAsyncDisposable
{
    public const string Gateway = "gateway";
    public const string Maintenance = "maintenance";

    private const int RenewalsPerTerm = 4;

    private static readonly MessageSet<Timestamp> Expiries = new("leases", _ => "");
    private static readonly TimeSpan Term = TimeSpan.FromMinutes(1);

    private readonly CancellationTokenSource _released = new();
    private Task? _renewing;

    /// <exception cref="BadInputException">The other side holds the store.</exception>
    public async Task TakeAsync(CancellationToken cancellation)
    {
        await RenewAsync(cancellation);
        var other = await Expiries.FindAsync(store, holder == Gateway ? Maintenance : Gateway, cancellation);
        if (other?.ToDateTimeOffset() > DateTimeOffset.UtcNow)
        {
            await store.DeleteAsync(Expiries.Name, holder, cancellation);
            throw new BadInputException(holder == Gateway
                ? "Data is being removed from the store; start the gateway when that has ended."
                : "A gateway is using the store, or did within the last minute; stop it and the workers first.");
        }

        _renewing = KeepRenewingAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _renewing, null) is { } renewing)
        {
            await _released.CancelAsync();
            await renewing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Run(() => store.DeleteAsync(Expiries.Name, holder, CancellationToken.None))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _released.Dispose();
    }

    private async Task RenewAsync(CancellationToken cancellation) =>
        await Expiries.UpdateAsync(store, holder, _ => (DateTimeOffset.UtcNow + Term).ToTimestamp(), cancellation);

    private async Task KeepRenewingAsync()
    {
        using var timer = new PeriodicTimer(Term / RenewalsPerTerm);
        while (await timer.WaitForNextTickAsync(_released.Token))
        {
            await RenewAsync(_released.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}

internal sealed class GatewayLease(IStore store) : IHostedService, IAsyncDisposable
{
    private readonly StoreLease _lease = new(store, StoreLease.Gateway);

    public Task StartAsync(CancellationToken cancellationToken) => _lease.TakeAsync(cancellationToken);

    public Task StopAsync(CancellationToken cancellationToken) => _lease.DisposeAsync().AsTask();

    public ValueTask DisposeAsync() => _lease.DisposeAsync();
}
