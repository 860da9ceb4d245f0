using Biomech.Testing;

namespace Biomech.EndToEnd.Tests;

/// <summary>From a simulated study's raw files to its tests and findings.</summary>
public sealed class StudyStatisticsTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task PlantedDifference_IsFoundAndTold()
    {
        var results = await RunAsync();
        var test = results.Rows("tests.csv")
            .Single(row => IsElbowRange(row) && row["comparison"] == "arms" && row["conditions"] == "time=pre");
        Assert.Equal(("7", "affected vs unaffected", "0.015625"), (test["n"], test["term"], test["p"]));
        Assert.True(Results.Number(test["estimate_high"]) < 0);

        var page = results.Text("report/index.html");
        Assert.Contains("in the affected arm than in the unaffected arm", page[..page.IndexOf("<svg", StringComparison.Ordinal)]);

        // The command gives the same from the exported table.
        var command = await Command.SucceedAsync(
            "stats", "wilcoxon", _folder.PathOf("out/outcomes.csv"), "--value", "value", "--group", "arm", "--pair", "participant",
            "--levels", "affected,unaffected", "--where", "measure=range_of_motion,target=elbow_flexion,time=pre", "--json");
        Assert.Contains($"\"estimate\": {test["estimate"]},", command.Output);

        // A further comparison repeats only the tests and the report.
        const string model = "{test: lmm, measures: range_of_motion, formula: value ~ arm * time + (1|site/participant)}";
        await Command.SucceedAsync(
            "run", _folder.PathOf("study"), "--out", _folder.PathOf("out"), "--set", $"statistics.comparisons.mine={model}");
        Assert.Equal(["report", "statistics"], results.Steps.Where(step => step.Status == "computed").Select(step => step.Service).Order());
        var arm = results.Rows("tests.csv").Single(row => IsElbowRange(row) && row["comparison"] == "mine" && row["term"] == "arm");
        Assert.True(Results.Number(arm["p_holm"]) < 0.05);
        Assert.Contains("sd_site=", arm["details"]);
    }

    [Fact]
    public async Task WithNothingPlanted_NothingSurvivesAdjustment()
    {
        var tests = (await RunAsync("--no-effects")).Rows("tests.csv").FindAll(row => row["status"] == "tested");
        Assert.True(tests.Count > 30);
        Assert.DoesNotContain(tests, row => Results.Number(row["p_bh"]) < 0.05);
    }

    [Fact]
    public async Task SimulatedTrial_GoesFromFilesToItsPrimaryResult()
    {
        await Command.SucceedAsync("simulate", "trial", "--participants", "12", "--out", _folder.PathOf("study"));
        await Command.SucceedAsync("run", _folder.PathOf("study"), "--out", _folder.PathOf("out"));
        var results = new Results(_folder.PathOf("out"));

        var primary = results.Rows("tests.csv").Single(row => row["family"] == "primary");
        var planted = new Results(_folder.PathOf("study")).Rows("truth.csv").Single(row => row["time"] == "post");
        Assert.Equal("robot vs usual at post", primary["term"]);
        Assert.InRange(
            Results.Number(planted["range_of_motion_effect_deg"]), Results.Number(primary["estimate_low"]),
            Results.Number(primary["estimate_high"]));
        Assert.Contains("Primary outcome", results.Text("report/index.html"));
        Assert.Equal(results.Rows("outcomes.csv").Count, results.Rows("analysis.csv").Count);
        Assert.All(results.Rows("analysis.csv"), row => Assert.Equal(row["cohort"] == "healthy", row["fma_ue"] == ""));
        Assert.All(results.Rows("dictionary.csv"), row => Assert.NotEmpty(row["meaning"]));
    }

    private static bool IsElbowRange(Dictionary<string, string> row) =>
        row["measure"] == "range_of_motion" && row["target"] == "elbow_flexion";

    private async Task<Results> RunAsync(params string[] simulation)
    {
        await Command.SucceedAsync(
            ["simulate", "rozevink", "--small", "--participants", "7", "--out", _folder.PathOf("study"), .. simulation]);
        await Command.SucceedAsync("run", _folder.PathOf("study"), "--out", _folder.PathOf("out"));
        return new Results(_folder.PathOf("out"));
    }
}
