using System.Text;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Testing;
using Biomech.Testing.Servers;

namespace Biomech.Consortium.Tests;

/// <summary>
/// While a study is uploaded through a proxy to two gateways and analysed: kills processes, restarts and freezes the broker, freezes the
/// store, prunes, erases, and doubles every message.
/// </summary>
[Collection(Broker.Name)]
[Trait(Needs.Trait, Needs.Server)]
public sealed class FaultTests(Broker broker)
{
    private const string Erase = "erase";
    private const string Prune = "prune";
    private const string KillPlanner = "kill the planner";
    private const string RollGateways = "restart the gateways in turn";
    private const string RestartBroker = "restart the broker";
    private const string FreezeBroker = "freeze the broker";
    private const string FreezeStore = "freeze the store";

    private static readonly string[] Sites = ["north", "south"];

    private static readonly string[] ShortRound =
        [Erase, RollGateways, KillPlanner, ServiceNames.AcquisitionAgent, RestartBroker, ServiceNames.EmgProcessing];

    private static readonly string[] Round =
    [
        Erase, ServiceNames.AcquisitionAgent, RollGateways, ServiceNames.Synchronizer, KillPlanner, FreezeStore, ServiceNames.EmgProcessing,
        Prune, ServiceNames.Kinematics, RestartBroker, ServiceNames.SourceSeparation, ServiceNames.SynergyAnalysis, FreezeBroker,
        KillPlanner, ServiceNames.Report, ServiceNames.Statistics,
    ];

    // Longer than the planner's lease, and than a sender waits for the broker.
    private static readonly TimeSpan FreezeTime = TimeSpan.FromSeconds(12);

    private readonly List<Task> _maintenance = [];
    private readonly List<string> _erased = [];
    private Deployment _deployment;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private List<ChildProcess> Gateways => ReplicasOf(ServiceNames.Gateway);

    [Fact]
    public Task Faults_ShortForm_ChangeNothing() => DisturbAsync(recordings: 8, ShortRound);

    /// <summary><c>BIOMECH_FAULT_RECORDINGS</c> gives another size.</summary>
    [Fact(Explicit = true)]
    public Task Faults_LongForm_ChangeNothing() => DisturbAsync(
        (int)Results.Number(Environment.GetEnvironmentVariable("BIOMECH_FAULT_RECORDINGS") ?? "200"), [.. Round, .. Round]);

    private static ILookup<string, string> RowsByRecording(string folder) =>
        new Results(folder).Rows("outcomes.csv").ToLookup(row => row["recording"], row => string.Join('|', row.Values));

    private async Task DisturbAsync(int recordings, string[] faults)
    {
        await using var deployment = _deployment = await Deployment.CreateAsync(broker.Server, await TestMongo.IsRealAsync());
        var (calm, disturbed) = (deployment.Folder.PathOf("calm"), deployment.Folder.PathOf("disturbed"));
        await Command.SucceedAsync("run", SmallStudy.Write(deployment.Folder.PathOf("whole"), recordings / 2, Sites), "--out", calm);
        var work = new Results(calm).Steps.Where(step => step.Service != ServiceNames.AcquisitionAgent).DistinctBy(step => step.Key)
            .Count();

        var (first, second) = (GatewayAddress.Free(), GatewayAddress.Free());
        using var proxy = new TestProxy(deployment.Address, first, second);
        await proxy.Listening;
        var workers = ServiceNames.Workers.Select(name => deployment.Start(name));
        await deployment.ReadyAsync([deployment.StartGateway(first), deployment.StartGateway(second), .. workers]);
        await using var doubler = await BusClient.ConnectAsync(deployment.BrokerAddress);
        string[] events = [nameof(StepEnded), nameof(RunChanged)];
        await deployment.UntilAsync("the planner", () => BusClient.IsConsumedAsync(deployment.BrokerAddress, "biomech-planner"));
        await doubler.DoubleAsync([.. ServiceNames.Workers.Select(ServiceNames.QueueOf), .. events.Select(BusClient.ExchangeOf)]);
        foreach (var site in Sites)
        {
            SmallStudy.Write(deployment.Folder.PathOf(site), recordings / 2, site);
            deployment.StartAgent(deployment.Folder.PathOf(site), await deployment.SiteTokenAsync(site));
        }

        // Faults are spread over the work and not over time, so that each strikes while there is work to spoil, on any machine.
        foreach (var (index, fault) in faults.Index())
        {
            var due = 0.8 * work * index / faults.Length;
            await deployment.UntilAsync($"progress before '{fault}'", async () => await WorkDoneAsync() >= due);
            await StrikeAsync(fault, index);
        }

        await Task.WhenAll(_maintenance);
        await deployment.SettledAsync(SmallStudy.Name, recordings, limitSeconds: 240 + recordings);
        await deployment.ReadyAsync([.. Gateways]);
        await Command.SucceedAsync(["download", SmallStudy.Name, "--out", disturbed, .. deployment.Options()]);
        TestContext.Current.TestOutputHelper.WriteLine($"{faults.Length} faults, {doubler.Doubled} messages sent twice");
        AssertAlike(calm, disturbed, recordings);
        Assert.InRange(doubler.Doubled, work / 2, int.MaxValue);
        await AssertWholeWithoutTheErasedAsync();
    }

