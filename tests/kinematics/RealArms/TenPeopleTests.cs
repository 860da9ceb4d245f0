using Biomech.Contracts.V1;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Evidence;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Tests.RealArms;

/// <summary>The ten right arms of McInnes et al. (2025) against their optical landmarks.</summary>
public class TenPeopleTests
{
    private const string Relaxed = "calibration.posture=relaxed";
    private const string ForwardAxes = "calibration.forward_axes={sternum: z, upper_arm: -x, forearm: -x}";

    private static readonly Lazy<Dictionary<string, OpticalNorms>> Optical = new(() =>
        PublicArms.People.ToDictionary(person => person, OpticalNorms.Of));

    [Fact]
    public void Norms_AreTheMeansOfTheirLandmarks()
    {
        var (pooled, shipped) = (OpticalNorms.Pooled([.. Optical.Value.Values]), ArmNorms.Adults);

        Assert.All(shipped.RelaxedPose, norm =>
        {
            Assert.Equal(pooled.RelaxedPose[norm.Key].MeanDeg, norm.Value.MeanDeg, 0.3);
            Assert.Equal(pooled.RelaxedPose[norm.Key].SdDeg, norm.Value.SdDeg, 0.3);
        });
        Assert.All(shipped.StrapTilts, tilt =>
        {
            Assert.Equal(pooled.StrapTilts[tilt.Key].AboutXDeg, tilt.Value.AboutXDeg, 0.5);
            Assert.Equal(pooled.StrapTilts[tilt.Key].AboutYDeg, tilt.Value.AboutYDeg, 0.5);
        });
        Assert.Equal(pooled.CarryingDeg, shipped.CarryingDeg, 0.5);
    }

    // The score is each angle's median RMS error over the people, averaged over the six angles. The best published
    // methods reach 5 to 8°.
    [Theory]
    [InlineData(true, 7.5, Relaxed, ForwardAxes)]
    [InlineData(false, 7.5)]
    [InlineData(true, 13.4)]
    public void Angles_WithEachPersonLeftOutOfTheNorms_MeetTheirScore(
        bool hasPose, double limitDeg, params string[] settings)
    {
        var scores = new List<AngleScore>();
        var sds = new List<(string Angle, double SdDeg)>();
        foreach (var person in PublicArms.People)
        {
            var others = OpticalNorms.Pooled(
                [.. Optical.Value.Where(other => other.Key != person).Select(other => other.Value)]);
            var recording = PublicArms.Person(person, PublicArms.Settings(settings), hasPose);

            var analysis = new AngleAnalysis(recording, [], others);

            var reference = PublicArms.TableOf(person, "reference");
            scores.AddRange(OpticalNorms.Angles.Select(angle =>
                AngleScore.Of(person, angle, analysis, reference, recording.Trials[^1].StartS)));
            Assert.DoesNotContain(analysis.Log.Checks, check =>
                check.Verdict != Verdict.Good && check.Topic != "Uncertainty");
            sds.AddRange(analysis.Uncertainties.Select(found => (found.Angle.Name, found.SdDeg)));
        }

        var medians = scores.GroupBy(score => score.Angle).Select(angle => (
            Angle: angle.Key,
            Rms: angle.Select(score => score.RmsDeg).Median(),
            WithoutOffset: angle.Select(score => score.WithoutOffsetDeg).Median(),
            Range: angle.Select(score => Math.Abs(score.RangeErrorDeg)).Median(),
            Sd: sds.Where(sd => sd.Angle == angle.Key).Select(sd => sd.SdDeg).Median())).ToList();
        medians.ForEach(median => TestContext.Current.TestOutputHelper.WriteLine(
            $"{median.Angle}: {median.Rms:0.0}, without offset {median.WithoutOffset:0.0}, "
                + $"range {median.Range:0.0}, stated {median.Sd:0.0}"));
        TestContext.Current.TestOutputHelper.WriteLine(
            $"Score {medians.Average(median => median.Rms):0.00}, without offsets {medians.Average(median => median.WithoutOffset):0.00}");
        Assert.InRange(medians.Average(median => median.Rms), 0, limitDeg);
    }
}
