using System.Diagnostics;
using Biomech.Testing.Servers;

namespace Biomech.Benchmarks;

/// <summary>What a <c>biomech</c> command cost as a process of its own, start-up included.</summary>
internal sealed record MeasuredCommand(double Seconds, double CpuSeconds, double PeakGigabytes)
{
    /// <summary>Starts the command as built, or the installed one that <c>BIOMECH_BENCHMARK_CLI</c> names.</summary>
    public static ChildProcess Start(params string[] arguments) =>
        Environment.GetEnvironmentVariable("BIOMECH_BENCHMARK_CLI") is { Length: > 0 } installed
            ? new ChildProcess(installed, arguments)
            : ChildProcess.Of("Biomech.Cli", arguments);

    public static async Task<MeasuredCommand> RunAsync(params string[] arguments)
    {
        var started = Stopwatch.GetTimestamp();
        using var child = Start(arguments);
        var (ending, cpuSeconds, peakBytes) = (child.SucceedAsync(), 0.0, 0L);
        while (await Task.WhenAny(ending, Task.Delay(50)) != ending)
        {
            try
            {
                child.Process.Refresh();
                (cpuSeconds, peakBytes) =
                    (child.Process.TotalProcessorTime.TotalSeconds, Math.Max(peakBytes, child.Process.PeakWorkingSet64));
            }
            catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It has just ended.
            }
        }

        await ending;
        return new(Stopwatch.GetElapsedTime(started).TotalSeconds, cpuSeconds, peakBytes / 1e9);
    }

    public override string ToString() => $"{Seconds:0.0} s ({CpuSeconds:0.0} s of CPU), peak memory {PeakGigabytes:0.00} GB";
}
