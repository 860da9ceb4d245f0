using Biomech.Formats.Readers;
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
        Write(path, 0.1);
        var startUp = await MeasuredCommand.RunAsync("inspect", path);
        Write(path, megabytes / 10.0);
        var tenth = await MeasuredCommand.RunAsync("inspect", path);
        var decodedGigabytes = Write(path, megabytes) * (Channels + 1.0) * sizeof(double) / 1e9;
        var whole = await MeasuredCommand.RunAsync("inspect", path);
        var peer = await Peer.RunAsync("read_csv.py", path);
        var peerSeconds = peer.GetProperty("seconds").GetDouble();
        var difference = RecordingFile.Read(path).Channels[1].Values.Average() - peer.GetProperty("mean").GetDouble();
        Console.WriteLine($"{megabytes} MB: {whole}, which is {whole.PeakGigabytes / decodedGigabytes:0.00} times the decoded samples");
        Console.WriteLine($"pandas: {peerSeconds:0.0} s ({peer.GetProperty("cpu_seconds").GetDouble():0.0} s of CPU), so ours is " +
            $"{peerSeconds / whole.Seconds:0.0} times as fast; a column's mean differs by {Math.Abs(difference):0.0e0}");
        Console.WriteLine($"A tenth: {tenth}. Ten times the file takes {whole.Seconds / tenth.Seconds:0.0} times as long, and " +
            $"{(whole.Seconds - startUp.Seconds) / (tenth.Seconds - startUp.Seconds):0.0} times without start-up");
    }

    /// <summary>Returns the number of rows.</summary>
    private static long Write(string path, double megabytes)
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
