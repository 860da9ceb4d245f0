using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Movement;

/// <summary>The small form of each movement protocol, from raw files to the planted difference and its figures.</summary>
public sealed class SimulatedMovementTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private List<Dictionary<string, string>> _outcomes;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task BhagubaiFma_ShowsTheFlexorSynergyOfTheAffectedArm()
    {
        var results = await RunAsync("bhagubai-fma");

        double Gain(string measure, string angle, string task) =>
            Mean(measure, angle, task, "affected") - Mean(measure, angle, task, "unaffected");
        Assert.InRange(Gain("hold_angle", "elbow_flexion", "shoulder-abduction"), 8, 90);
        Assert.InRange(Gain("hold_angle", "shoulder_abduction", "shoulder-abduction"), -60, -8);
        Assert.Equal(72.5, Mean("peak_extension", "wrist_flexion", "wrist"), 15.0);
        Assert.True(Mean("log_dimensionless_jerk", "hand", "affected") < Mean("log_dimensionless_jerk", "hand", "unaffected"));
        Assert.Contains("targets dashed", results.Text("report/participants/north/P01.html"));
    }

    [Fact]
    public async Task NPose_WithThePoseInAFileOfItsOwn_FollowsTheTrueElbowOfBothArms()
    {
        await Command.SucceedAsync("simulate", "n-pose", "--small", "--participants", "1", "--out", _folder.PathOf("study"));
        await Command.SucceedAsync("run", _folder.PathOf("study"), "--out", _folder.PathOf("results"), "--series");
        var files = new Results(_folder.Root);

        Assert.All(["left", "right"], side =>
        {
            var truth = files.Columns($"study/north/P01/{side}-flexor-synergy-1_truth.csv")["elbow_flexion"];
            var found = files.Columns($"results/recordings/north-P01-{side}-flexor-synergy-1/angles.csv")["elbow_flexion"];
            var errorsDeg = truth.Select((trueDeg, tenth) => found[10 * tenth] - trueDeg);

            // The top of what the best practical calibrations reach on people (McInnes et al. 2025).
            Assert.InRange(Math.Sqrt(errorsDeg.Average(errorDeg => errorDeg * errorDeg)), 0, 8);
            Assert.Contains($"north-P01-{side}-pose", files.Text($"results/report/recordings/north-P01-{side}-flexor-synergy-1.html"));
        });
    }

    [Fact]
    public async Task BhagubaiBlocks_KeepEachTrialsBlockAsALabel()
    {
        var results = await RunAsync("bhagubai-blocks");

        Assert.True(Mean("trunk_compensation", "frontal", "BH") > Mean("trunk_compensation", "frontal", "BL") + 3);
        Assert.True(Mean("angle_at_grasp", "index_flexion", "SH") > Mean("angle_at_grasp", "index_flexion", "BL") + 25);
        Assert.True(Mean("angle_at_placing", "elbow_flexion", "affected") > Mean("angle_at_placing", "elbow_flexion", "unaffected") + 8);
        Assert.All(_outcomes, row => Assert.Equal("1", row["repetition"]));
        var page = System.Net.WebUtility.HtmlDecode(results.Text("report/movement.html"));
        Assert.Contains("By block", page);
        var elbows = _outcomes.Where(row => (row["measure"], row["target"], row["arm"]) == ("angle_at_grasp", "elbow_flexion", "affected"))
            .GroupBy(row => row["participant"], (_, own) => own.Average(row => Results.Number(row["value"]))).ToList();
        Assert.Contains($"{elbows.Average():0.0}\u00A0±\u00A0{Math.Abs(elbows[0] - elbows[1]) / Math.Sqrt(2):0.0}", page);
    }

    [Fact]
    public async Task Getrouw_FindsTheActedSynergyAndTheSmallestCalibration()
    {
        var results = await RunAsync("getrouw");

        double Peak(string condition) => _outcomes
            .Where(row => (row["measure"], row["target"], row["task"], row["condition"]) == ("peak_angle", "elbow_flexion",
                "shoulder-flexion", condition))
            .Average(row => Results.Number(row["value"]));
        Assert.True(Peak("affected") > Peak("unaffected") + 8);
        Assert.True(Mean("coactivation_lag", "biceps/deltoid_medial", "flexor-synergy", "north-P01-tasks-unaffected") < -0.1);
        AssertActivityFollowsItsTruth(results);
        Assert.Superset(
            new HashSet<string> { "12", "19", "24", "25" }, results.Rows("calibration_sets.csv")[0]["items"].Split(' ').ToHashSet());
        Assert.Contains("the angles that change most", results.Text("report/recordings/north-P01-tasks-affected.html"));
    }

    [Fact]
    public async Task Rozevink_NeedsNoEventsAndShowsTheSmallerRange()
    {
        var results = await RunAsync("rozevink");

        Assert.True(Mean("range_of_motion", "elbow_flexion", "affected") < Mean("range_of_motion", "elbow_flexion", "unaffected") - 8);
        Assert.Equal(25, Mean("phase_share", null), 1e-9);

        // A minimum-jerk move is faster than 5% of its peak for 88% of its time.
        var elbow = new Results(_folder.PathOf("study")).Columns("north/P01/pull-right-pre_truth.csv")["elbow_flexion"];
        var movingS = elbow.Count(angle => angle > elbow[0] && angle < elbow[^1]) / 60.0;
        Assert.Equal(0.88 * movingS, Mean("duration", "movement", "north-P01-pull-right-pre"), 0.07);
        Assert.True(Mean("duration", "movement", "post") < Mean("duration", "movement", "pre"));
        Assert.All(["Phases by direction", "Affected, time pre", "Training, unaffected arm"],
            part => Assert.Contains(part, results.Text("report/movement.html")));
    }

    [Fact]
    public async Task Urra_ComparesTheArmsAndTheFeedback()
    {
        await RunAsync("urra");

        double Area(string participant, string feedback) => Mean("ilsk_area", "velocity", "shoulder-abduction", participant, feedback);
        Assert.True(Mean("mean_duration", "movement", "affected") > Mean("mean_duration", "movement", "unaffected"));
        Assert.True(Mean("max_compensation", "compensation", "affected") > Mean("max_compensation", "compensation", "unaffected"));
        Assert.Equal(100 * ((Area("P01", "mirror") / Area("P01", "none")) - 1),
            Mean("ilsk_area_change", "velocity", "shoulder-abduction", "P01"), 1e-6);
    }

    /// <summary>The 30 Hz high-pass and the notch take a little of the simulated band.</summary>
    private void AssertActivityFollowsItsTruth(Results results)
    {
        const string recording = "north-P01-tasks-unaffected";
        var truth = new Results(_folder.PathOf("study")).Columns("north/P01/tasks-unaffected_emg_truth.csv");
        var movements = results.Rows($"recordings/{recording}/trials.csv").FindAll(row => row["task"] == "shoulder-flexion")
            .ConvertAll(trial => (OnsetS: Results.Number(trial["onset_s"]), OffsetS: Results.Number(trial["offset_s"])));
        Assert.True(truth.Remove("time_s", out var timesS));
        Assert.All(truth, muscle =>
        {
            var trueMv = movements.Average(movement =>
                muscle.Value.Where((_, row) => timesS[row] >= movement.OnsetS && timesS[row] < movement.OffsetS).Average());
            Assert.InRange(Mean("mean_activity", muscle.Key, recording, "shoulder-flexion") / trueMv, 0.85, 1.05);
        });
    }

    private async Task<Results> RunAsync(string protocol)
    {
        await Command.SucceedAsync("simulate", protocol, "--small", "--participants", "2", "--out", _folder.PathOf("study"));
        await Command.SucceedAsync("run", _folder.PathOf("study"), "--out", _folder.PathOf("results"));
        var results = new Results(_folder.PathOf("results"));
        Assert.Empty(results.Steps.Where(step => step.Service is "kinematics" or "synchronizer").SelectMany(step => step.Warnings));
        _outcomes = results.Rows("outcomes.csv");
        return results;
    }

    /// <param name="cells">What a row must hold, in any column.</param>
    private double Mean(string measure, string target, params string[] cells) => _outcomes
        .Where(row => row["measure"] == measure && (target is null || row["target"] == target) && cells.All(row.ContainsValue))
        .Average(row => Results.Number(row["value"]));
}
