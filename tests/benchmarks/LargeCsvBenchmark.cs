using System.Diagnostics;
using System.Text.Json;
using Biomech.Testing;

namespace Biomech.Benchmarks;

/// <summary>
/// <c>biomech inspect</c> on 1 GB of 16-channel EMG and on a tenth of it, beside pandas. Ours is timed as a whole process, and pandas
/// only inside <c>read_csv</c>. BIOMECH_BENCHMARK_MB sets another size.
/// </summary>
internal sealed class LargeCsvBenchmark : IBenchmark
{
    private const int Channels = 16;

    public string Name => "large-csv";

    public async Task RunAsync()
    {
        var megabytes = int.TryParse(Environment.GetEnvironmentVariable("BIOMECH_BENCHMARK_MB"), out var given) ? given : 1000;
        using var folder = new ScratchFolder();
        var path = folder.PathOf("emg.csv");
        Write(path, 1);
        var startUp = await InspectAsync(path);
        Write(path, megabytes / 10);
        var tenth = await InspectAsync(path);
        var decodedBytes = Write(path, megabytes) * (Channels + 1.0) * sizeof(double);
        var whole = await InspectAsync(path);
        var peer = await Peer.RunAsync("read_csv.py", path);
        var peerSeconds = peer.GetProperty("seconds").GetDouble();
        Console.WriteLine($"{megabytes} MB: {whole.Seconds:0.00} s against pandas' {peerSeconds:0.00} s, {peerSeconds / whole.Seconds:0.0} times " +
            $"as fast; the means differ by {Math.Abs(whole.Mean - peer.GetProperty("mean").GetDouble()):0.0e0}");
        Console.WriteLine($"Peak memory {whole.PeakBytes / 1e6:0} MB, {whole.PeakBytes / decodedBytes:0.00} times the decoded samples");
        Console.WriteLine($"A tenth: {tenth.Seconds:0.00} s. Ten times the file takes {whole.Seconds / tenth.Seconds:0.0} times as long, and " +
            $"{(whole.Seconds - startUp.Seconds) / (tenth.Seconds - startUp.Seconds):0.0} times after {startUp.Seconds:0.00} s of start-up");
    }

    private static async Task<(double Seconds, long PeakBytes, double Mean)> InspectAsync(string path)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(Cli.CommandLine).Assembly.Location, "inspect", path, "--json"])
        {
            RedirectStandardOutput = true,
        };
        var (started, peakBytes) = (Stopwatch.GetTimestamp(), 0L);
        using var process = Process.Start(start);
        var output = process.StandardOutput.ReadToEndAsync();

        // The system keeps the high-water mark, but only while the process lives.
        for (; !process.HasExited; await Task.WhenAny(output, Task.Delay(20)))
        {
            process.Refresh();
            peakBytes = Math.Max(peakBytes, PeakOf(process));
        }

        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return (seconds, peakBytes, JsonElement.Parse(await output).GetProperty("channels")[1].GetProperty("mean").GetDouble());
    }

    private static long PeakOf(Process process)
    {
        try
        {
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    /// <summary>Returns the number of rows.</summary>
    private static long Write(string path, int megabytes)
    {
        var random = new Random(1);
        var samples = Enumerable.Range(0, 10_007)
            .Select(_ => string.Concat(Enumerable.Range(0, Channels).Select(_ => $",{random.NextDouble() - 0.5:0.000000}"))).ToArray();
        using var file = new StreamWriter(path, append: false, new System.Text.UTF8Encoding(false), 1 << 20);
        file.WriteLine($"time{string.Concat(Enumerable.Range(1, Channels).Select(channel => $",emg{channel}"))}");
        var rows = 0L;
        for (var bytes = 0L; bytes < megabytes * 1_000_000L; rows++)
        {
            var line = $"{rows / 2000.0:F4}{samples[rows % samples.Length]}\n";
            file.Write(line);
            bytes += line.Length;
        }

        return rows;
    }
}
