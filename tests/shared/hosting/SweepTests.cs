using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Hosting.Sweeping;
using Biomech.Testing;

namespace Biomech.Hosting.Tests;

public sealed class SweepTests : IDisposable
{
    private static readonly TimeProvider Time = TimeProvider.System;

    private readonly ScratchFolder _folder = new();
    private readonly SqliteStore _store;
    private readonly GuardedStore _writer;

    public SweepTests()
    {
        _store = new SqliteStore(_folder.PathOf("store.db"));
        _writer = new GuardedStore(new SqliteStore(_folder.PathOf("store.db")), Time);
    }

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        _writer.Dispose();
        _store.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task Sweep_WorkBegunBeforeIt_IsOutlastedAndLaterWorkIsNot()
    {
        await using var sweep = new Sweep(_store, Time, _ => { });
        await sweep.BeginAsync(Cancellation);
        var earlier = await _writer.BeginWorkAsync(Cancellation);

        var outlasting = sweep.OutlastWorkAsync(Cancellation);
        await Task.Delay(1500, Cancellation);
        using var later = await _writer.BeginWorkAsync(Cancellation);

        Assert.False(outlasting.IsCompleted);
        earlier.Dispose();
        await outlasting.WaitAsync(TimeSpan.FromSeconds(60), Cancellation);
    }

    [Fact]
    public async Task Chunks_WrittenAgainWhileTheyAreBeingRemoved_AllSurviveAndTheRestGo()
    {
        var contents = Enumerable.Range(0, 600).Select(BitConverter.GetBytes).ToList();
        foreach (var content in contents)
        {
            await _store.SaveBytesAsync(content, Cancellation);
        }

        await using var sweep = new Sweep(_store, Time, _ => { });
        await sweep.BeginAsync(Cancellation);
        await sweep.OutlastWorkAsync(Cancellation);
        var unused = await _store.ListChunksAsync(Cancellation).ToListAsync(Cancellation);
        var reused = contents.Take(100).ToList();

        using var work = await _writer.BeginWorkAsync(Cancellation);
        await _writer.SaveBytesAsync(reused[0], Cancellation);
        var writing = Task.WhenAll(reused.Skip(1).Chunk(25).Select(part => Task.Run(async () =>
        {
            foreach (var content in part)
            {
                await _writer.SaveBytesAsync(content, Cancellation);
            }
        })));
        await sweep.RemoveChunksAsync(unused.ToAsyncEnumerable(), Cancellation);
        await writing;

        var left = await _store.ListChunksAsync(Cancellation).ToListAsync(Cancellation);
        Assert.Equal(reused.Select(content => CanonicalForm.Sha256(content)).Order(), left.Order());
    }

    [Fact]
    public async Task Result_LookedUpDuringASweep_Stays()
    {
        string[] keys = ["reused", "unused"];
        foreach (var key in keys)
        {
            await Stored.Results.InsertAsync(_store, key, new StepResult { Key = key }, Cancellation);
        }

        await using var sweep = new Sweep(_store, Time, _ => { });
        await sweep.BeginAsync(Cancellation);
        await sweep.OutlastWorkAsync(Cancellation);
        using var work = await _writer.BeginWorkAsync(Cancellation);
        await Stored.FindEndAsync(_writer, "run", "reused", Cancellation);
        await sweep.RemoveEndsAsync(keys.ToAsyncEnumerable(), Stored.Results.Name, key => key, Cancellation);

        Assert.Equal("reused", (await Stored.Results.ListAsync(_store, null, Cancellation).SingleAsync(Cancellation)).Key);
    }

    [Fact]
    public async Task Work_ThatSleptThroughASweep_IsNotConfirmed()
    {
        var clock = new LeapingClock();
        using var sleeper = new GuardedStore(new SqliteStore(_folder.PathOf("store.db")), clock);
        using var work = await sleeper.BeginWorkAsync(Cancellation);
        clock.Ahead += TimeSpan.FromMinutes(5);
        await work.ConfirmAsync(Cancellation);

        clock.Ahead += TimeSpan.FromMinutes(5);
        await using (var sweep = new Sweep(_store, clock, _ => { }))
        {
            await sweep.BeginAsync(Cancellation);
            await sweep.OutlastWorkAsync(Cancellation);
        }

        await Assert.ThrowsAsync<StoreUnavailableException>(() => work.ConfirmAsync(Cancellation));
    }

    [Fact]
    public async Task Lease_HeldByAnother_IsTakenOnlyOnceThatIsSilentForItsTerm()
    {
        var clock = new LeapingClock();
        var term = TimeSpan.FromSeconds(30);
        await using var first = new StoreLease(_store, StoreLease.Planning, term, clock);
        await using var second = new StoreLease(_store, StoreLease.Planning, TimeSpan.FromSeconds(6), Time);
        await first.TakeAsync(Cancellation);
        var taking = second.TakeAsync(Cancellation);
        await Task.Delay(300, Cancellation);
        Assert.False(taking.IsCompleted);

        await StoreLease.All.UpdateAsync(_store, StoreLease.Planning, held => new(held) { ExpiresAt = Time.GetUtcNow() }, Cancellation);
        await taking;

        Assert.False(await first.TryRenewAsync(epoch: null, Cancellation));
        Assert.True(first.Lost.IsCancellationRequested);
    }

    /// <summary>As a process that was frozen sees it: the time leaps, and no timer fires meanwhile.</summary>
    private sealed class LeapingClock : TimeProvider
    {
        public TimeSpan Ahead { get; set; }

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Ahead;

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period) =>
            base.CreateTimer(_ => { }, state, dueTime, period);
    }
}
