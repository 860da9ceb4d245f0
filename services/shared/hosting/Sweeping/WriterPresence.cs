using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;

namespace Biomech.Hosting.Sweeping;

/// <summary>Tells a sweep when this process has ended the work that it began before it knew of that sweep.</summary>
internal sealed class WriterPresence(IStore store, TimeProvider time) : IDisposable
{
    public static readonly TimeSpan Term = TimeSpan.FromSeconds(30);

    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(0.5);

    private readonly string _id = StoreLease.NewHolder();
    private readonly Lock _state = new();
    private readonly HashSet<StoreWork> _underWay = [];
    private readonly SemaphoreSlim _refreshing = new(1, 1);
    private readonly CancellationTokenSource _closed = new();
    private Lease _own = new();
    private Lease _sweep = new();
    private bool _isSweeping;
    private Task? _watching;

    /// <summary>One for each process that has begun any work.</summary>
    public static MessageSet<Lease> All { get; } = new("writers", _ => "");

    /// <summary>The epoch of the sweep that is under way, or null.</summary>
    public string? SweepEpoch
    {
        get
        {
            lock (_state)
            {
                return _isSweeping ? _sweep.Epoch : null;
            }
        }
    }

    public async Task<StoreWork> BeginAsync(CancellationToken cancellation)
    {
        await RefreshIfLapsedAsync(cancellation);
        lock (_state)
        {
            _watching ??= WatchAsync(_closed.Token);
            var work = new StoreWork(this, _sweep.Epoch);
            _underWay.Add(work);
            return work;
        }
    }

    public void End(StoreWork work)
    {
        lock (_state)
        {
            _underWay.Remove(work);
        }
    }

    /// <summary>A sweep does not wait for a process that has been silent for a whole term, as one that was frozen has.</summary>
    public async Task RefreshIfLapsedAsync(CancellationToken cancellation)
    {
        while (_own.ExpiresAt <= time.GetUtcNow())
        {
            await RefreshAsync(cancellation);
        }
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _watching, null) is { } watching)
        {
            _closed.Cancel();
            Task.WaitAny([LeaveAsync(watching)], StoreLease.ReleaseLimit);
            _closed.Dispose();
        }
    }

    private async Task LeaveAsync(Task watching)
    {
        await watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await store.DeleteAsync(All.Name, _id, CancellationToken.None);
    }

    private async Task WatchAsync(CancellationToken closed)
    {
        using var timer = new PeriodicTimer(LookInterval, time);
        while (await timer.WaitForNextTickAsync(closed).ConfigureAwait(false))
        {
            await RefreshAsync(closed).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    // In this order, a sweep that does not find this process is found by it.
    private async Task RefreshAsync(CancellationToken cancellation)
    {
        await _refreshing.WaitAsync(cancellation);
        try
        {
            var own = await AnnounceAsync(cancellation);
            var sweep = await StoreLease.All.FindAsync(store, StoreLease.Maintenance, cancellation) ?? new Lease();
            lock (_state)
            {
                var hadLapsed = _own.ExpiresAt <= time.GetUtcNow();
                foreach (var work in _underWay.Where(work => hadLapsed && work.Epoch != sweep.Epoch))
                {
                    work.WasOverlooked = true;
                }

                _own = own;
                _sweep = sweep;
                _isSweeping = sweep.ExpiresAt > time.GetUtcNow();
            }
        }
        finally
        {
            _refreshing.Release();
        }
    }

    private async Task<Lease> AnnounceAsync(CancellationToken cancellation)
    {
        var own = new Lease { Holder = _id, ExpiresAt = time.GetUtcNow() + Term };
        lock (_state)
        {
            own.Epoch = _underWay.All(work => work.Epoch == _sweep.Epoch) ? _sweep.Epoch : "";
        }

        var isFresh = own.ExpiresAt - _own.ExpiresAt < Term / 4;
        if (isFresh && own.Epoch == _own.Epoch)
        {
            return _own;
        }

        await All.UpdateAsync(store, _id, _ => own, cancellation);
        return own;
    }
}
