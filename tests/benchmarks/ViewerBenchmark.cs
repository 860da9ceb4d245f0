using System.Diagnostics;
using Biomech.Formats.Yaml;
using Biomech.Testing;
using Biomech.Testing.Servers;

namespace Biomech.Benchmarks;

/// <summary>The console's viewer on an hour of 64 channels at 2 kHz, from the request to the last byte of its answer.</summary>
internal sealed class ViewerBenchmark : IBenchmark
{
    private const int HourS = 3600;
    private const int ZoomsEach = 15;

    public string Name => "viewer";

    public async Task RunAsync()
    {
        await using var gateway = await EmbeddedGateway.StartAsync();
        var source = new GeneratedRecording("hour", channels: 64, samples: HourS * 2000);

        // The viewer shows all channels whichever are analysed, and the analysis is not what is measured.
        source.Recording.Analysis = SettingAssignments.Parse("emg-processing.array.channels=[1-2]", "source-separation.max_iterations=1");
        await gateway.Admin.UploadAsync(source.Recording, source);
        await gateway.SettledAsync(SmallStudy.Name, limitSeconds: 900);

        using var http = gateway.Http(gateway.AdminToken);
        async Task<double> MillisecondsAsync(double fromS, double lengthS)
        {
            var clock = Stopwatch.StartNew();
            var answer = await http.GetByteArrayAsync(
                $"/recording/window?study={SmallStudy.Name}&id=hour&show=emg-array&spans=1000&from={fromS}&to={fromS + lengthS}");
            return answer.Length > 64 * 1000
                ? clock.Elapsed.TotalMilliseconds
                : throw new InvalidOperationException("The viewer sent no signals.");
        }

        Console.WriteLine($"First view, which makes the overview: {await MillisecondsAsync(0, HourS):0} ms");
        var random = new Random(1);
        foreach (var lengthS in new double[] { HourS, 2000, 300, 30, 1 })
        {
            var times = new List<double>();
            while (times.Count < ZoomsEach)
            {
                times.Add(await MillisecondsAsync(random.NextDouble() * (HourS - lengthS), lengthS));
            }

            Console.WriteLine($"A window of {lengthS} s: median {times.Order().ElementAt(ZoomsEach / 2):0} ms, slowest {times.Max():0} ms");
        }
    }
}
