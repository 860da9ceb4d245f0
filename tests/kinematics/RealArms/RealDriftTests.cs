using Biomech.Contracts.V1;
using Biomech.Formats.Readers;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Evidence;
using Biomech.Kinematics.Geometry;
using Biomech.Testing;

namespace Biomech.Kinematics.Tests.RealArms;

/// <summary>
/// One sensor without its magnetometer against optical tracking (BROAD, Laidig et al. 2021), in windows of ten seconds.
/// </summary>
public class RealDriftTests
{
    private const double RateHz = 1 / 0.0035;

    [Fact]
    public void HeadingDrift_IsFlaggedWhereItIsLargeAndSeldomElsewhere()
    {
        var windows = Directory.GetFiles(SharedData.PathOf("data/broad-imu-optical"), "*.mat")
            .Order().SelectMany(WindowsOf).ToList();

        var (good, bad) =
            (windows.FindAll(window => window.ErrorDeg <= 2), windows.FindAll(window => window.ErrorDeg > 4));
        TestContext.Current.TestOutputHelper.WriteLine(
            $"Flagged: {good.Count(window => window.IsFlagged)} of {good.Count} within 2°, "
            + $"{bad.Count(window => window.IsFlagged)} of {bad.Count} over 4°, "
            + $"{windows.Count(window => window.IsFlagged)} of {windows.Count} in all; "
            + $"the worst without a flag is {windows.Where(window => !window.IsFlagged).Max(window => window.ErrorDeg):0.0}°");
        Assert.InRange(good.Count(window => window.IsFlagged), 0, good.Count / 10);
        Assert.All(windows.Where(window => window.ErrorDeg > 5), window => Assert.True(window.IsFlagged));
    }

    private static List<(double ErrorDeg, bool IsFlagged)> WindowsOf(string path)
    {
        var columns = RecordingFile.Read(path).Channels.ToDictionary(channel =>
            channel.Name, channel => channel.Values);
        double[][] Parts(string name, int count) =>
            [.. Enumerable.Range(1, count).Select(part => columns[$"{name}[{part}]"])];
        var optical = Parts("opt_quat", 4);
        var trials = Enumerable.Range(0, (int)(optical[0].Length / RateHz / 10))
            .Select(step => PublicArms.Trial("move", 10 * step, 10 * (step + 1)));
        LoadedSignal[] signals =
        [
            PublicArms.Loaded(SignalKind.Gyr, "sternum", RateHz, 0, Parts("imu_gyr", 3)),
            PublicArms.Loaded(SignalKind.Acc, "sternum", RateHz, 0, Parts("imu_acc", 3)),
        ];
        var recording = new MovementRecording(signals, [.. trials], Side.Left, PublicArms.Settings());

        var analysis = new AngleAnalysis(recording, [], ArmNorms.Adults);

        var headingsRad = analysis.Sensors[0].Orientations
            .Select((ours, at) =>
            (ours * new Quat(optical[0][at], -optical[1][at], -optical[2][at], -optical[3][at]).Unit).Twist).ToArray();
        var startRad = headingsRad.First(double.IsFinite);
        var drifts = analysis.Log.Details.Doubts.Where(doubt =>
            doubt is { Angle: "trunk_rotation", Flag: "heading_drift" }).ToList();
        return
        [
            .. from trial in recording.Trials
               let errors = headingsRad[recording.Grid.RunOf(trial).Range].Where(double.IsFinite)
                   .Select(rad => Radians.Wrapped(rad - startRad)).ToList()
               where errors.Count > 0
               select (double.RadiansToDegrees(Math.Abs(errors.Average())),
                   drifts.Exists(doubt => doubt.StartS < trial.StartS + 5 && doubt.EndS > trial.StartS + 5)),
        ];
    }
}
