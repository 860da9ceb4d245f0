using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.ArmUse;

/// <summary>Days of wear from ActiGraph files to the tables and the report.</summary>
public sealed class ArmUseStudyTests
{
    private const double Alpha = 0.05;

    [Fact]
    public async Task RealGt3x_GivesActiLifesCounts_AndTheGmacOfItsAuthor()
    {
        using var folder = new ScratchFolder();
        var data = SharedData.PathOf("data/actigraph-counts");
        File.Copy(Path.Combine(data, "wrist-100hz.gt3x"), folder.Write("study/P01_left.gt3x", ""), overwrite: true);
        await Command.SucceedAsync("init", folder.PathOf("study"));
        Assert.Contains("0 error(s), 0 warning(s)", (await Command.SucceedAsync("check", folder.PathOf("study"))).Output);

        var results = await AnalyseAsync(folder, "--series", "--set", "kinematics.arm_use.left_forearm_axis=-y");

        var counts = results.Columns("recordings/P01-left/activity_counts.csv");
        Assert.Equal(["time_s", "x", "y", "z"], counts.Keys);
        Assert.All(new Results(data).Columns("wrist-100hz-actilife-5s.csv"), axis =>
            Assert.Equal(axis.Value, counts[axis.Key].Chunk(5).Select(Enumerable.Sum)));
        var gmac = results.Rows("outcomes.csv").Single(row => row["measure"] == "gmac_time" && row["repetition"] == "");
        Assert.Equal(7.44, Results.Number(gmac["value"]), 1e-9);
        Assert.Equal("gmac_unsettled;partial_day;short_wear", gmac["flags"]);
        Assert.All(results.Rows("dictionary.csv"), row => Assert.NotEmpty(row["meaning"]));
    }

    [Fact]
    public async Task SmallStudy_ComesBack_WithoutAWarning()
    {
        using var folder = new ScratchFolder();
        var results = await SimulateAsync(folder, "--small", "--participants", "1");

        AssertTruth(folder, results, asleepH: 0);
        Assert.Contains("Magnitude ratio", results.Text("report/participants/north/P01.html"));
    }

    [Fact(Explicit = true)]
    public async Task WholeDays_ComeBack_AndShowWhatWasPlanted()
    {
        using var folder = new ScratchFolder();
        var results = await SimulateAsync(folder);

        AssertTruth(folder, results, asleepH: 8);
        var tests = results.Rows("tests.csv");
        void AssertFound(string comparison, string measure, string condition, int sign)
        {
            var own = tests.FindAll(test =>
                (test["comparison"], test["measure"]) == (comparison, measure) && test["conditions"].Contains(condition));
            Assert.NotEmpty(own);
            Assert.All(own, test => Assert.True(Results.Number(test["p"]) < Alpha && sign * Results.Number(test["estimate"]) > 0));
        }

        AssertFound("arms", "hours_of_use", "", -1);
        AssertFound("arms", "gmac_share", "", -1);
        AssertFound("visits", "use_ratio", "stroke", +1);
        AssertFound("controls", "use_ratio", "", -1);
        AssertFound("controls", "magnitude_ratio", "", -1);
    }

    [Fact(Explicit = true)]
    public async Task WithoutEffects_AboutFivePercentOfTestsAreSignificant()
    {
        var ps = new List<double>();
        for (var seed = 1; seed <= 8; seed++)
        {
            using var folder = new ScratchFolder();
            var results = await SimulateAsync(folder, "--small", "--no-effects", "--seed", $"{seed}");
            ps.AddRange(results.Rows("tests.csv").Select(test => Results.Number(test["p"])).Where(double.IsFinite));
        }

        var found = ps.Count(p => p < Alpha);
        TestContext.Current.TestOutputHelper.WriteLine($"arm-use: p < {Alpha} in {found} of {ps.Count} tests without effects");

        // A study's tests share their participants, so the rate scatters more than that of as many independent tests.
        Assert.InRange((double)found / ps.Count, 0.005, 0.1);
    }

    /// <summary>The bounds that docs/methods/arm-use.md states.</summary>
    private static void AssertTruth(ScratchFolder folder, Results results, double asleepH)
    {
        Assert.Empty(results.Steps.SelectMany(step => step.Warnings));
        var visits = results.Rows("outcomes.csv").Where(row => row["repetition"] == "")
            .GroupBy(row => $"{row["site"]}/{row["participant"]}/wear-{row["time"]}_truth.csv");
        Assert.NotEmpty(visits);
        Assert.All(visits, visit =>
        {
            var truth = new Results(folder.PathOf("study")).Columns(visit.Key)
                .ToDictionary(column => column.Key, column => column.Value[0]);
            var weaker = visit.FirstOrDefault(row => row["arm"] == "affected")?["side"] ?? "left";
            var stronger = weaker == "left" ? "right" : "left";
            double Found(string measure, string side = "") =>
                Results.Number(visit.Single(row => row["measure"] == measure && row["side"] == side)["value"]);

            Assert.InRange(Found("wear_time") - truth["worn_h"], -asleepH - 0.1, 0.1);
            Assert.Equal(1, Found("hours_of_use", weaker) / truth["weaker_moves_h"], 0.06);
            Assert.Equal(1, Found("hours_of_use", stronger) / truth["stronger_moves_h"], 0.06);
            Assert.Equal(1, Found("hours_of_bilateral_use") / truth["both_move_h"], 0.06);
            Assert.Equal(truth["weaker_moves_h"] / truth["stronger_moves_h"], Found("use_ratio"), 0.04);

            // Counts ignore small accelerations, so they set the arms up to about twice as far apart as those do.
            double[] ends = [truth["median_log_ratio"], 2.2 * truth["median_log_ratio"]];
            Assert.InRange(Found("magnitude_ratio"), ends.Min() - 0.1, ends.Max() + 0.1);
            Assert.InRange(Found("gmac_time", weaker) / 3600 / truth["weaker_handles_h"], 0.9, 1.5);
            Assert.InRange(Found("gmac_time", stronger) / 3600 / truth["stronger_handles_h"], 0.9, 1.5);
        });
    }

    private static async Task<Results> SimulateAsync(ScratchFolder folder, params string[] options)
    {
        await Command.SucceedAsync(["simulate", "arm-use", "--out", folder.PathOf("study"), .. options]);
        return await AnalyseAsync(folder);
    }

    private static async Task<Results> AnalyseAsync(ScratchFolder folder, params string[] options)
    {
        await Command.SucceedAsync(["run", folder.PathOf("study"), "--out", folder.PathOf("out"), .. options]);
        return new Results(folder.PathOf("out"));
    }
}
