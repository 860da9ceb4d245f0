using Biomech.Contracts.V1;
using Biomech.Simulation.Movement;

namespace Biomech.Kinematics.Tests;

/// <summary>Angles against simulated truth. Each seed mounts the sensors anew and turns the person in the room.</summary>
public class AccuracyTests
{
    [Theory]
    [InlineData("left", 1)]
    [InlineData("right", 2)]
    [InlineData("right", 3)]
    public async Task Bhagubai_EightSensors_AreWithinADegreeAndAHalf(string side, int seed)
    {
        var suit = new SensorSuit(side, SensorSuit.AllSegments, 200, 100, seed);
        var analysis = await new Visit("bhagubai-fma", Visit.WithTasks(Visit.CalibratedAsBhagubai(), seed), suit).AnalyseAsync();

        analysis.AssertWithin(1.5);
        Assert.Contains("thumb_flexion", analysis.Angles.Keys);
        Assert.Equal("", analysis.Warnings);
    }

    [Theory]
    [InlineData("left", false, "auto")]
    [InlineData("right", false, "auto")]
    [InlineData("left", true, "auto")]
    [InlineData("right", true, "strapdown")]
    public async Task Getrouw_AllItemsOrTheEight_AreWithinADegreeAndAHalf(string side, bool onlyEight, string orientation)
    {
        var script = new MovementScript().Wait(1);
        CalibrationScripts.Getrouw(script, onlyEight ? CalibrationScripts.GetrouwsEight : Enumerable.Range(1, 26), side == "right", 1.5, 1,
            () => 0);
        var visit = new Visit("getrouw", Visit.WithTasks(script, 4), new SensorSuit(side, SensorSuit.AllSegments, 100, 100, side.Length));

        var analysis = await visit.AnalyseAsync($"kinematics.orientation={orientation}");

        analysis.AssertWithin(1.5);
        Assert.Equal("", analysis.Warnings);
        var forearm = analysis.Found.DetailsAs<JointAngleDetails>().Segments.Single(segment => segment.Segment == "forearm");
        Assert.True(onlyEight || forearm.Chosen is { FirstItem: "10", SecondItem: "12" });
    }

    [Theory]
    [InlineData("tilted")]
    [InlineData("literal")]
    [InlineData("off")]
    public async Task Madgwick_MeetsTheThesissBoundOfThreeDegrees(string restart) =>
        (await Visit.Usual("right").AnalyseAsync("kinematics.orientation=madgwick", $"kinematics.madgwick.restart={restart}"))
            .AssertWithin(3);

    [Theory]
    [InlineData(50)]
    [InlineData(400)]
    public async Task SampleRate_ChangesNoOutcome(int rateHz)
    {
        var suit = new SensorSuit("left", SensorSuit.ArmSegments, rateHz, rateHz / 2, Seed: 9);
        var (usual, other) = (await Visit.Usual().AnalyseAsync(),
            await new Visit("bhagubai-fma", Visit.WithTasks(Visit.CalibratedAsBhagubai(), 1), suit).AnalyseAsync());

        other.AssertWithin(1.5);
        Assert.All(usual.Measured.Outcomes.Where(outcome => outcome.Key.Measure is "hold_angle" or "range_of_motion"),
            outcome => Assert.Equal(outcome.Value, other.Outcome(outcome.Key.Task, outcome.Key.Measure, outcome.Key.Target).Value, 1.0));
    }

