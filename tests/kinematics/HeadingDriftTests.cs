using Biomech.Contracts.V1;
using Biomech.Simulation.Movement;

namespace Biomech.Kinematics.Tests;

/// <summary>Without a magnetometer, the headings of trunk and upper arm are either right or flagged.</summary>
public class HeadingDriftTests
{
    [Theory]
    [InlineData(0.45)]
    [InlineData(1)]
    public async Task GentleSway_ThatPassesForRest_IsFlaggedBeforeItCostsThreeDegrees(double swayDeg)
    {
        var analysis = await AnalyseAsync(Sway(Visit.CalibratedAsBhagubai(), swayDeg, untilS: 640));

        var errors = analysis.Visit.Truth["time_s"].Zip(analysis.Visit.Truth["trunk_rotation"],
            (timeS, trueDeg) => (TimeS: timeS, Deg: Math.Abs(analysis.Angles["trunk_rotation"][(int)Math.Round(timeS * 50)] - trueDeg)));
        var doubt = Assert.Single(DriftsOf(analysis));
        Assert.Contains(doubt.StartS, DriftsOf(analysis, "shoulder_abduction").Select(one => one.StartS));
        Assert.InRange(errors.Max(error => error.Deg), 3, 90);
        Assert.InRange(errors.Where(error => error.TimeS < doubt.StartS).Max(error => error.Deg), 0, 3);
    }

    [Fact]
    public async Task FiveStillSecondsAMinute_VouchEvenForATrunkThatTurnsAway()
    {
        var script = Visit.CalibratedAsBhagubai();
        for (var minute = 1; minute <= 4; minute++)
        {
            Sway(script, swayDeg: 1, script.NowS + 52).To(script.Now.With((Dof.TrunkRotation, 10 * minute)), 1.5).Wait(5);
        }

        var analysis = await AnalyseAsync(script);

        Assert.Empty(DriftsOf(analysis));
        Assert.InRange(analysis.RmsError("trunk_rotation"), 0, 1.5);
    }

    [Fact]
    public async Task CalibrationAtTheEnd_FlagsWhatLiesBeforeTheRestlessStretch()
    {
        var script = Sway(new MovementScript().Wait(5), swayDeg: 8, untilS: 160).To(new Posture(), 1);
        var calibratedS = script.NowS;
        CalibrationScripts.Bhagubai(script, Enumerable.Range(1, 10), holdS: 1.5);

        var doubt = Assert.Single(DriftsOf(await AnalyseAsync(script)));

        Assert.Equal(0, doubt.StartS);
        Assert.InRange(doubt.EndS, 30, calibratedS - 60);
    }

    [Theory]
    [InlineData(3, 60)]
    [InlineData(60, 240)]
    public async Task UpperArm_ThatNeverRests_IsFlaggedBeforeItCostsThreeDegrees(double swingDeg, double trustedS)
    {
        var (script, random) = (Visit.CalibratedAsBhagubai(), new Random(2));
        double Swing() => swingDeg * ((2 * random.NextDouble()) - 1);
        while (script.NowS < 640)
        {
            script.Event("swing", () => script.To(Posture.Of((Dof.ArmForward, Swing()), (Dof.ArmInternal, Swing())), 1.5));
        }

        var analysis = await AnalyseAsync(script);

        double ErrorDeg(int second) => Math.Abs(analysis.Angles["shoulder_rotation"][50 * second] + script.At(second)[Dof.ArmInternal]);
        var (seconds, doubtS) = (Enumerable.Range(40, 600).ToList(), Assert.Single(DriftsOf(analysis, "shoulder_rotation")).StartS);
        TestContext.Current.TestOutputHelper.WriteLine($"Largest error: {seconds.Max(ErrorDeg)}");
        Assert.Contains("upper_arm hardly rests", analysis.Warnings);
        Assert.InRange(doubtS - script.Events.First(row => row.Type == "swing").OnsetS, trustedS, 600);
        Assert.InRange(seconds.Max(ErrorDeg), 3, 90);
        Assert.InRange(seconds.Where(second => second < doubtS).Max(ErrorDeg), 0, 3);
    }

    private static IEnumerable<AngleDoubt> DriftsOf(Analysis analysis, string angle = "trunk_rotation") =>
        analysis.Found.DetailsAs<JointAngleDetails>().Doubts.Where(doubt => doubt.Angle == angle && doubt.Flag == "heading_drift");

    private static Task<Analysis> AnalyseAsync(MovementScript script) =>
        new Visit("bhagubai-fma", script, new SensorSuit("right", ["sternum", "upper_arm"], 50, 50, Seed: 2) { BiasWalkDegS = 0.003 })
            .AnalyseAsync();

    /// <summary>Reaches without a pause, while the trunk sways about the way that it faces.</summary>
    private static MovementScript Sway(MovementScript script, double swayDeg, double untilS)
    {
        var (random, facingDeg) = (new Random(2), script.Now[Dof.TrunkRotation]);
        double Within(double low, double high) => low + ((high - low) * random.NextDouble());
        while (script.NowS < untilS)
        {
            script.Event("reach", () => script.To(
                Posture.Of((Dof.ArmForward, Within(0, 100)), (Dof.ArmOutward, Within(0, 40)), (Dof.ArmInternal, Within(-30, 30)),
                    (Dof.Elbow, Within(0, 120)), (Dof.TrunkRotation, facingDeg + Within(-swayDeg, swayDeg)),
                    (Dof.TrunkFlexion, Within(0, swayDeg))), 1.5));
        }

        return script;
    }
}
