using System.Diagnostics;
using Biomech.Contracts.Steps;
using Biomech.Formats.Yaml;
using Biomech.Hosting.Storage;
using Biomech.Testing.Servers;

namespace Biomech.Benchmarks;

/// <summary>One single-threaded ICA worker takes on a backlog over a real broker, and a second joins it midway.</summary>
internal sealed class WorkerScalingBenchmark : IBenchmark
{
    private const int Jobs = 54;
    private const int WarmUpJobs = 4;

    public string Name => "ica-workers";

    public async Task RunAsync()
    {
        await using var broker = new TestBroker();
        await using var deployment = await Deployment.CreateAsync(broker, await TestMongo.IsRealAsync());
        deployment.Settings["Planner__RecheckSeconds"] = "20";
        await deployment.ReadyAsync(
            deployment.StartGateway(), deployment.Start(ServiceNames.Synchronizer), deployment.Start(ServiceNames.EmgProcessing));
        for (var job = 0; job < Jobs; job++)
        {
            var source = new GeneratedRecording($"run-{job}", channels: 40, samples: 65_000, seed: job);
            source.Recording.Analysis = SettingAssignments.Parse("source-separation.tolerance=0", "source-separation.max_iterations=200");
            await deployment.Admin.UploadAsync(source.Recording, source);
        }

        Task DoneAsync(StepDefinition step, int count) => deployment.UntilAsync(
            step.Id, async () =>
                await deployment.Store.ListAsync(Stored.Results.Name, step.Id, "", CancellationToken.None).CountAsync() >= count);
        async Task<double> JobsPerSecondAsync(int from, int to)
        {
            deployment.Start(ServiceNames.SourceSeparation, ("Worker__Concurrency", "1"), ("Worker__Threads", "1"));
            await DoneAsync(SourceSeparationSteps.Separate, from);
            var clock = Stopwatch.StartNew();
            await DoneAsync(SourceSeparationSteps.Separate, to);
            return (to - from) / clock.Elapsed.TotalSeconds;
        }

        await DoneAsync(EmgArraySteps.All[0], Jobs);
        var alone = await JobsPerSecondAsync(WarmUpJobs, Jobs / 3);
        var together = await JobsPerSecondAsync((Jobs / 3) + (2 * WarmUpJobs), Jobs - 2);
        Console.WriteLine(
            $"40 x 65,000, 200 iterations: one worker {alone:0.00} jobs/s, two {together:0.00} jobs/s, {together / alone:0.00} times");
    }
}
