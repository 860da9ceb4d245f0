using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Perfolizer.Horology;

namespace Biomech.Benchmarks;

/// <summary>Times a piece of work with BenchmarkDotNet, in this process so that it can use prepared data.</summary>
public class Timing
{
    private static Action s_work;

    /// <summary>The median time of one call, after warming up.</summary>
    internal static double MedianSeconds(Action work)
    {
        s_work = work;
        var job = Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance)
            .WithWarmupCount(4).WithIterationCount(9).WithIterationTime(TimeInterval.FromMilliseconds(250));
        var config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(BenchmarkDotNet.Loggers.NullLogger.Instance)
            .WithOptions(ConfigOptions.DisableLogFile).WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results"));
        return BenchmarkRunner.Run<Timing>(config).Reports.Single().ResultStatistics.Median / 1e9;
    }

    [Benchmark]
    public virtual void Work() => s_work();
}
