using Biomech.Contracts.V1;
using Biomech.Simulation.Movement;

namespace Biomech.Kinematics.Tests;

/// <summary>What is wrong with a recording is named, and spoils only the angles that depend on it.</summary>
public class FaultTests
{
    private static readonly string[] OfTheHand = ["wrist_flexion", "wrist_radial_deviation"];
    private static readonly string[] OfTheForearm = ["elbow_flexion", "forearm_pronation", .. OfTheHand];
    private static readonly string[] OfTheTrunk =
        ["trunk_flexion", "trunk_lateral_flexion", "trunk_rotation", "shoulder_flexion", "shoulder_abduction", "shoulder_elevation"];

    [Fact]
    public async Task MissingSensor_RemovesOnlyItsAngles()
    {
        var visit = Visit.Usual();
        visit.Signals.Remove((SignalKind.Gyr, "sternum"));
        visit.Signals.Remove((SignalKind.Acc, "sternum"));

        var analysis = await visit.AnalyseAsync();

        analysis.AssertWithin(1.5);
        Assert.Equal(OfTheForearm, analysis.Angles.Keys.Intersect(visit.Truth.Keys));
        Assert.Contains("No sensor is named sternum", analysis.Warnings);
    }

    [Theory]
    [InlineData("calibration-2", "hand")]
    [InlineData("calibration-6", "forearm")]
    [InlineData("calibration-10", "sternum")]
    public async Task MissingCalibrationItem_BlanksOnlyWhatNeedsIt(string item, string sensor)
    {
        var visit = Visit.Usual();
        visit.Trials.RemoveAll(trial => trial.Task == item);

        var analysis = await visit.AnalyseAsync();

        analysis.AssertWithin(1.5, AnglesOf(sensor));
        Assert.Contains($"{sensor} could not be calibrated, so its angles are empty: {item} is not among the events", analysis.Warnings);
        var blank = analysis.Outcome("wrist", "range_of_motion", AnglesOf(sensor)[0]);
        Assert.False(blank.HasValue);
        Assert.Contains("not_calibrated", blank.Flags);
    }

    [Theory]
    [InlineData(SignalKind.Gyr, "forearm", 180 / Math.PI, "gyroscope of forearm reads 57 times too high. Its numbers are in deg/s")]
    [InlineData(SignalKind.Gyr, "sternum", 180 / Math.PI, "gyroscope of sternum reads 57 times too high")]
    [InlineData(SignalKind.Gyr, "hand", Math.PI / 180, "gyroscope of hand reads 57 times too low. Its numbers are in rad/s")]
    [InlineData(SignalKind.Gyr, "sternum", Math.PI / 180, "gyroscope of sternum reads 57 times too low")]
    [InlineData(SignalKind.Gyr, "hand", 2, "gyroscope of hand reads about twice")]
    [InlineData(SignalKind.Acc, "hand", 1 / 9.81, "Its numbers are in g")]
    [InlineData(SignalKind.Acc, "hand", 9.81, "accelerometer of hand reads 96")]
    [InlineData(SignalKind.Acc, "hand", 0.01, "with gravity, not the free acceleration")]
    public async Task WrongScale_IsNamedAndBlanksThatSensor(SignalKind kind, string sensor, double factor, string message)
    {
        var visit = Visit.Usual();
        visit.Change(kind, sensor, (_, value) => factor * value);

        var analysis = await visit.AnalyseAsync();

        Assert.Contains(message, analysis.Warnings);
        analysis.AssertWithin(1.5, AnglesOf(sensor));
    }

    [Fact]
    public async Task SwappedGyroscopeAxes_AreNoticed()
    {
        var visit = Visit.Usual();
        Array.Reverse(visit.Signals[(SignalKind.Gyr, "hand")]);

        var analysis = await visit.AnalyseAsync();

        Assert.Contains("gyroscope and accelerometer of hand disagree", analysis.Warnings);
        analysis.AssertWithin(1.5, OfTheHand);
    }

    [Fact]
    public async Task PoseThatWasNotStill_IsNamed()
    {
        var visit = Visit.Usual();
        visit.Trials.Single(trial => trial.Task == "calibration-2").StartS -= 1.5;

        var analysis = await visit.AnalyseAsync();

        Assert.Contains("hand could not be calibrated, so its angles are empty: it was not still during calibration-2", analysis.Warnings);
        analysis.AssertWithin(1.5, OfTheHand);
    }

