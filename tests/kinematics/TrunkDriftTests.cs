using Biomech.Contracts.V1;
using Biomech.Simulation.Movement;

namespace Biomech.Kinematics.Tests;

/// <summary>Without a magnetometer, the trunk's heading is either right or flagged.</summary>
public class TrunkDriftTests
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

    private static IEnumerable<AngleDoubt> DriftsOf(Analysis analysis) => analysis.Found.DetailsAs<JointAngleDetails>().Doubts
        .Where(doubt => doubt is { Angle: "shoulder_abduction", Flag: "heading_drift" });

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
