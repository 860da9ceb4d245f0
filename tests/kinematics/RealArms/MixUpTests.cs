using Biomech.Contracts.V1;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Evidence;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Tests.RealArms;

/// <summary>
/// Real recordings that are described wrongly or spoilt on purpose. The message must name the true cause.
/// </summary>
public class MixUpTests
{
    private static readonly KinematicsSettings Relaxed = PublicArms.Settings("calibration.posture=relaxed");

    [Theory]
    [InlineData("P001")]
    [InlineData("P009")]
    [InlineData("P016")]
    public void WrongSide_OfReadyMadeOrientations_IsNamed(string person) => Assert.Contains(
        "move like a right arm",
            new AngleAnalysis(PublicArms.Person(person, Relaxed, side: Side.Left), [], ArmNorms.Adults).Warnings());

    [Theory]
    [InlineData("08-shoulder-abduction-calibration")]
    [InlineData("18-drinking")]
    public void WrongSide_OfRawSensors_IsNamed(string trial) => Assert.Contains(
        "move like a right arm",
        new AngleAnalysis(PublicArms.Raw(trial, Relaxed, Side.Left),
            [PublicArms.Raw("01-n-pose", Relaxed, Side.Left)], ArmNorms.Adults).Warnings());

    [Theory]
    [InlineData("sternum", "upper_arm", true)]
    [InlineData("upper_arm", "forearm", true)]
    [InlineData("upper_arm", "forearm", false)]
    [InlineData("forearm", "hand", true)]
    public void ExchangedSensors_AreNamed(string first, string second, bool inThePoseToo)
    {
        MovementRecording Exchanged(string trial, bool isExchanged)
        {
            var recording = PublicArms.Raw(trial, Relaxed);
            foreach (var signal in recording.Signals.Where(signal => isExchanged && (signal.Name == first || signal.Name == second)))
            {
                signal.Description.Name = signal.Name == first ? second : first;
            }

            return recording;
        }

        var analysis =
            new AngleAnalysis(Exchanged("18-drinking", true), [Exchanged("01-n-pose", inThePoseToo)], ArmNorms.Adults);

        Assert.Contains($"{first} and {second} seem to be exchanged", analysis.Warnings());
        Assert.Contains(analysis.Log.Details.Doubts, doubt =>
            doubt is { Angle: "elbow_flexion", Flag: "sensors_exchanged" });
    }

    [Theory]
    [InlineData("use_magnetometer=true")]
    [InlineData("use_magnetometer=false")]
    public void OneReversedAccelerometer_IsNamed(string setting)
    {
        var recording = PublicArms.Raw("18-drinking", PublicArms.Settings(setting));
        foreach (var axis in recording.Signals.Single(signal => signal is { Name: "forearm", Kind: SignalKind.Acc }).Channels)
        {
            System.Numerics.Tensors.TensorPrimitives.Negate<double>(axis, axis);
        }

        Assert.Contains("accelerometer of forearm seems reversed", new AngleAnalysis(recording, [], ArmNorms.Adults)
            .Warnings());
    }

    [Fact]
    public void AHardIronOffset_IsTakenOut()
    {
        var recording = PublicArms.Raw("13-shoulder-flexion", Relaxed);
        var sound = new AngleAnalysis(recording, [], ArmNorms.Adults);
        foreach (var axis in recording.Signals.Single(signal => signal is { Name: "hand", Kind: SignalKind.Mag }).Channels)
        {
            System.Numerics.Tensors.TensorPrimitives.Add<double>(axis, 0.4, axis);
        }

        var spoilt = new AngleAnalysis(recording, [], ArmNorms.Adults);

        Assert.Contains(spoilt.Log.Checks, check =>
            check.Finding.EndsWith("was removed from hand.", StringComparison.Ordinal));
        Assert.All(["shoulder_abduction", "forearm_pronation", "wrist_flexion"], angle =>
            Assert.InRange(sound.Series.Angles[angle].Zip(spoilt.Series.Angles[angle], (a, b) => Math.Abs(a - b))
                .Average(), 0, 2));
    }

    [Fact]
    public void AGyroscopeThatClipsBeforeItsCalibrationMatrix_IsFlaggedThere()
    {
        var recording = PublicArms.Raw("11-elbow-flexion", Relaxed);
        var axes = recording.Signals.Single(signal => signal is { Name: "forearm", Kind: SignalKind.Gyr }).Channels;
        var limitRadS = 125 * Radians.Degree;
        var clipped = Array.ConvertAll(axes, axis =>
            Array.ConvertAll(axis, rate => Math.Clamp(rate, -limitRadS, limitRadS)));
        for (var axis = 0; axis < 3; axis++)
        {
            axes[axis] = [.. clipped[axis].Zip(clipped[(axis + 1) % 3], (own, other) => (1.01 * own) + (0.01 * other))];
        }

        var analysis = new AngleAnalysis(recording, [], ArmNorms.Adults);

        Assert.Contains("gyroscope of forearm is clipped at 12", analysis.Warnings());
        var flagged = analysis.Log.Details.Doubts.Where(doubt => doubt.Flag == "saturated_gyroscope")
            .Select(doubt => doubt.Angle).ToList();
        Assert.Contains("elbow_flexion", flagged);
        Assert.DoesNotContain("shoulder_elevation", flagged);
    }
}