    [Fact]
    public async Task ArmThatSwingsInTheForwardBend_IsFlagged()
    {
        var script = new MovementScript().Wait(1);
        CalibrationScripts.Bhagubai(script, Enumerable.Range(1, 9), holdS: 1.5);
        var bent = Posture.Of((Dof.TrunkFlexion, 36), (Dof.ArmForward, 18));
        script.Event("calibration-10", () => script.To(bent, 1.2).To(new Posture(), 1.2));

        var analysis = await AnalyseAsync(Visit.WithTasks(script, 1));

        Assert.Contains("upper_arm turned 50% as far as sternum", analysis.Warnings);
        Assert.Contains("poor_heading", analysis.Outcome("wrist", "hold_angle", "shoulder_flexion").Flags);
    }

    [Theory]
    [InlineData(60, "poor_calibration")]
    [InlineData(20, "not_calibrated")]
    public async Task Pose_ThatFallsShortOfARightAngle_IsDoubtedOrRefused(double abductionDeg, string flag)
    {
        var script = new MovementScript().Wait(1);
        CalibrationScripts.Bhagubai(script, [1, 2, 5, 6, 7, 9, 10], holdS: 1.5);
        script.Pose("calibration-8", Posture.Of((Dof.ArmSideways, abductionDeg), (Dof.Elbow, 90)), 1.5);

        var analysis = await AnalyseAsync(Visit.WithTasks(script, 1));

        var pair = analysis.Found.DetailsAs<JointAngleDetails>().Segments.Single(segment => segment.Segment == "upper_arm").Pairs.Single();
        Assert.Equal(abductionDeg, pair.AngleDeg, 0.5);
        Assert.Contains(flag, analysis.Outcome("wrist", "range_of_motion", "elbow_flexion").Flags);
    }

    [Fact]
    public async Task Postures_WhereAnAngleIsUndefinedOrImpossible_AreFlaggedInThatTrialAlone()
    {
        var script = Visit.CalibratedAsBhagubai();
        script.Event("shoulder-flexion", () => script.To(Posture.Of((Dof.ArmSideways, 86)), 1).To(new Posture(), 1));
        script.Event("flexor-synergy", () => script.To(Posture.Of((Dof.Elbow, 165)), 1).To(new Posture(), 1));

        var analysis = await AnalyseAsync(script);

        string Flags(string task, string angle) => string.Concat(analysis.Outcome(task, "peak_angle", angle).Flags);
        Assert.Equal(["gimbal_lock", ""], [Flags("shoulder-flexion", "shoulder_flexion"), Flags("flexor-synergy", "shoulder_flexion")]);
        Assert.Equal(["", "implausible_angle"], [Flags("shoulder-flexion", "elbow_flexion"), Flags("flexor-synergy", "elbow_flexion")]);
    }

    [Fact]
    public async Task Madgwick_RestartedInAnotherPose_SaysByHowMuch()
    {
        var script = Visit.WithTasks(Visit.CalibratedAsBhagubai(), 1).To(Posture.Of((Dof.Elbow, 30)), 1);
        script.Event("reach", () => script.Wait(1));

        var analysis = await AnalyseAsync(script, "kinematics.orientation=madgwick");

        Assert.Contains("forearm starts a trial 30° from where it started the first", analysis.Warnings);
        Assert.Equal(30, analysis.Outcome("reach", "peak_angle", "elbow_flexion").Value, 1.5);
    }

    [Fact]
    public async Task WrongSide_GivesNoArmAngle()
    {
        var visit = Visit.Usual("left");
        visit.Side = Side.Right;

        var analysis = await visit.AnalyseAsync();

        Assert.Contains("Check the recording's side", analysis.Warnings);
        Assert.Empty(OfTheForearm.Append("shoulder_flexion").Except(analysis.Blank));
    }