    [Theory]
    [InlineData("left", 5)]
    [InlineData("right", 6)]
    public async Task NPose_WithoutMagnetometerAtAnyMounting_FindsForwardFromTheMovement(string side, int seed)
    {
        var script = Visit.WithTasks(new MovementScript().Pose("n-pose", new Posture(), 3), seed, deficit: 0);
        var visit = new Visit("bhagubai-fma", script, new SensorSuit(side, SensorSuit.ArmSegments, 100, 100, seed));

        var analysis = await visit.AnalyseAsync();

        Assert.All(["elbow_flexion", "forearm_pronation", "wrist_flexion"], angle => Assert.InRange(analysis.RmsError(angle), 0, 3));
        Assert.All(["shoulder_flexion", "shoulder_abduction"], angle => Assert.InRange(analysis.RmsError(angle), 0, 4));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task TenMinutes_WithoutMagnetometer_StayWithinThreeDegrees(bool armRests)
    {
        var analysis = await TenMinutes(armRests, biasWalkDegS: 0.003).AnalyseAsync();

        analysis.AssertWithin(3);
        var lastMinute = analysis.Angles.Keys.Intersect(analysis.Visit.Truth.Keys).Max(angle => analysis.RmsError(angle, fromS: 580));
        TestContext.Current.TestOutputHelper.WriteLine($"In the last minute: {lastMinute}");
        Assert.InRange(lastMinute, 0, 3);
        Assert.DoesNotContain("trunk_rotation", analysis.Warnings);
        Assert.True(!armRests || analysis.Warnings == "", analysis.Warnings);
    }

    [Fact]
    public async Task TenMinutes_WithATrunkThatNeverRests_FlagTheShoulderAndKeepTheRest()
    {
        var analysis = await TenMinutes(rests: false, biasWalkDegS: 0.003, trunkSwayDeg: 8).AnalyseAsync();

        string[] flags = [.. analysis.Measured.Outcomes.Last(outcome => outcome.Key.Target == "shoulder_abduction").Flags];
        TestContext.Current.TestOutputHelper.WriteLine($"Abduction: {analysis.RmsError("shoulder_abduction")}");
        Assert.Contains("heading_drift", flags);
        Assert.Contains("headings may have drifted", analysis.Warnings);
        Assert.All(["shoulder_elevation", "elbow_flexion", "forearm_pronation", "wrist_flexion"],
            angle => Assert.InRange(analysis.RmsError(angle, fromS: 580), 0, 3));
    }

    [Fact]
    public async Task JointConstraints_RemoveADriftThatNoSensorCanSee()
    {
        // A slow turn about the vertical, which gravity cannot tell from a real one, on a forearm that never rests.
        var visit = TenMinutes(rests: false, biasWalkDegS: 0);
        var (gyr, acc) = (visit.Signals[(SignalKind.Gyr, "forearm")], visit.Signals[(SignalKind.Acc, "forearm")]);
        visit.Signals[(SignalKind.Gyr, "forearm")] =
            [.. gyr.Zip(acc, (rate, up) => rate.Select(
                (value, at) => value + (at > 50 * 40 ? double.DegreesToRadians(0.04) * up[at] / 9.81 : 0)).ToArray())];

        var (free, held) = (await visit.AnalyseAsync("kinematics.joint_constraints=false"), await visit.AnalyseAsync());

        Assert.InRange(free.RmsError("forearm_pronation", fromS: 580), 8, 90);
        Assert.All(["elbow_flexion", "forearm_pronation", "wrist_flexion", "shoulder_elevation"],
            angle => Assert.InRange(held.RmsError(angle), 0, 3));

        // The joints cannot tell which of their sides drifted, so the upper arm takes a share.
        Assert.InRange(held.RmsError("shoulder_abduction"), 0, 5);
    }

    [Fact]
    public async Task IntegratedPronation_StartsAtZeroAndCountsTheShouldersRotationToo()
    {
        var script = Visit.CalibratedAsBhagubai().To(Posture.Of((Dof.Pronation, -20)), 1);
        script.Event("turn", () => script.Wait(0.2).To(Posture.Of((Dof.Pronation, 40), (Dof.ArmInternal, 15)), 1).Wait(0.2));
        var visit = new Visit("bhagubai-fma", script, new SensorSuit("right", SensorSuit.ArmSegments, 100, 100, 1));

        var (usual, integrated) = (await visit.AnalyseAsync(), await visit.AnalyseAsync("kinematics.integrated_pronation=true"));

        Assert.Equal(40, usual.Outcome("turn", "peak_angle_signed", "forearm_pronation").Value, 0.7);
        Assert.Equal(75, integrated.Outcome("turn", "peak_angle_signed", "forearm_pronation").Value, 0.7);
        var fromRest = await visit.AnalyseAsync("kinematics.integrated_pronation=true", "kinematics.start_pronation_deg=-20");
        Assert.Equal(55, fromRest.Outcome("turn", "peak_angle_signed", "forearm_pronation").Value, 0.7);
    }

    private static Visit TenMinutes(bool rests, double biasWalkDegS, double trunkSwayDeg = 0)
    {
        var (script, random) = (Visit.CalibratedAsBhagubai(), new Random(7));
        var arm = Visit.Arm(0.7, random);
        double Within(double low, double high) => low + ((high - low) * random.NextDouble());
        while (script.NowS < 640 && rests)
        {
            arm.Perform(script, Visit.Tasks[random.Next(4)], FuglMeyerAims.AfterStroke);
        }

        while (script.NowS < 640)
        {
            script.Event("reach", () => script.To(
                Posture.Of((Dof.ArmForward, Within(0, 100)), (Dof.ArmOutward, Within(0, 40)), (Dof.ArmInternal, Within(-30, 30)),
                (Dof.Elbow, Within(0, 120)), (Dof.Pronation, Within(-60, 70)), (Dof.WristFlexion, Within(-40, 40)),
                (Dof.WristRadial, Within(-20, 15)),
                (Dof.TrunkRotation, Within(-trunkSwayDeg, trunkSwayDeg)), (Dof.TrunkFlexion, Within(0, trunkSwayDeg))), 1.5));
        }

        return new Visit(
            "bhagubai-fma", script, new SensorSuit("right", SensorSuit.ArmSegments, 50, 50, Seed: 8) { BiasWalkDegS = biasWalkDegS });
    }
}
