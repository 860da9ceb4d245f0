using System.Text.Json;
using Biomech.Contracts.Steps;
using Biomech.Testing;
using Biomech.Testing.Servers;

namespace Biomech.Benchmarks;

/// <summary>One participant's ten runs from files to report, beside scikit-learn's fits alone.</summary>
internal sealed class PitmanParticipantBenchmark : IBenchmark
{
    public string Name => "pitman-participant";

    public Task RunAsync() => PitmanStudyBenchmark.CompareAsync(participants: 1);
}

/// <summary>The thesis's 150 runs. The peer fits ten, spread over the study, unless <c>BIOMECH_PEER_ALL_FITS</c> is set.</summary>
internal sealed class PitmanStudyBenchmark : IBenchmark
{
    private const int SampledFits = 10;

    public string Name => "pitman-study";

    public Task RunAsync() => CompareAsync(participants: 15);

    public static async Task CompareAsync(int participants)
    {
        using var folder = new ScratchFolder();
        await Command.SucceedAsync("simulate", "pitman", "--participants", $"{participants}", "--out", folder.PathOf("study"));
        var files = Directory.GetFiles(folder.PathOf("study"), "forearm-??.mat", SearchOption.AllDirectories).Order().ToList();
        var every = Environment.GetEnvironmentVariable("BIOMECH_PEER_ALL_FITS") is { Length: > 0 } ? 1 : files.Count / SampledFits;
        var sample = files.Where((_, index) => index % every == 0).ToList();

        var ours = await MeasuredCommand.RunAsync("run", folder.PathOf("study"), "--out", folder.PathOf("out"));
        Console.WriteLine($"Timing and checking the signals took {TimelineShare(folder.PathOf("out/run.json")):0.0%} of the steps' time.");
        var peerSeconds = files.Count * (await Peer.RunAsync("separation.py", ["fits", .. sample])).GetProperty("seconds").GetDouble();
        Console.WriteLine(
            $"{files.Count} runs from files to report: {ours}. scikit-learn's fits alone: {peerSeconds:0.0} s, from {sample.Count} timed. "
            + $"Ratio {ours.Seconds / peerSeconds:0.000}.");
    }

    private static double TimelineShare(string runFile)
    {
        using var run = JsonDocument.Parse(File.ReadAllText(runFile));
        var steps = run.RootElement.GetProperty("steps").EnumerateArray().ToList();
        var timelines = steps.Where(step => step.GetProperty("step").GetString() == SynchronizerSteps.Timeline.Id);
        return timelines.Sum(SecondsOf) / steps.Sum(SecondsOf);

        static double SecondsOf(JsonElement step) => step.GetProperty("seconds").GetDouble();
    }
}
