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

        Assert.True(Mean("hold_angle", "elbow_flexion", "shoulder-abduction", "affected") > Mean("hold_angle", "elbow_flexion",
            "shoulder-abduction", "unaffected") + 8);
        Assert.True(Mean("peak_extension", "wrist_flexion", "wrist", "affected") < Mean("peak_extension", "wrist_flexion", "wrist",
            "unaffected") - 5);
        Assert.True(Mean("log_dimensionless_jerk", "hand", "affected") < Mean("log_dimensionless_jerk", "hand", "unaffected"));
        Assert.Contains("targets dashed", results.Text("report/participants/north/P01.html"));
    }

    [Fact]
    public async Task BhagubaiBlocks_KeepEachTrialsBlockAsALabel()
    {
        var results = await RunAsync("bhagubai-blocks");

        Assert.True(Mean("trunk_compensation", "frontal", "BH") > Mean("trunk_compensation", "frontal", "BL") + 3);
        Assert.True(Mean("angle_at_grasp", "index_flexion", "SH") > Mean("angle_at_grasp", "index_flexion", "BL") + 25);
        Assert.True(Mean("angle_at_placing", "elbow_flexion", "affected") > Mean("angle_at_placing", "elbow_flexion", "unaffected") + 8);
        Assert.All(_outcomes, row => Assert.Equal("1", row["repetition"]));
        Assert.Contains("By block", results.Text("report/movement.html"));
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
        Assert.InRange(Mean("duration", "movement", "unaffected"), 0.9, 1.5);
        Assert.Contains("Phases by direction", results.Text("report/movement.html"));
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
