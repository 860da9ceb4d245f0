using System.Diagnostics;
using Biomech.Simulation.Forearm;
using Biomech.Testing;

namespace Biomech.Benchmarks;

/// <summary>256 channels for ten minutes at 2 kHz: the peak memory from file to report, and how soon a separation obeys a stop.</summary>
internal sealed class LargeArrayBenchmark : IBenchmark
{
    public string Name => "large-array";

    public async Task RunAsync()
    {
        using var folder = new ScratchFolder();
        WriteRecording(folder.PathOf("array.mat"));
        var study = folder.Write("study.yaml", """
            name: large-array
            participants: [{id: P01, site: lab}]
            recordings:
              - id: array
                participant: P01
                files: [{path: array.mat, rate_hz: 2000, signals: [{kind: emg_array, from: emg, unit: uV}]}]
            """);
        string[] run = ["run", study, "--out", folder.PathOf("out")];
        Console.WriteLine($"256 x 1,200,000 from file to report: {await MeasuredCommand.RunAsync(run)}");
        var components = new Results(folder.PathOf("out")).Rows("recordings/array/components.csv");
        Console.WriteLine($"{components.Count(row => row["status"] == "converged")} sources in {components[0]["iterations"]} iterations");

        // All before the separation is reused, so the signal finds the run iterating.
        using var endless = MeasuredCommand.Start(
            [.. run, "--set", "source-separation.tolerance=0", "--set", "source-separation.max_iterations=100000"]);
        await Task.Delay(TimeSpan.FromSeconds(25));
        var signalled = Stopwatch.GetTimestamp();
        var exitCode = await endless.TerminateAsync();
        Console.WriteLine(
            $"Told to stop, it ended after {Stopwatch.GetElapsedTime(signalled).TotalSeconds:0.0} s with exit code {exitCode}");
    }

    private static void WriteRecording(string path)
    {
        using var file = new MatFileWriter(path);
        file.AddInt16("emg", new ForearmModel(seed: 1, electrodes: 256) { RateHz = 2000, BlockS = 600 / 13.0 }.Record().EmgUv);
    }
}
