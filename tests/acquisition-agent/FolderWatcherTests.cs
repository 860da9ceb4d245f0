using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Testing;
using Biomech.Testing.Servers;
using Grpc.Core;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace Biomech.AcquisitionAgent.Tests;

public sealed class FolderWatcherTests : IAsyncLifetime
{
    private const string NoStudyRuns = "Planner:QuietSeconds=1000";

    private static readonly string[] Ids = [.. Enumerable.Range(0, 3).Select(index => SmallStudy.IdOf("north", index))];

    private readonly SteppedClock _clock = new();
    private readonly List<GatewayConnection> _connections = [];
    private EmbeddedGateway _gateway;
    private string _token;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private string Folder => _gateway.Folder.PathOf("site");

    public async ValueTask InitializeAsync()
    {
        _gateway = await EmbeddedGateway.StartAsync(NoStudyRuns);
        _token = await _gateway.SiteTokenAsync("north");
        TinyStudy.Write(Folder, "north", [.. Ids.Select((id, index) => $"{id} P{index} {index}")]);
    }

    public ValueTask DisposeAsync()
    {
        _connections.ForEach(connection => connection.Dispose());
        return _gateway.DisposeAsync();
    }

    [Fact]
    public async Task Recording_StillGrowing_WaitsWhileTheOthersGo()
    {
        var lines = File.ReadAllLines(PathOf(Ids[0]));
        File.WriteAllLines(PathOf(Ids[0]), lines[..500]);
        using var watcher = NewWatcher();
        await watcher.ScanAsync(Cancellation);
        Assert.Empty(await StoredIdsAsync());

        File.WriteAllLines(PathOf(Ids[0]), lines);
        await ScanLaterAsync(watcher);
        Assert.Equal(Ids[1..], await StoredIdsAsync());
        await ScanLaterAsync(watcher);

        var entry = await Stored.Recordings.FindAsync(_gateway.Store, Stored.RecordingId(SmallStudy.Name, Ids[0]), Cancellation);
        Assert.Equal(
            lines.Length - 1, (await _gateway.Store.LoadMessageAsync<Recording>(entry.Revision, Cancellation)).Signals[0].Samples.Length);
        Assert.Equal(lines, File.ReadAllLines(PathOf(Ids[0])));
    }

    [Fact]
    public async Task NewVisit_OfAPattern_GoesOnceItIsComplete()
    {
        var samples = File.ReadAllText(PathOf(Ids[0]));
        Directory.Delete(Folder, recursive: true);
        _gateway.Folder.Write("site/study.yaml", $$"""
            name: {{SmallStudy.Name}}
            participants: {id: P1, site: north}
            patterns:
              - labels: {time: "{time}"}
                names: {muscle: [biceps, triceps]}
                files:
                  path: "{participant}/{time}/{muscle}.csv"
                  rate_hz: 1000
                  signals: {kind: emg, from: 1, name: "{muscle}", unit: uV}
            """);
        _gateway.Folder.Write("site/P1/T0/biceps.csv", samples);
        using var watcher = NewWatcher();
        await SettleAsync(watcher);
        Assert.Empty(await StoredIdsAsync());
        Assert.Contains("lacks P1/T0/triceps.csv", File.ReadAllText(Path.Combine(Folder, "P1-T0.rejected.txt")));

        _gateway.Folder.Write("site/P1/T0/triceps.csv", samples);
        await SettleAsync(watcher);
        Assert.Equal(["P1-T0"], await StoredIdsAsync());
        Assert.Empty(Directory.GetFiles(Folder, "*.rejected.txt"));
    }

    [Fact]
    public async Task Agent_RestartedWithoutItsState_StoresNothingTwice()
    {
        for (var start = 0; start < 2; start++)
        {
            using var watcher = NewWatcher();
            await SettleAsync(watcher);
            Directory.Delete(Path.Combine(Folder, ".biomech"), recursive: true);
        }

        using var listing = _gateway.Admin.Access.ListAudit(new() { Study = SmallStudy.Name }, cancellationToken: Cancellation);
        var audit = await listing.ResponseStream.ReadAllAsync(Cancellation).ToListAsync(Cancellation);
        Assert.Equal(Ids, audit.Select(listed => listed.Entry.Subject));
    }

