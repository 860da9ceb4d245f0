using System.Numerics;
using Biomech.Testing;

namespace Biomech.EndToEnd.Tests.Movement;

/// <summary>Recordings that were made elsewhere, from their files to the exported series.</summary>
public sealed class PublicMovementTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task SimulatedArm_FollowsItsTruthAndPutsTheEmgOnTheSensorsClock()
    {
        var study = SharedData.PathOf("studies/simulated-arm");
        await Command.SucceedAsync("run", study, "--out", _folder.Root, "--series");

        var results = new Results(_folder.Root);
        var (truth, angles) = (new Results(study).Columns("truth.csv"), results.Columns("recordings/arm/angles.csv"));
        var trials = results.Rows("recordings/arm/trials.csv")
            .FindAll(trial => !trial["task"].StartsWith("calibration", StringComparison.Ordinal));
        foreach (var angle in truth.Keys.Intersect(angles.Keys))
        {
            var errors = trials.SelectMany(trial => truth["time_s"].Index()
                .Where(row => row.Item >= Results.Number(trial["start_s"]) && row.Item < Results.Number(trial["end_s"]))
                .Select(row => angles[angle][(int)Math.Round(row.Item * 200)] - truth[angle][row.Index]));
            var rms = Math.Sqrt(errors.Average(error => error * error));
            TestContext.Current.TestOutputHelper.WriteLine($"{angle}: {rms:0.00}");
            Assert.InRange(rms, 0, 1.5);
        }

        // The amplifier began 3.282 s earlier and runs 292 ppm slow.
        var emg = results.Rows("recordings/arm/sample_loss.csv").First(row => row["signal"] == "biceps");
        var samples = File.ReadLines(Path.Combine(study, "emg.csv")).Count() - 1;
        TestContext.Current.TestOutputHelper.WriteLine(
            $"EMG from {emg["start_s"]} to {emg["end_s"]}; truly {-3.282 + (samples / (2048 * (1 - 292e-6)))}");
        Assert.Equal(-3.282, Results.Number(emg["start_s"]), 0.005);
        Assert.Equal(-3.282 + (samples / (2048 * (1 - 292e-6))), Results.Number(emg["end_s"]), 0.005);
    }

    // Palermo et al. (2022). The expected values were computed from the files with pandas and offline VQF.
    [Fact]
    public async Task XsensNPose_AgreesWithTheSensorsOwnEstimate()
    {
        (string Segment, string File, double VqfDeg, double RelativeDeg)[] sensors =
            [("sternum", "2a", 1.76, 0), ("upper_arm", "26", 1.86, 37.7), ("forearm", "27", 2.99, 67.5), ("hand", "28", 1.27, 21.7)];
        var stem = SharedData.PathOf("data/xsens-awinda-npose/example_calibration_xsens_00b45c");
        var files = sensors.Select(sensor => $"{{path: '{stem}{sensor.File}.csv', sensor: {sensor.Segment}}}");
        _folder.Write("events.tsv", "onset\tduration\ttrial_type\n2\t3\tn-pose\n5\t15.5\tfree-movement\n");
        var study = Study($"side: left, protocol: n-pose, events: events.tsv, files: [{string.Join(", ", files)}]");

        var (ours, theirs) = (await RunAsync(study, "auto"), await RunAsync(study, "device"));

        foreach (var (index, (segment, _, vqfDeg, relativeDeg)) in sensors.Index())
        {
            var (own, device) = (Orientations(ours, segment), Orientations(theirs, segment));
            var tilts = own.Zip(device, (a, b) => Degrees(Vector3.Transform(Vector3.UnitZ, a * Quaternion.Conjugate(b)).Z)).Skip(300);
            Assert.InRange(Math.Sqrt(tilts.Average(tilt => tilt * tilt)), 0, 1.05 * vqfDeg);
            if (index > 0)
            {
                var joint = Orientations(theirs, sensors[index - 1].Segment).Zip(device, (near, far) => Quaternion.Conjugate(near) * far)
                    .ToList();
                var pose = Quaternion.Normalize(joint[120..300].Aggregate((sum, one) => sum + one));
                Assert.Equal(relativeDeg, joint.Max(now => 2 * Degrees(Math.Abs(Quaternion.Dot(now, pose)))), 0.1);
            }
        }

        var (angles, second) = (ours.Columns("recordings/arm/angles.csv"), theirs.Columns("recordings/arm/angles.csv"));
        Assert.All(["shoulder_elevation", "elbow_flexion", "wrist_flexion"], angle =>
        {
            Assert.InRange(Math.Abs(angles[angle][120..300].Average()), 0, 1);
            Assert.InRange(Math.Sqrt(angles[angle].Zip(second[angle], (a, b) => (a - b) * (a - b)).Average()), 0, 4);
        });
    }

    // Yang and Laidig's recording has no magnetometer and no truth; a walking person's elbow bends forwards and hardly sideways.
    [Fact]
    public async Task SittingAndWalking_WithoutMagnetometer_GiveAnElbowThatIsAHinge()
    {
        const string side = "right";
        (string Segment, string Variable)[] sensors =
            [("upper_arm", $"upper_arm_{side}"), ("forearm", $"forearm_{side}"), ("hand", $"hand_{side}"), ("sternum", "upper_back")];
        var signals = sensors.Select(sensor =>
            $"{{kind: gyr, name: {sensor.Segment}, from: {sensor.Variable}.gyr, unit: rad/s}}, "
                + $"{{kind: acc, name: {sensor.Segment}, from: {sensor.Variable}.acc, unit: m/s2}}");
        var path = SharedData.PathOf("data/qmt-full-body-imu/full_body_example_data.mat");
        var study = Study($"side: {side}, protocol: n-pose, analysis: {{kinematics: {{calibration: {{forward_axes: {{sternum: -z}}}}}}}}, "
            + $"files: [{{path: '{path}', signals: [{string.Join(", ", signals)}]}}]");

        var results = await RunAsync(study, "auto");

        var angles = results.Columns("recordings/arm/angles.csv");

        // Trunk and arm sway while they rest and then turn, which after a minute cannot be told from drift. Nothing else may be doubted.
        var warning = Assert.Single(results.Steps.Where(step => step.Service == "kinematics").SelectMany(step => step.Warnings));
        Assert.Matches(@"^The sensors' headings may have drifted, so between 1\d\d and 140 s trunk_rotation", warning);
        Assert.InRange(angles["elbow_flexion"].Min(), -20, 0);
        Assert.InRange(angles["elbow_flexion"].Max(), 45, 150);
        Assert.InRange(Math.Sqrt(angles["elbow_carrying_angle"].Average(angle => angle * angle)), 0, 12);
    }

    private static double Degrees(double cosine) => double.RadiansToDegrees(Math.Acos(Math.Min(1, cosine)));

    private static List<Quaternion> Orientations(Results results, string sensor)
    {
        var columns = results.Columns("recordings/arm/orientations.csv");
        float Part(char part, int row) => (float)columns[$"{sensor}.{part}"][row];
        return [.. columns["time_s"]
            .Select((_, row) => Quaternion.Normalize(new(Part('x', row), Part('y', row), Part('z', row), Part('w', row))))];
    }

    private string Study(string recording) =>
        _folder.Write("study.yaml",
            $"name: movement\nparticipants: [{{id: P1, site: lab}}]\nrecordings: [{{id: arm, participant: P1, {recording}}}]\n");

    private async Task<Results> RunAsync(string study, string orientation)
    {
        await Command.SucceedAsync(
            "run", study, "--out", _folder.PathOf(orientation), "--series", "--set", $"kinematics.orientation={orientation}");
        return new Results(_folder.PathOf(orientation));
    }
}
