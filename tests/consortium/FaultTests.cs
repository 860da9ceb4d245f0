using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Testing;
using Biomech.Testing.Servers;

namespace Biomech.Consortium.Tests;

/// <summary>Kills processes, restarts the broker and doubles every message while a study is uploaded and analysed.</summary>
[Collection(Broker.Name)]
[Trait(Needs.Trait, Needs.Server)]
public sealed class FaultTests(Broker broker)
{
    private const string BrokerFault = "broker";

    private static readonly string[] Sites = ["north", "south"];

    private static readonly string[] Round =
    [
        ServiceNames.AcquisitionAgent, ServiceNames.Synchronizer, ServiceNames.Gateway, ServiceNames.EmgProcessing, ServiceNames.Kinematics,
        BrokerFault, ServiceNames.SourceSeparation, ServiceNames.SynergyAnalysis, ServiceNames.Gateway, ServiceNames.Report,
        ServiceNames.Statistics,
    ];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public Task Faults_ShortForm_ChangeNothing() => DisturbAsync(recordings: 24, rounds: 1);

    [Fact(Explicit = true)]
    public Task Faults_LongForm_ChangeNothing() => DisturbAsync(recordings: 200, rounds: 4);

    private static async Task<int> WorkDoneAsync(IStore store) =>
        await store.ListAsync(Stored.Results.Name, group: null, afterId: "", Cancellation).CountAsync(Cancellation);

    private static ILookup<string, string> RowsByRecording(string folder) =>
        new Results(folder).Rows("outcomes.csv").ToLookup(row => row["recording"], row => string.Join('|', row.Values));

    private async Task DisturbAsync(int recordings, int rounds)
    {
        await using var deployment = await Deployment.CreateAsync(broker.Server, await TestMongo.IsRealAsync());
        var (calm, disturbed) = (deployment.Folder.PathOf("calm"), deployment.Folder.PathOf("disturbed"));
        await Command.SucceedAsync("run", SmallStudy.Write(deployment.Folder.PathOf("whole"), recordings / 2, Sites), "--out", calm);
        var work = new Results(calm).Steps.Where(step => step.Service != ServiceNames.AcquisitionAgent).DistinctBy(step => step.Key)
            .Count();

        // The planner sends an unanswered step again, by default after half an hour, which no test can wait for.
        deployment.Settings["Planner__ResendSeconds"] = "60";
        await deployment.StartAllAsync();
        await using var doubler = await BusClient.ConnectAsync(deployment.BrokerAddress);
        string[] events = [nameof(StepEnded), nameof(RunChanged)];
        await doubler.DoubleAsync([.. ServiceNames.Workers.Select(ServiceNames.QueueOf), .. events.Select(BusClient.ExchangeOf)]);
        foreach (var site in Sites)
        {
            SmallStudy.Write(deployment.Folder.PathOf(site), recordings / 2, site);
            deployment.StartAgent(deployment.Folder.PathOf(site), await deployment.SiteTokenAsync(site));
        }

        // Faults are spread over the work and not over time, so that each strikes while there is work to spoil, on any machine.
        var faults = Enumerable.Repeat(Round, rounds).SelectMany(round => round).ToList();
        foreach (var (index, victim) in faults.Index())
        {
            await deployment.UntilAsync("progress", async () => await WorkDoneAsync(deployment.Store) > 0.9 * work * index / faults.Count);
            if (victim == BrokerFault)
            {
                await broker.Server.RestartAsync();
                continue;
            }

            var replicas = deployment.Processes.FindAll(process => process.Service == victim);
            var child = replicas[index % replicas.Count].Child;
            child.Kill();
            child.Start();
        }

        await deployment.SettledAsync(SmallStudy.Name, recordings, limitSeconds: 600);
        await deployment.ReadyAsync(deployment.Processes[0].Child);
        await Command.SucceedAsync(["download", SmallStudy.Name, "--out", disturbed, .. deployment.Options()]);

        var (expected, actual) = (RowsByRecording(calm), RowsByRecording(disturbed));
        var listed = new Results(disturbed).Steps.Where(step => step.Service == ServiceNames.AcquisitionAgent)
            .ToLookup(step => step.Recording);
        var ids = expected.Select(rows => rows.Key).Where(id => id != "").ToList();
        var lost = ids.Count(id => !listed[id].Any() || actual[id].Count() < expected[id].Count());
        var doubled = ids.Count(id => listed[id].Count() > 1 || actual[id].Count() > expected[id].Count());
        var changed = ids.Append("").Count(id => !actual[id].SequenceEqual(expected[id]));
        var counted = $"{ids.Count} recordings, {lost} lost, {doubled} doubled, {changed} changed";
        TestContext.Current.TestOutputHelper.WriteLine(
            $"{faults.Count - rounds} kills, {rounds} broker restarts, {doubler.Doubled} messages sent twice");
        TestContext.Current.TestOutputHelper.WriteLine(counted);

        Assert.Equal($"{recordings} recordings, 0 lost, 0 doubled, 0 changed", counted);
        Assert.Equal(new Results(calm).Text("tests.csv"), new Results(disturbed).Text("tests.csv"));
        Assert.InRange(doubler.Doubled, work, int.MaxValue);
    }
}
