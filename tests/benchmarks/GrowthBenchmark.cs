using Biomech.Testing;

namespace Biomech.Benchmarks;

/// <summary>How <c>biomech run</c>, from files to report, grows with the number of recordings and with their length.</summary>
internal sealed class GrowthBenchmark : IBenchmark
{
    public string Name => "growth";

    public async Task RunAsync()
    {
        await CompareAsync("100 and 1,000 recordings of 3 s", (100, 3), (1000, 3));
        await CompareAsync("2 recordings of 60 and of 600 s", (2, 60), (2, 600));
    }

    private static async Task CompareAsync(string what, params (int Recordings, int Seconds)[] sizes)
    {
        var costs = new List<MeasuredCommand>();
        foreach (var (recordings, seconds) in sizes)
        {
            using var folder = new ScratchFolder();
            var study = SmallStudy.Write(folder.PathOf("study"), recordings / 2, seconds, ["north", "south"]);
            costs.Add(await MeasuredCommand.RunAsync("run", study, "--out", folder.PathOf("out")));
        }

        Console.WriteLine(
            $"{what}: {costs[0]}; {costs[1]}; {costs[1].Seconds / costs[0].Seconds:0.0} times the time, " +
            $"{costs[1].PeakGigabytes / costs[0].PeakGigabytes:0.00} times the memory");
    }
}
