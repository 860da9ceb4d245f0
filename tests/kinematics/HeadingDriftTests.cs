using Biomech.Contracts.V1;
using Biomech.Simulation.Movement;

namespace Biomech.Kinematics.Tests;

/// <summary>Without a magnetometer, the headings of trunk and upper arm are either right or flagged.</summary>
public class HeadingDriftTests
{
    /// <summary>
    /// Drift is flagged from an SD of 3°, so an error of twice that is the most to expect without a flag.
    /// </summary>
    private const double MostUnflaggedDeg = 6;

    [Theory]
    [InlineData(0.45)]
    [InlineData(1)]
    public async Task GentleSway_ThatPassesForRest_IsRightOrFlagged(double swayDeg)
    {
        var script = Sway(Visit.CalibratedAsBhagubai(), swayDeg, untilS: 640);

        var analysis = await AnalyseAsync(script);

        AssertRightOrFlagged(analysis, "trunk_rotation", second => script.At(second)[Dof.TrunkRotation], trustedS: 120);
    }

    [Fact]
    public async Task FiveStillSecondsAMinute_VouchEvenForATrunkThatTurnsAway()
    {
        var script = Visit.CalibratedAsBhagubai();
        for (var minute = 1; minute <= 4; minute++)
        {
            Sway(script, swayDeg: 1, script.NowS + 52)
                .To(script.Now.With((Dof.TrunkRotation, 10 * minute)), 1.5).Wait(5);
        }

        var analysis = await AnalyseAsync(script);

        Assert.Empty(DriftsOf(analysis, "trunk_rotation"));
        Assert.InRange(analysis.RmsError("trunk_rotation"), 0, 1.5);
    }

    [Fact]
    public async Task CalibrationAtTheEnd_FlagsOnlyWhatLiesFarBeforeIt()
    {
        var script = Sway(new MovementScript(), swayDeg: 8, untilS: 400).To(new Posture(), 1);
        var calibratedS = script.NowS;
        CalibrationScripts.Bhagubai(script, Enumerable.Range(1, 10), holdS: 1.5);

        var drifts = DriftsOf(await AnalyseAsync(script), "trunk_rotation");

        Assert.Equal(0, drifts.Min(drift => drift.StartS));
        Assert.InRange(drifts.Max(drift => drift.EndS), 30, calibratedS - 60);
    }

    [Theory]
    [InlineData(3, 60)]
    [InlineData(60, 240)]
    public async Task UpperArm_ThatNeverRests_IsRightOrFlagged(double swingDeg, double trustedS)
    {
        var (script, random) = (Visit.CalibratedAsBhagubai(), new Random(2));
        double Swing() => swingDeg * ((2 * random.NextDouble()) - 1);
        while (script.NowS < 640)
        {
            script.Event("swing", () =>
                script.To(Posture.Of((Dof.ArmForward, Swing()), (Dof.ArmInternal, Swing())), 1.5));
        }

        var analysis = await AnalyseAsync(script);

        AssertRightOrFlagged(analysis, "shoulder_rotation", second => -script.At(second)[Dof.ArmInternal], trustedS);
    }

    private static void AssertRightOrFlagged(
        Analysis analysis, string angle, Func<int, double> truthAt, double trustedS)
    {
        var drifts = DriftsOf(analysis, angle);
        var errors = Enumerable.Range(40, 599).ToLookup(
            second => drifts.Exists(drift => drift.StartS <= second && second <= drift.EndS),
            second => Math.Abs(analysis.Angles[angle][50 * second] - truthAt(second)));
        TestContext.Current.TestOutputHelper.WriteLine(
            $"Largest error: {errors[false].Max():0.0} without a flag, {errors[true].Max():0.0} with one");
        Assert.InRange(errors[false].Max(), 0, MostUnflaggedDeg);
        Assert.InRange(drifts.Min(drift => drift.StartS) - 40, trustedS, 600);
        Assert.Contains("headings may have drifted", analysis.Warnings);
    }

    private static List<AngleDoubt> DriftsOf(Analysis analysis, string angle) =>
        [.. analysis.Found.DetailsAs<JointAngleDetails>().Doubts.Where(doubt =>
            doubt.Angle == angle && doubt.Flag == "heading_drift")];

    private static Task<Analysis> AnalyseAsync(MovementScript script) =>
        new Visit("bhagubai-fma", script,
            new SensorSuit("right", ["sternum", "upper_arm"], 50, 50, Seed: 2) { BiasWalkDegS = 0.003 })
            .AnalyseAsync();

    /// <summary>Reaches without a pause, while the trunk sways about the way that it faces.</summary>
    private static MovementScript Sway(MovementScript script, double swayDeg, double untilS)
    {
        var (random, facingDeg) = (new Random(2), script.Now[Dof.TrunkRotation]);
        double Within(double low, double high) => low + ((high - low) * random.NextDouble());
        while (script.NowS < untilS)
        {
            script.Event("reach", () => script.To(
                Posture.Of((Dof.ArmForward, Within(0, 100)),
                    (Dof.ArmOutward, Within(0, 40)), (Dof.ArmInternal, Within(-30, 30)),
                    (Dof.Elbow, Within(0, 120)), (Dof.TrunkRotation, facingDeg + Within(-swayDeg, swayDeg)),
                    (Dof.TrunkFlexion, Within(0, swayDeg))), 1.5));
        }

        return script;
    }
}
