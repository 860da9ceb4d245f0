using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Simulation.Movement;

namespace Biomech.Kinematics.Tests;

/// <summary>Poses that are not the ideal one, with sensors at any mounting and no magnetometer.</summary>
public class PoseTests
{
    private static readonly Posture Spastic = Posture.Of((Dof.Elbow, 45));

    [Theory]
    [InlineData("left", 1)]
    [InlineData("right", 2)]
    public async Task BentElbow_ThatWasMeasured_GivesTheTrueAngles(string side, int seed)
    {
        var analysis = await Reaching(Spastic, side, seed)
            .AnalyseAsync("kinematics.calibration.pose_deg.elbow_flexion=45");

        Assert.All(["shoulder_flexion", "elbow_flexion", "forearm_pronation"], angle =>
            Assert.InRange(analysis.RmsError(angle), 0, 3));
        Assert.Empty(analysis.Outcome("reach", "peak_angle", "elbow_flexion").Flags);
    }

    [Theory]
    [InlineData("left", 1)]
    [InlineData("right", 2)]
    public async Task BentElbow_InAPoseThatWasDeclaredIdeal_ReversesNoSignAndIsNamed(string side, int seed)
    {
        var analysis = await Reaching(Spastic, side, seed).AnalyseAsync();

        Assert.Contains("The elbow was bent by about", analysis.Warnings);
        Assert.Contains("pose_not_neutral", analysis.Outcome("reach", "peak_angle", "elbow_flexion").Flags);
        Assert.InRange(analysis.RmsError("shoulder_flexion"), 0, 5);
        Assert.InRange(analysis.RmsError("elbow_flexion"), 0, 10);
    }

    [Fact]
    public async Task PoseDeg_OfAnUnknownAngle_IsAnErrorThatListsTheKnownOnes()
    {
        var error = await Assert.ThrowsAsync<BadInputException>(() =>
            Reaching(Spastic, "left", 1).AnalyseAsync("kinematics.calibration.pose_deg.elbow=45"));

        Assert.Contains("elbow_flexion", error.Message);
    }

    [Theory]
    [InlineData(0.7, false)]
    [InlineData(0.1, true)]
    public async Task OpeningPose_IsTheRestThatTheRecordingOpensWithAndNoLaterHold(double restS, bool isRefused)
    {
        var script = new MovementScript().Wait(restS);
        script.Event("raise", () => script.To(Posture.Of((Dof.ArmForward, 80)), 1)
            .Wait(2).To(Posture.Of((Dof.Elbow, 90)), 1).To(new Posture(), 1));

        var analysis = await new Visit(
            "n-pose", script, new SensorSuit("right", SensorSuit.ArmSegments, 50, 50, Seed: 3)).AnalyseAsync();

        Assert.Equal(isRefused, analysis.Warnings.Contains("does not open with half a second of rest of upper_arm"));
        Assert.True(isRefused || analysis.RmsError("shoulder_elevation") < 3);
    }

    [Fact]
    public async Task GyroscopeOffset_FarAboveACalibratedOnes_IsEstimated()
    {
        var visit = Visit.Usual();
        visit.Change(SignalKind.Gyr, "forearm", (_, value) => value - double.DegreesToRadians(14));

        var analysis = await visit.AnalyseAsync();

        analysis.AssertWithin(1.5);
        Assert.Equal("", analysis.Warnings);
    }

    private static Visit Reaching(Posture pose, string side, int seed)
    {
        var script = new MovementScript().To(pose, 1).Pose("n-pose", pose, 3);
        foreach (var pronationDeg in new[] { 50, -40, 20 })
        {
            var reach = Posture.Of(
                (Dof.ArmForward, 60), (Dof.TrunkFlexion, 12), (Dof.Elbow, 10), (Dof.Pronation, pronationDeg));
            script.Event("reach", () =>
                script.To(reach, 1).Wait(0.4).To(pose.With((Dof.Elbow, 90)), 1).To(pose, 1).Wait(0.4));
        }

        return new Visit("n-pose", script, new SensorSuit(side, SensorSuit.ArmSegments, 50, 50, seed));
    }
}
