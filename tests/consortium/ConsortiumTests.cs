using System.Text.Json.Nodes;
using Biomech.Cli.Commands;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Formats.Yaml;
using Biomech.Hosting.Storage;
using Biomech.Testing;
using Biomech.Testing.Servers;
using YamlDotNet.RepresentationModel;

namespace Biomech.Consortium.Tests;

[Collection(Broker.Name)]
[Trait(Needs.Trait, Needs.Server)]
public sealed class ConsortiumTests(Broker broker)
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public Task SmallStudy_UploadedByTwoAgents_GivesTheOutcomesOfALaptopRunInOneTrace() =>
        CompareWithALaptopRunAsync(folder => SmallStudy.Write(folder, 2, "north", "south"));

    [Fact(Explicit = true)]
    public Task Demo_UploadedByTwoAgents_GivesTheOutcomesOfALaptopRunInOneTrace() =>
        CompareWithALaptopRunAsync(folder => SimulateCommand.Write(DemoCommand.Study, folder));

    [Fact]
    public async Task Bus_AnyAmqpClient_ReprocessesOnceAndItsGarbageIsSetAside()
    {
        var address = await broker.Server.NewAddressAsync();
        await using var deployment = await EmbeddedGateway.StartAsync($"ConnectionStrings:RabbitMq={address}");
        await deployment.UntilAsync("the planner", () => BusClient.IsConsumedAsync(address, "biomech-planner"));
        await using var client = await BusClient.ConnectAsync(address);
        await client.SubscribeAsync("stored", nameof(RecordingStored));
        await client.SubscribeAsync("finished", nameof(RunFinished));
        var first = await deployment.AnalyseAsync(SmallStudy.Write(deployment.Folder.PathOf("study"), 2, "north"));
        async Task<RabbitMQ.Client.BasicGetResult> TakeAsync(string queue)
        {
            RabbitMQ.Client.BasicGetResult taken = null;
            await deployment.UntilAsync(queue, async () => (taken = await BusClient.TakeAsync(address, queue)) is not null);
            return taken;
        }

        var stored = RecordingStored.Parser.ParseFrom((await TakeAsync("stored")).Body.Span);
        var finished = RunFinished.Parser.ParseFrom((await TakeAsync("finished")).Body.Span);
        Assert.Equal((SmallStudy.Name, "north", "P01"), (stored.Study, stored.Site, stored.Participant));
        Assert.Equal((first.Study, RunStatus.Finished, 0), (finished.Study, finished.Status, finished.FailedSteps));

        byte[] garbage = [0xFF, 0xFF, 0xFF];
        await client.SendAsync(BusClient.ExchangeOf(nameof(ReprocessRequested)), nameof(ReprocessRequested), garbage);
        await client.SendAsync("biomech-kinematics", nameof(RunStep), garbage);
        var request = new ReprocessRequested
        {
            RequestId = "rank-one",
            Selection = new Selection { Study = SmallStudy.Name, Recordings = { SmallStudy.IdOf("north", 0) } },
            Settings = SettingAssignments.Parse("synergy-analysis.rank=1"),
        };
        await client.PublishAsync(request);
        await client.PublishAsync(request);

        var operations = deployment.Admin.Operations;
        await deployment.UntilAsync("both to be parked", async () => (await operations.ListErrorQueuesAsync(new())).Queues.Count == 2);
        foreach (var queue in new[] { "biomech-reprocess_error", "biomech-kinematics_error" })
        {
            var listed = await operations.ListParkedMessagesAsync(new() { Queue = queue }, cancellationToken: Cancellation);
            Assert.Contains("not a protobuf", listed.Messages.Single().Reason);
            Assert.Equal(1, (await operations.ResendParkedMessagesAsync(new() { Queue = queue }, cancellationToken: Cancellation)).Resent);

            // It fails again, and so comes back.
            var parked = await TakeAsync(queue);
            Assert.Equal(garbage, parked.Body.ToArray());
            Assert.Contains(
                "not a protobuf", System.Text.Encoding.UTF8.GetString((byte[])parked.BasicProperties.Headers["MT-Fault-Message"]));
        }

        await deployment.UntilAsync(
            "the run", async () => await Stored.Runs.FindAsync(deployment.Store, "rank-one", Cancellation) is { Steps: not null });
        var runs = (await deployment.Admin.Runs.ListRunsAsync(new() { Study = SmallStudy.Name }, cancellationToken: Cancellation)).Runs;
        var run = Assert.Single(runs, run => run.Reason.StartsWith("Requested", StringComparison.Ordinal));
        Assert.Equal(1, run.SelectedRecordings);
        Assert.Equal(0, run.Progress.Single(service => service.Service == ServiceNames.SourceSeparation).Computed);
        Assert.NotEqual(0, run.Progress.Single(service => service.Service == ServiceNames.SynergyAnalysis).Computed);
        foreach (var service in ServiceNames.Workers.Concat(["planner", "reprocess"]))
        {
            await client.RequireQuorumQueueAsync(ServiceNames.QueueOf(service), "biomech-dead-letters");
        }
    }

    [Fact]
    public async Task Worker_StartedLateAndToldToStop_TakesOneJobAtATimeAndFinishesIt()
    {
        await using var deployment = await Deployment.CreateAsync(broker.Server, onMongo: false);
        await deployment.ReadyAsync(
            deployment.StartGateway(), deployment.Start(ServiceNames.Synchronizer), deployment.Start(ServiceNames.EmgProcessing));
        var study = SmallStudy.Write(deployment.Folder.PathOf("study"), 3, "north");
        File.AppendAllText(study, "analysis: {source-separation: {tolerance: 0, max_iterations: 100000}}\n");
        await deployment.UploadAsync(study);
        await using var client = await BusClient.ConnectAsync(deployment.BrokerAddress);
        var queue = ServiceNames.QueueOf(ServiceNames.SourceSeparation);
        await deployment.UntilAsync("jobs for a worker that has never run", async () => await client.CountAsync(queue) == 3);

        var worker = deployment.Start(ServiceNames.SourceSeparation, ("Worker__Concurrency", "1"));
        await deployment.UntilAsync("the first job to be taken", async () => await client.CountAsync(queue) < 3);
        await deployment.ReadyAsync(worker);
        Assert.Equal(0, await worker.TerminateAsync());

        var done = await Stored.Results.ListAsync(deployment.Store, SourceSeparationSteps.Separate.Id, Cancellation)
            .CountAsync(Cancellation);
        Assert.InRange(done, 1, 2);
        await deployment.UntilAsync("the rest to stay queued", async () => await client.CountAsync(queue) == 3 - done, limitSeconds: 20);
        Assert.All(worker.Log.Split('\n', StringSplitOptions.RemoveEmptyEntries), line => Assert.NotNull(JsonNode.Parse(line)["LogLevel"]));

        // What those jobs read is referred to by no document yet.
        await deployment.AtTheStoreAsync("prune");
        var job = RunStep.Parser.ParseFrom((await BusClient.TakeAsync(deployment.BrokerAddress, queue)).Body.Span);
        var input = await deployment.Store.LoadMessageAsync<StepInput>(job.Input, Cancellation);
        var read = await deployment.Store.LoadMessageAsync<StepOutput>(input.Recordings[0].Upstream[0].Output, Cancellation);
        var kept = await deployment.Store.ListChunksAsync(Cancellation).ToHashSetAsync(null, Cancellation);
        Assert.Superset(BlobReferences.ChunksIn(input).Concat(BlobReferences.ChunksIn(read)).ToHashSet(), kept);
    }

    [Fact]
    public async Task Broker_Away_MakesAWorkerUnreadyWhileAGatewayStillTakesUploads()
    {
        await using var deployment = await Deployment.CreateAsync(broker.Server, onMongo: false);
        var worker = deployment.Start(ServiceNames.Synchronizer);
        await deployment.ReadyAsync(worker);

        await broker.Server.RestartAsync(whileAway: async () =>
        {
            await deployment.UntilAsync("readiness to fail", async () => !await deployment.IsAsync("ready", worker), limitSeconds: 60);
            Assert.True(await deployment.IsAsync("live", worker));
            await deployment.ReadyAsync(deployment.StartGateway());
            await deployment.UploadAsync(TinyStudy.Write(deployment.Folder.PathOf("study"), "north", ["a P1 1"]));
        });

        await deployment.ReadyAsync(worker);
        var results = Stored.Results.ListAsync(deployment.Store, group: null, Cancellation);
        await deployment.UntilAsync("the upload's first step", async () => await results.AnyAsync(Cancellation));
    }

    private async Task CompareWithALaptopRunAsync(Func<string, string> writeStudy)
    {
        await using var deployment = await Deployment.CreateAsync(broker.Server, onMongo: true);
        await using var collector = new OtlpCollector();
        await collector.StartAsync(deployment);
        var (laptop, download) = (deployment.Folder.PathOf("laptop"), deployment.Folder.PathOf("download"));
        var study = writeStudy(deployment.Folder.PathOf("study"));
        var described = StudyFile.Read(study);
        await Command.SucceedAsync("run", study, "--out", laptop);

        await deployment.StartAllAsync();
        var tokens = new List<string>();
        foreach (var site in new[] { "north", "south" })
        {
            tokens.Add(await deployment.SiteTokenAsync(site));
            deployment.StartAgent(CopyForSite(study, site, deployment.Folder.PathOf(site)), tokens[^1]);
        }

        await deployment.SettledAsync(described.Name, described.Recordings.Count, limitSeconds: 400);
        await Command.SucceedAsync(["download", described.Name, "--out", download, .. deployment.Options()]);

        Assert.NotEmpty(new Results(laptop).Rows("outcomes.csv"));
        Assert.All(
            ["outcomes.csv", "tests.csv", "dictionary.csv"],
            file => Assert.Equal(new Results(laptop).Text(file), new Results(download).Text(file)));

        bool IsWhole(IEnumerable<string> names) => names.Contains("upload") && names.Contains(ReportSteps.StudyPage.Id);
        await deployment.UntilAsync("one trace from upload to report", () => Task.FromResult(
            collector.Spans.GroupBy(span => span.TraceId, span => span.Name).Any(IsWhole)), limitSeconds: 30);
        Assert.Contains(collector.Spans, span => span.Name.StartsWith("insert", StringComparison.Ordinal));
        await deployment.UntilAsync("metrics and logs", () => Task.FromResult(
            collector.TextOf("metrics").Contains("biomech.step.queue_wait")
                && collector.TextOf("metrics").Contains("biomech.parked.messages")
                && collector.TextOf("logs").Contains("computed in")), limitSeconds: 30);
        var everything = collector.TextOf("traces", "metrics", "logs") + string.Concat(
            deployment.Processes.Select(process => process.Child.Log));
        Assert.All(tokens.Append(deployment.AdminToken), token => Assert.DoesNotContain(token.Split('_')[^1], everything));
    }

    /// <summary>A copy of the study whose file lists only one site's recordings.</summary>
    private static string CopyForSite(string studyPath, string site, string folder)
    {
        var source = Path.GetDirectoryName(studyPath);
        foreach (var file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            var copy = new FileInfo(Path.Combine(folder, Path.GetRelativePath(source, file)));
            copy.Directory.Create();
            File.Copy(file, copy.FullName);
        }

        KeepRecordings(Path.Combine(folder, StudyFile.FileName), facts => facts.Participant.Site == site);
        return folder;
    }

    private static void KeepRecordings(string studyPath, Func<Recording, bool> isKept)
    {
        var kept = StudyFile.Read(studyPath).Recordings.Select(recording => recording.Facts).Where(isKept)
            .Select(facts => facts.Id).ToList();
        var yaml = new YamlStream();
        yaml.Load(new StringReader(File.ReadAllText(studyPath)));
        var recordings = (YamlSequenceNode)yaml.Documents[0].RootNode["recordings"];
        recordings.Where(recording => !kept.Contains((string)recording["id"])).ToList().ForEach(other => recordings.Children.Remove(other));
        using var text = new StreamWriter(studyPath);
        yaml.Save(text, assignAnchors: false);
    }
}