    [Fact]
    public async Task SlippedSensor_ShowsWhenTheCalibrationIsRepeated()
    {
        var script = Visit.WithTasks(Visit.CalibratedAsBhagubai(), 1);
        var slipS = script.NowS;
        CalibrationScripts.Bhagubai(script, Enumerable.Range(1, 10), holdS: 1.5);
        var suit = new SensorSuit("left", SensorSuit.ArmSegments, 50, 50, Seed: 1);
        var visit = new Visit("bhagubai-fma", script, suit);
        Assert.Equal("", (await visit.AnalyseAsync()).Warnings);
        foreach (var key in new[] { (SignalKind.Gyr, "hand"), (SignalKind.Acc, "hand") })
        {
            // The sensor turns by 26° about its own z axis.
            visit.Signals[key] = [.. visit.Signals[key].Select((axis, at) => axis.Select((value, index) => index < 50 * slipS || at == 2
                ? value
                : (Math.Cos(0.45) * value) + ((at == 0 ? -1 : 1) * Math.Sin(0.45) * visit.Signals[key][1 - at][index])).ToArray())];
        }

        var analysis = await visit.AnalyseAsync();

        Assert.Contains("The sensor may have slipped", analysis.Warnings);
        Assert.Contains("sensor_slipped", analysis.Outcome("wrist", "hold_angle", "wrist_flexion").Flags);
        Assert.Empty(analysis.Outcome("wrist", "hold_angle", "elbow_flexion").Flags);
    }

    [Fact]
    public async Task LongGap_EmptiesItsTrialAndTheJointsFindTheHeadingAgain()
    {
        var visit = Visit.Usual();
        var lost = visit.Trials.Single(trial => trial.Task == "shoulder-flexion");
        visit.Change(SignalKind.Gyr, "forearm", (timeS, value) => timeS > lost.StartS + 1 && timeS < lost.StartS + 2 ? double.NaN : value);

        var analysis = await visit.AnalyseAsync();

        Assert.False(analysis.Outcome("shoulder-flexion", "range_of_motion", "elbow_flexion").HasValue);
        Assert.True(analysis.Outcome("shoulder-flexion", "range_of_motion", "shoulder_flexion").HasValue);
        Assert.Empty(analysis.Outcome("flexor-synergy", "hold_angle", "elbow_flexion").Flags);
        Assert.Empty(analysis.Outcome("wrist", "hold_angle", "elbow_flexion").Flags);
        Assert.All(OfTheForearm, angle => Assert.InRange(analysis.RmsError(angle, lost.EndS), 0, 3));
    }

    [Fact]
    public async Task LongGap_InTheTrunk_FlagsWhatNoJointCanMend()
    {
        var visit = Visit.Usual();
        var lostS = visit.Trials.Single(trial => trial.Task == "shoulder-flexion").StartS;
        visit.Change(SignalKind.Gyr, "sternum", (timeS, value) => timeS > lostS + 1 && timeS < lostS + 2 ? double.NaN : value);

        var analysis = await visit.AnalyseAsync();

        Assert.Empty(analysis.Outcome("flexor-synergy", "peak_angle", "shoulder_rotation").Flags);
        Assert.Contains("heading_after_gap", analysis.Outcome("wrist", "peak_angle", "shoulder_rotation").Flags);
        Assert.Empty(analysis.Outcome("wrist", "peak_angle", "shoulder_elevation").Flags);
    }

    [Fact]
    public async Task GapBeforeTheForwardBend_CostsNoTrialAnything()
    {
        var visit = Visit.Usual();
        var poseS = visit.Trials.Single(trial => trial.Task == "calibration-8").StartS;
        visit.Change(SignalKind.Gyr, "forearm", (timeS, value) => timeS > poseS - 1 && timeS < poseS ? double.NaN : value);

        var analysis = await visit.AnalyseAsync();

        analysis.AssertWithin(1.5);
        Assert.Empty(analysis.Outcome("wrist", "hold_angle", "elbow_flexion").Flags);
    }

    private static Task<Analysis> AnalyseAsync(MovementScript script, params string[] settings) =>
        new Visit("bhagubai-fma", script, new SensorSuit("left", SensorSuit.ArmSegments, 50, 50, Seed: 1)).AnalyseAsync(settings);

    private static string[] AnglesOf(string sensor) => sensor switch { "hand" => OfTheHand, "forearm" => OfTheForearm, _ => OfTheTrunk };
}