    [Fact]
    public async Task Recording_Rejected_GetsANoteUntilItIsMended()
    {
        var text = File.ReadAllText(PathOf(Ids[0]));
        File.WriteAllText(PathOf(Ids[0]), text.Replace("biceps", "bicep"));
        File.Move(PathOf(Ids[1]), PathOf("elsewhere"));
        using var watcher = NewWatcher();
        await SettleAsync(watcher);

        Assert.Equal([Ids[2]], await StoredIdsAsync());
        Assert.Contains("'biceps'", Note(Ids[0]));
        Assert.Contains("there is no file", Note(Ids[1]));

        File.WriteAllText(PathOf(Ids[0]), text);
        File.Move(PathOf("elsewhere"), PathOf(Ids[1]));
        await SettleAsync(watcher);

        Assert.Equal(Ids, await StoredIdsAsync());
        Assert.Empty(Directory.GetFiles(Folder, "*.rejected.txt"));
    }

    [Fact]
    public async Task Token_OfAnotherSiteOrRevoked_IsExplainedInANote()
    {
        _token = await _gateway.SiteTokenAsync("south");
        using var other = NewWatcher();
        await SettleAsync(other);
        Assert.Contains("this token is for site 'south'", Note(Ids[0]));

        await _gateway.Admin.Access.RevokeTokenAsync(new() { Id = _token }, cancellationToken: Cancellation);
        using var revoked = NewWatcher();
        await SettleAsync(revoked);

        Assert.Contains("revoked", Note("study.yaml"));
        Assert.Equal(HealthStatus.Unhealthy, (await revoked.CheckHealthAsync(new HealthCheckContext(), Cancellation)).Status);
        Assert.Empty(await StoredIdsAsync());
    }

    [Fact]
    public async Task Gateway_Away_IsOutlastedWithoutANote()
    {
        await _gateway.CloseAsync();
        using var watcher = NewWatcher();
        var scanning = SettleAsync(watcher);
        await Task.Delay(500, Cancellation);
        await _gateway.OpenAsync(_gateway.DataPath, NoStudyRuns);
        await scanning;
        await ScanLaterAsync(watcher);

        Assert.Equal(Ids, await StoredIdsAsync());
        Assert.Empty(Directory.GetFiles(Folder, "*.rejected.txt"));
    }

    [Fact]
    public async Task Backup_RestoredUnderARunningAgent_EndsWithEveryRecordingAsItIsNow()
    {
        Directory.Delete(Folder, recursive: true);
        TinyStudy.Write(Folder, "north", ["kept P1 1", "corrected P2 2"]);
        using var watcher = NewWatcher();
        await SettleAsync(watcher);
        await _gateway.CloseAsync();
        var (store, backup) = (Path.Combine(_gateway.DataPath, "store", "biomech.db"), _gateway.Folder.PathOf("backup.db"));
        File.Copy(store, backup);
        await _gateway.OpenAsync(_gateway.DataPath, NoStudyRuns);
        TinyStudy.Write(Folder, "north", ["kept P1 1", "corrected P2 3", "later P3 4"]);
        await UntilScannedAsync(watcher, async () => (await StoredIdsAsync()).Length == 3);
        var revisions = await RevisionsAsync();

        await _gateway.CloseAsync();
        File.Copy(backup, store, overwrite: true);
        await _gateway.OpenAsync(_gateway.DataPath, NoStudyRuns);

        Assert.Equal(["corrected", "kept"], await StoredIdsAsync());
        await UntilScannedAsync(watcher, async () => revisions.SequenceEqual(await RevisionsAsync()));
    }

