using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Movement;

/// <summary>The drinking task from files to tables and pages.</summary>
public sealed class DrinkingTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // Bonfiglio's recording. Its reference was computed from the markers with NumPy and SciPy, by the hand-alone rule.
    [Fact]
    public async Task RealDrinks_WithoutEvents_GiveTheReferenceFromMarkers_AndTheManualsAgreementFromSensors()
    {
        var data = SharedData.PathOf("data/dot-arm-optical");
        string Sensors(string trial) => string.Join(", ", "sternum upper_arm forearm hand".Split(' ')
            .Select(segment => $"{{path: '{data}/{trial}/{segment}.csv', sensor: {segment}}}"));
        var results = await RunAsync(
            $"id: markers, side: right, files: [{{path: '{data}/18-drinking/markers.c3d'}}]",
            $"id: pose, side: right, events: '{SharedData.PathOf("studies/real-arms/pose.tsv")}', files: [{Sensors("01-n-pose")}]",
            $"id: sensors, side: right, calibration: pose, files: [{Sensors("18-drinking")}]");

        var outcomes = results.Rows("outcomes.csv");
        double[] Values(string recording, string name) => [.. outcomes
            .Where(row => row["recording"] == recording && $"{row["measure"]}.{row["target"]}" == name)
            .Select(row => Results.Number(row["value"]))];
        var reference = new Results(data).Columns("18-drinking/drinking_measures.csv");
        void AssertIsReference(string column, IEnumerable<double> values, double factor = 1) =>
            Assert.Equal(reference[column], values.Select(value => factor * value), (theirs, ours) => Math.Abs(theirs - ours) < 0.01);

        var drinks = results.Rows("recordings/markers/drinks.csv");
        string[] boundaries = ["onset", "forward_transport_start", "drinking_start", "back_transport_start", "returning_start", "offset"];
        foreach (var (theirs, ours) in "reach forward drink back return end".Split(' ').Zip(boundaries))
        {
            AssertIsReference($"{theirs}_s", drinks.Select(row => Results.Number(row[$"{ours}_s"])));
        }

        AssertIsReference("threshold_met", drinks.Select(row => row["flags"] == "rest_not_reached" ? 0.0 : 1));
        AssertIsReference("total_s", Values("markers", "duration.movement"));
        AssertIsReference("peak_speed_mm_s", Values("markers", "hand_peak_speed.reaching"), 1000);
        AssertIsReference("time_to_peak_pct", Values("markers", "time_to_peak_speed_percent.reaching"));
        AssertIsReference("units", Values("markers", "movement_units.total"));
        AssertIsReference("elbow_min_reach_deg", Values("markers", "least_elbow_flexion.reaching"));
        AssertIsReference("trunk_mm", Values("markers", "trunk_displacement.sternum"), 1000);
        AssertIsReference("reach_path_ratio", Values("markers", "path_length_ratio.reaching"));

        // The manual's table: the markers' mean, and the sensors' mean and largest difference from them.
        var rows = Repository.Text("docs/methods/drinking.md").Split("\n## ")
            .Single(part => part.StartsWith("Real", StringComparison.Ordinal))
            .Split('\n').Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries)).ToList();
        Assert.NotEmpty(rows);
        Assert.All(rows, cells =>
        {
            var name = $"{cells[1].Trim('`')}.{cells[2].Trim('`')}";
            var differences = Values("sensors", name).Zip(Values("markers", name), (sensors, markers) => sensors - markers).ToList();
            Assert.Equal(5, differences.Count);
            Assert.InRange(differences.Max(Math.Abs), 0, 1.2 * Results.Number(cells[6]));
        });
        Assert.Contains("forward transport", results.Text("report/recordings/markers.html"));
        Assert.All(["landmarks", "sensors"], equipment =>
            Assert.Contains($"Protocol drinking, from {equipment}", results.Text("report/participants/lab/P.html")));
        Assert.DoesNotContain(outcomes, row => row["flags"].Contains("assumed_heading"));
        Assert.Contains("Frykberg GE", results.Text("report/index.html"));
    }

    // iDrink's demonstration, in which the wrist goes straight to the face twice.
    [Fact]
    public async Task TwoLiftsWithoutAReach_NeverPassForADrink()
    {
        var files = $"files: [{{path: '{SharedData.PathOf("data/drink-markerless-two-lifts/keypoints.trc")}'}}]";
        _folder.Write("one.tsv", "onset\tduration\ttrial_type\n0\t6.5\tdrink\n");

        var results = await RunAsync(
            $"id: found, side: left, {files}",
            $"id: by-hand, side: left, analysis: {{kinematics: {{drinking: {{rule: hand}}}}}}, {files}",
            $"id: event, side: left, events: one.tsv, {files}");

        var durations = results.Rows("outcomes.csv").FindAll(row => row["measure"] == "duration");
        Assert.Equal(["by-hand", "by-hand", "event", "found", "found"], durations.Select(row => row["recording"]).Order());
        Assert.All(durations, row => Assert.True(row["value"] == "" && row["flags"] is "phase_not_found" or "several_lifts", row["flags"]));
        Assert.Contains(results.Steps.SelectMany(step => step.Warnings), warning => warning.Contains("fewer than 3 trials"));
    }

    private async Task<Results> RunAsync(params string[] recordings)
    {
        var study = _folder.Write("study.yaml", $$$"""
            name: drinks
            participants: [{id: P, site: lab}]
            analysis: {kinematics: {calibration: {posture: relaxed}, lengths: {trunk_m: 0.45}} }
            recordings: [{{{string.Join(", ", recordings.Select(recording => $"{{participant: P, protocol: drinking, {recording}}}"))}}}]
            """);
        await Command.SucceedAsync("run", study, "--out", _folder.PathOf("out"));
        return new Results(_folder.PathOf("out"));
    }
}
