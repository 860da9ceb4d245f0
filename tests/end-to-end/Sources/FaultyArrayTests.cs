using Biomech.Cli;
using static Biomech.Testing.Results;

namespace Biomech.EndToEnd.Tests.Sources;

public class FaultyArrayTests
{
    [Fact]
    public async Task FlatDuplicatedClippedAndGappedChannels_AreNamedAndLeftOut()
    {
        using var study = new ArrayStudy();
        var emg = study.Run.EmgUv;
        Array.Fill(emg[1], 7);
        emg[4] = emg[3];
        emg[7] = Array.ConvertAll(emg[7], value => Math.Clamp(value, -40, 40));
        Array.Fill(emg[10], float.NaN, 2000, 5000);

        var command = await Command.SucceedAsync(study.Arguments());

        Assert.Equal(
            [("2", "flat"), ("5", "duplicate"), ("8", "clipped"), ("11", "gapped")],
            study.Results.Rows("recordings/run/electrodes.csv").Where(row => row["status"] != "used")
                .Select(row => (row["channel"], row["status"])));
        Assert.Equal([1, 3, 4, 6, 7, 9, 10, 12], study.Results.Columns("recordings/run/mixing.csv")["channel"]);
        Assert.All(study.Results.Rows("recordings/run/muscles.csv"), row =>
        {
            Assert.InRange(Number(row["r"]), 0.5, 1);
            Assert.Contains("channels_left_out", row["flags"]);
        });
        Assert.All([command.Messages, study.Page], text => Assert.Contains("Duplicate of channel 4, and left out: channel 5", text));
    }

    [Fact]
    public async Task NonConvergence_ReachesTablesOutcomesAndReport()
    {
        using var study = new ArrayStudy();

        var command = await Command.SucceedAsync(study.Arguments("source-separation.max_iterations=2"));

        var derived = study.Results.Rows("outcomes.csv").FindAll(row => row["measure"] is "source_count" or "r" or "accuracy" or "p_null");
        Assert.Equal(4, derived.DistinctBy(row => row["measure"]).Count());
        Assert.All(
            [.. derived, .. study.Results.Rows("recordings/run/muscles.csv")], row => Assert.Contains("not_converged", row["flags"]));
        Assert.Contains(study.Results.Rows("recordings/run/components.csv"), row => row["status"] == "not_converged");
        Assert.All(
            [command.Messages, study.Results.Text("run.json"), study.Page, study.Results.Text("report/index.html")],
            text => Assert.Contains("did not converge in 2 iterations", text));
        Assert.Contains("fit not converged", study.Results.Text("report/muscle-sources.html"));
    }

    [Fact]
    public async Task TooFewSamples_FailsTheStepWithTheNumberNeeded()
    {
        using var study = new ArrayStudy();
        Array.ForEach(study.Run.EmgUv, channel => channel.AsSpan(200).Fill(float.NaN));

        var command = await Command.RunAsync(study.Arguments());

        Assert.Equal(1, command.ExitCode);
        Assert.Contains("12 components need at least 300, but the channels have 200", command.Messages);
    }

    [Fact]
    public async Task Interrupted_WhileIterating_StopsAndKeepsWhatWasFinished()
    {
        using var study = new ArrayStudy();
        await Command.SucceedAsync(study.Arguments());
        var endless = study.Arguments("source-separation.tolerance=0", "source-separation.max_iterations=2000000000");
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(1));

        var exitCode = await CommandLine.RunAsync(endless, TextWriter.Null, TextWriter.Null, stop.Token);
        await Command.SucceedAsync(study.Arguments());

        Assert.Equal(130, exitCode);
        Assert.All(study.Results.Steps.Where(step => step.Service == "source-separation"), step => Assert.Equal("reused", step.Status));
    }
}
