using System.Diagnostics;
using Biomech.Testing.Servers;

namespace Biomech.Benchmarks;

/// <summary>The memory of the gateway's own process while it takes in one large recording.</summary>
internal sealed class UploadBenchmark : IBenchmark
{
    public string Name => "upload";

    public async Task RunAsync()
    {
        await using var broker = new TestBroker();
        foreach (var onMongo in Environment.GetEnvironmentVariable("BIOMECH_TEST_MONGODB") is null
            && !Machine.HasDocker ? [false] : new[] { false, true })
        {
            await using var deployment = await Deployment.CreateAsync(broker, onMongo);
            var gateway = deployment.StartGateway();
            var source = new GeneratedRecording("large", channels: 64, samples: 4_096_000);
            await deployment.ReadyAsync(gateway);

            var clock = Stopwatch.StartNew();
            await deployment.Admin.UploadAsync(source.Recording, source);

            gateway.Process.Refresh();
            Console.WriteLine(
                $"{source.Recording.Signals[0].Samples.Blob.Length / 1e6:0} MB into {(onMongo ? "MongoDB's driver" : "SQLite")} " +
                $"in {clock.Elapsed.TotalSeconds:0.0} s; the gateway's peak memory {gateway.Process.PeakWorkingSet64 / 1e6:0} MB");
        }
    }
}