    private static void AssertAlike(string calm, string disturbed, int recordings)
    {
        var (expected, actual) = (RowsByRecording(calm), RowsByRecording(disturbed));
        var listed = new Results(disturbed).Steps.Where(step => step.Service == ServiceNames.AcquisitionAgent)
            .ToLookup(step => step.Recording);
        var ids = expected.Select(rows => rows.Key).Where(id => id != "").ToList();
        var lost = ids.Count(id => !listed[id].Any() || actual[id].Count() < expected[id].Count());
        var doubled = ids.Count(id => listed[id].Count() > 1 || actual[id].Count() > expected[id].Count());
        var changed = ids.Append("").Count(id => !actual[id].SequenceEqual(expected[id]));
        var counted = $"{listed.Count} recordings, {lost} lost, {doubled} doubled, {changed} changed";
        TestContext.Current.TestOutputHelper.WriteLine(counted);

        Assert.Equal($"{recordings} recordings, 0 lost, 0 doubled, 0 changed", counted);
        Assert.Equal(new Results(calm).Text("tests.csv"), new Results(disturbed).Text("tests.csv"));
    }

    private async Task AssertWholeWithoutTheErasedAsync()
    {
        var store = _deployment.Store;
        await _deployment.AtTheStoreAsync("verify");
        Assert.Empty(await Stored.Failures.ListAsync(store, group: null, Cancellation).ToListAsync(Cancellation));
        await foreach (var sha256 in store.ListChunksAsync(Cancellation))
        {
            var bytes = await store.GetChunkAsync(sha256, Cancellation);
            Assert.DoesNotContain(_erased, id => bytes.AsSpan().IndexOf(Encoding.UTF8.GetBytes(id)) >= 0);
        }
    }

    private async Task<int> WorkDoneAsync() =>
        await _deployment.Store.ListAsync(Stored.Results.Name, group: null, afterId: "", Cancellation).CountAsync(Cancellation);

    private List<ChildProcess> ReplicasOf(string service) =>
        [.. _deployment.Processes.Where(process => process.Service == service).Select(process => process.Child)];

    private async Task StrikeAsync(string fault, int index)
    {
        switch (fault)
        {
            case Erase:
                await UploadAndEraseAsync($"leaving{index}");
                break;
            case Prune:
                _maintenance.Add(_deployment.AtTheStoreAsync("prune", "--keep", "1"));
                break;
            case RollGateways:
                await RollGatewaysAsync();
                break;
            case RestartBroker:
                await broker.Server.RestartAsync();
                break;
            case FreezeBroker:
                await broker.Server.FreezeAsync(FreezeTime);
                break;
            case FreezeStore:
                await _deployment.FreezeStoreAsync(FreezeTime);
                break;
            default:
                var victim = fault == KillPlanner ? await PlannerAsync() : ReplicasOf(fault)[index % ReplicasOf(fault).Count];
                victim.Kill();
                victim.Start();
                break;
        }
    }

    /// <summary>The erasure meets their steps in the queues and under way, and goes on through the faults that follow.</summary>
    private async Task UploadAndEraseAsync(string site)
    {
        await _deployment.ReadyAsync([.. Gateways]);
        await _deployment.UploadAsync(SmallStudy.Write(_deployment.Folder.PathOf(site), 2, site));
        _erased.Add($"{site}-P01");
        _maintenance.Add(_deployment.AtTheStoreAsync("erase", SmallStudy.Name, "--site", site, "--participant", "P01", "--yes"));
    }

    private async Task<ChildProcess> PlannerAsync()
    {
        ChildProcess planner = null;
        await _deployment.UntilAsync("a gateway that plans", async () =>
        {
            var lease = await StoreLease.FindHeldAsync(_deployment.Store, StoreLease.Planning, TimeProvider.System, Cancellation);
            planner = Gateways.Find(gateway => lease?.Holder.Contains($" {gateway.Process.Id} ") == true);
            return planner is not null;
        });
        return planner;
    }

    /// <summary>No read may fail meanwhile, and an upload must go through while each gateway is away.</summary>
    private async Task RollGatewaysAsync()
    {
        await _deployment.ReadyAsync([.. Gateways]);
        var visitor = TinyStudy.Write(_deployment.Folder.PathOf("visitor"), "east", ["visit P1 1"]);
        File.WriteAllText(visitor, File.ReadAllText(visitor).Replace($"name: {SmallStudy.Name}", "name: visiting"));
        var rolling = Task.Run(async () =>
        {
            foreach (var gateway in Gateways)
            {
                Assert.Equal(0, await gateway.TerminateAsync());
                await _deployment.UploadAsync(visitor);
                gateway.Start();
                await _deployment.ReadyAsync(gateway);
            }
        });

        using var http = _deployment.Http(_deployment.AdminToken);
        while (await Task.WhenAny(rolling, Task.Delay(100, Cancellation)) != rolling)
        {
            Assert.Contains(SmallStudy.Name, await http.GetStringAsync("/v1/studies", Cancellation));
        }

        await rolling;
    }
}
