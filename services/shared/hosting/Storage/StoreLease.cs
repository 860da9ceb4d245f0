using System.Security.Cryptography;
using Biomech.Contracts.V1;

namespace Biomech.Hosting.Storage;

/// <summary>
/// A right that one process has at a time, taken and renewed by compare-and-set. That of a process that dies runs out after its term.
/// The machines' clocks must agree to well within that.
/// </summary>
public sealed class StoreLease(IStore store, string name, TimeSpan term, TimeProvider time) : IAsyncDisposable
{
    /// <summary>Of the gateway that plans. A release that cannot remove data beside a gateway looks for this name.</summary>
    public const string Planning = "gateway";

    /// <summary>Of the process that removes data.</summary>
    public const string Maintenance = "maintenance";

    /// <summary>Of the gateway that is making a study's next run from its last.</summary>
    public const string Scheduling = "scheduling";

    internal static readonly TimeSpan ReleaseLimit = TimeSpan.FromSeconds(2);

    private const int RenewalsPerTerm = 5;
    private const int TriesPerTerm = 60;

    private readonly string _holder = NewHolder();
    private readonly CancellationTokenSource _released = new();
    private readonly CancellationTokenSource _lost = new(Timeout.InfiniteTimeSpan, time);
    private Task? _renewing;

    /// <summary>By name.</summary>
    public static MessageSet<Lease> All { get; } = new("leases", _ => "");

    /// <summary>Cancelled once another may have it. It is then never held again.</summary>
    public CancellationToken Lost => _lost.Token;

    /// <summary>Null when nobody holds it.</summary>
    public static async Task<Lease?> FindHeldAsync(IStore store, string name, TimeProvider time, CancellationToken cancellation) =>
        await All.FindAsync(store, name, cancellation) is { } lease && lease.ExpiresAt > time.GetUtcNow() ? lease : null;

    /// <summary>Waits until it is free, takes it, and keeps it until it is disposed of or lost.</summary>
    public async Task TakeAsync(CancellationToken cancellation)
    {
        bool IsFree(Lease lease) => lease.ExpiresAt <= time.GetUtcNow();
        while (!await TryExtendAsync(IsFree, epoch: null, cancellation))
        {
            await Task.Delay(term / TriesPerTerm, time, cancellation);
        }

        _renewing = KeepRenewingAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await _released.CancelAsync();
        if (_renewing is not null)
        {
            // If the store is away, the lease runs out by itself.
            await ReleaseAsync(_renewing).WaitAsync(ReleaseLimit, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _released.Dispose();
        _lost.Dispose();
    }

    internal static string NewHolder() =>
        $"{Environment.MachineName} {Environment.ProcessId} {RandomNumberGenerator.GetHexString(8, lowercase: true)}";

    /// <summary>Renews it, with a new epoch or, for null, the same. False when it is lost.</summary>
    internal async Task<bool> TryRenewAsync(string? epoch, CancellationToken cancellation)
    {
        bool IsStillOurs(Lease lease) => lease.Holder == _holder && lease.ExpiresAt > time.GetUtcNow();
        if (!Lost.IsCancellationRequested && await TryExtendAsync(IsStillOurs, epoch, cancellation))
        {
            return true;
        }

        await _lost.CancelAsync();
        return false;
    }

    private async Task<bool> TryExtendAsync(Func<Lease, bool> mayReplace, string? epoch, CancellationToken cancellation)
    {
        Lease? Extended(Lease? stored)
        {
            stored ??= new Lease();
            return mayReplace(stored)
                ? new Lease { Holder = _holder, ExpiresAt = time.GetUtcNow() + term, Epoch = epoch ?? stored.Epoch }
                : null;
        }

        if (await All.UpdateAsync(store, name, Extended, cancellation) is not { } held)
        {
            return false;
        }

        _lost.CancelAfter(TimeSpan.FromTicks(Math.Max(0, (held.ExpiresAt - time.GetUtcNow()).Ticks)));
        return true;
    }

    private async Task KeepRenewingAsync()
    {
        using var timer = new PeriodicTimer(term / RenewalsPerTerm, time);
        while (!Lost.IsCancellationRequested && await timer.WaitForNextTickAsync(_released.Token))
        {
            Task renewal = TryRenewAsync(epoch: null, _released.Token);
            await renewal.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    // The epoch stays, so that a writer that slept through a whole sweep can still tell.
    private async Task ReleaseAsync(Task renewing)
    {
        await renewing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        Lease? Released(Lease? stored) => stored?.Holder == _holder ? new Lease { Epoch = stored.Epoch } : null;
        await All.UpdateAsync(store, name, Released, CancellationToken.None);
    }
}
