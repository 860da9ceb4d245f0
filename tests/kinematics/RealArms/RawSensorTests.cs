using Biomech.Contracts.V1;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Evidence;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Tests.RealArms;

/// <summary>
/// Bonfiglio's raw sensors in an uneven field, calibrated by a pose that was recorded minutes earlier.
/// </summary>
public class RawSensorTests
{
    private static readonly string[] Angles =
        ["shoulder_elevation", "elbow_flexion", "forearm_pronation", "wrist_flexion"];

    [Theory]
    [InlineData("calibration.posture=ideal")]
    [InlineData("calibration.posture=relaxed")]
    [InlineData("calibration.posture=relaxed", "use_magnetometer=false")]
    public void Angles_WithoutTheirOffsets_AreWithinFourAndAHalfDegreesOrFlagged(params string[] settings)
    {
        var scores = (
            from trial in PublicArms.RawTrials
            let analysis = Analyse(trial, PublicArms.Settings(settings))
            let reference = PublicArms.ReferenceOf(trial)
            from angle in Angles
            select AngleScore.Of(trial, angle, analysis, reference)).ToList();

        foreach (var angle in scores.GroupBy(score => score.Angle))
        {
            TestContext.Current.TestOutputHelper.WriteLine(
                $"{angle.Key}: {angle.Select(score => score.RmsDeg).Median():0.0}, "
                + $"without offset {angle.Select(score => score.WithoutOffsetDeg).Median():0.0}, "
                + $"range {angle.Select(score => Math.Abs(score.RangeErrorDeg)).Median():0.0}");
        }

        var meanDeg = scores.GroupBy(score => score.Angle)
            .Average(angle => angle.Select(score => score.WithoutOffsetDeg).Median());
        var good = scores.FindAll(score => score.WithoutOffsetDeg <= 5);
        TestContext.Current.TestOutputHelper.WriteLine(
            $"Mean {meanDeg:0.00}; flagged {good.Count(score => score.Flags.Length > 0)} of {good.Count} within 5°; "
                + $"{scores.Count(score => score.WithoutOffsetDeg > 10)} over 10°");
        Assert.InRange(meanDeg, 0, 4.5);
        Assert.All(scores.Where(score => score.WithoutOffsetDeg > 10), score => Assert.NotEmpty(score.Flags));
        Assert.InRange(good.Count(score => score.Flags.Length > 0), 0, good.Count / 3);
    }

    private static AngleAnalysis Analyse(string trial, KinematicsSettings settings)
    {
        var analysis = new AngleAnalysis(PublicArms.Raw(trial, settings),
            [PublicArms.Raw("01-n-pose", settings)], ArmNorms.Adults);
        Assert.DoesNotContain(analysis.Log.Checks, check =>
            check.Verdict != Verdict.Good && check.Topic != "Uncertainty");
        return analysis;
    }
}
