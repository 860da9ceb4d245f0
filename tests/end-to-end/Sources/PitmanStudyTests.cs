using Biomech.Testing;
using static Biomech.Testing.Results;

namespace Biomech.EndToEnd.Tests.Sources;

public class PitmanStudyTests
{
    private static readonly string[] DeepMuscles = ["FPL", "EPL", "EPB", "APL"];

    [Fact]
    public async Task SimulatedStudy_ShowsWhatWasPlanted()
    {
        using var folder = new ScratchFolder();
        var results = await RunAsync(folder, participants: 3);

        var outcomes = results.Rows("outcomes.csv").FindAll(row => row["threshold"] is "" or "Ref");
        double Mean(string measure, params string[] muscles) =>
            outcomes.Where(row => row["measure"] == measure && muscles.Contains(row["target"])).Average(row => Number(row["value"]));

        // The thesis's means over the deep muscles, and over the superficial ones.
        Assert.Equal(0.86, Mean("r", DeepMuscles), 0.08);
        Assert.Equal(0.88, Mean("sensitivity", DeepMuscles), 0.08);
        Assert.Equal(0.82, Mean("specificity", DeepMuscles), 0.12);
        Assert.InRange(Mean("r", "FD", "ED"), 0.3, 0.65);
        Assert.InRange(Mean("r_held_out", DeepMuscles), 0.5, Mean("r", DeepMuscles));
        Assert.InRange(Mean("p_null", DeepMuscles), 0, 0.1);
        Assert.InRange(Mean("p_null", "FD", "ED"), 0.1, 1);

        var models = results.Rows("tests.csv").Where(row => row["comparison"] == "thresholds-as-published" && row["term"] == "threshold")
            .ToLookup(row => row["measure"], row => Number(row["p"]));
        Assert.Equal(6, models["sensitivity"].Count(p => p < 0.001));
        Assert.Equal(6, models["specificity"].Count(double.IsFinite));
    }

    [Fact]
    public async Task NoMuscleFollowsTheTable_InSampleRIsHighButPNullIsUniform()
    {
        using var folder = new ScratchFolder();
        var results = await RunAsync(folder, participants: 5, "--no-effects");

        var outcomes = results.Rows("outcomes.csv").ToLookup(row => row["measure"]);
        double[] p = [.. outcomes["p_null"].DistinctBy(row => (row["participant"], row["target"]))
            .Select(row => Number(row["value"])).Order()];
        var distance = p.Select((value, rank) => Math.Abs(value - ((rank + 0.5) / p.Length)) + (0.5 / p.Length)).Max();
        TestContext.Current.TestOutputHelper.WriteLine(
            $"{p.Count(value => value < 0.05)} of {p.Length} below 0.05, distance {distance:0.00}");

        // Kolmogorov's limit at 1%.
        Assert.Equal(30, p.Length);
        Assert.InRange(distance, 0, 1.63 / Math.Sqrt(p.Length));

        // Chance alone clears the limit below which a match is called weak.
        Assert.InRange(outcomes["r"].Where(row => DeepMuscles.Contains(row["target"])).Average(row => Number(row["value"])), 0.5, 1);
    }

    private static async Task<Results> RunAsync(ScratchFolder folder, int participants, params string[] options)
    {
        await Command.SucceedAsync(
            ["simulate", "pitman", "--small", "--participants", $"{participants}", "--out", folder.PathOf("study"), .. options]);
        await Command.SucceedAsync(
            "run", folder.PathOf("study"), "--out", folder.PathOf("out"), "--set", "source-separation.null_draws=1000");
        return new Results(folder.PathOf("out"));
    }
}