    [Fact]
    public async Task Id_UsedInTwoFolders_IsRejectedInBothAndTheGatewayLearnsNoPath()
    {
        Directory.Delete(Folder, recursive: true);
        TinyStudy.Write(Path.Combine(Folder, "monday"), "north", ["left P7 1", "own P7 2"]);
        TinyStudy.Write(Path.Combine(Folder, "tuesday"), "north", ["LEFT P8 3"]);
        using var watcher = NewWatcher();
        await SettleAsync(watcher);

        Assert.Equal(["own"], await StoredIdsAsync());
        Assert.All([Note("monday/left"), Note("tuesday/LEFT")], note => Assert.Matches("monday.*tuesday", note));
        var agent = Assert.Single((await _gateway.Admin.Operations.ListAgentsAsync(new(), cancellationToken: Cancellation)).Agents);
        Assert.Equal(["left", "LEFT"], agent.Rejections.Select(rejection => rejection.Recording));
        Assert.DoesNotContain("monday", agent.ToString());
        using var http = _gateway.Http(_gateway.AdminToken);
        Assert.Contains("more than one of the site", await http.GetStringAsync("/operations", Cancellation));
    }

    [Fact]
    public async Task Verdict_IsWrittenBesideEachRecordingWithoutARunOfTheStudy()
    {
        Directory.Delete(Folder, recursive: true);
        TinyStudy.Write(Folder, "north", ["sound P1 1", "dead P2 2"]);
        File.WriteAllLines(PathOf("dead"), ["biceps", .. Enumerable.Repeat("0", 1000)]);
        using var watcher = NewWatcher();

        await UntilScannedAsync(watcher, () => Task.FromResult(Directory.GetFiles(Folder, "*.verdict.txt").Length == 2));

        Assert.StartsWith("sound: GOOD", File.ReadAllText(Path.Combine(Folder, "sound.verdict.txt")));
        Assert.Matches("(?s)^dead: BAD.*biceps", File.ReadAllText(Path.Combine(Folder, "dead.verdict.txt")));
        TinyStudy.Write(Folder, "north", ["sound P1 1"]);
        var unlisted = Path.Combine(Folder, "no-longer-listed.verdict.txt");
        await UntilScannedAsync(watcher, () => Task.FromResult(File.Exists(unlisted)));
        Assert.Equal(["dead"], File.ReadLines(unlisted).Skip(1));
    }

    private Task UntilScannedAsync(FolderWatcher watcher, Func<Task<bool>> hasHappened) => _gateway.UntilAsync("the agent", async () =>
    {
        await ScanLaterAsync(watcher);
        return await hasHappened();
    }, limitSeconds: 60);

    private async Task<List<BlobRef>> RevisionsAsync() => await Stored.Recordings.ListAsync(_gateway.Store, group: null, Cancellation)
        .Select(entry => entry.Revision).ToListAsync(Cancellation);

    private string PathOf(string id) => Path.Combine(Folder, $"{id}.csv");

    private string Note(string name) => File.ReadAllText(Path.Combine(Folder, $"{name}.rejected.txt"));

    private FolderWatcher NewWatcher()
    {
        var connection = new GatewayConnection(_gateway.GrpcUrl, _token);
        _connections.Add(connection);
        return new(connection, Options.Create(new AgentOptions { Folder = Folder }), _clock, NullLogger<FolderWatcher>.Instance);
    }

    private Task ScanLaterAsync(FolderWatcher watcher)
    {
        _clock.Advance(TimeSpan.FromMinutes(1));
        return watcher.ScanAsync(Cancellation);
    }

    private async Task SettleAsync(FolderWatcher watcher)
    {
        await watcher.ScanAsync(Cancellation);
        await ScanLaterAsync(watcher);
    }

    private async Task<string[]> StoredIdsAsync() =>
        await Stored.Recordings.ListAsync(_gateway.Store, group: null, Cancellation).Select(entry => entry.Id).ToArrayAsync(Cancellation);

    private sealed class SteppedClock : TimeProvider
    {
        private long _ticks;

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => _ticks;

        public void Advance(TimeSpan time) => _ticks += time.Ticks;
    }
}
