using Biomech.Contracts.V1;
using Biomech.Formats.Studies;
using Biomech.Kinematics.Measures;
using Biomech.Kinematics.Steps;
using Biomech.Simulation.Movement;
using Biomech.Testing;
using CsCheck;

namespace Biomech.Kinematics.Tests;

public class MeasureTests
{
    [Fact]
    public void CouplingAngle_OfTheWorkedExample_HasItsPhasesAndTransitions()
    {
        var angles = CouplingAngle.Of([0, 1, 2, 2, 2, 1, 0, 0, 1], [0, 0, 1, 3, 3, 4, 3, 2, 1]);
        var phases = Array.ConvertAll(angles, CouplingAngle.PhaseOf);

        Assert.Equal([0, 45, 90, double.NaN, 135, 225, 270, 315], angles);
        Assert.Equal([0, 1, 2, -1, 3, 1, 2, 3], phases);
        Assert.Equal(6, CouplingAngle.Transitions(phases));
        Assert.Equal(1, CouplingAngle.Transitions([0, 0, 1, 0, 0, 2, 2], minRunSteps: 2));
        Assert.Equal([(4, 2), (1, 1), (4, 1)], CouplingAngle.RunLengths([4, 4, 1, 4]));
        Assert.Equal([0, 1, 3, 0], Array.ConvertAll([22.499, 22.5, 337.499, 337.5], CouplingAngle.PhaseOf));
        Assert.Equal(355, CouplingAngle.CircularMean([340, 10, double.NaN]), 1e-9);
    }

    // The Gaussian's values are those of Balasubramanian et al. (2015); the others come from their implementation.
    [Theory]
    [InlineData("gaussian_100Hz.csv", 100, -1.41403, -5.81636)]
    [InlineData("upperarm_2s_60Hz.csv", 60, -3.15972, -12.93450)]
    [InlineData("upperarm_5s_60Hz.csv", 60, -3.49992, -15.58573)]
    public void Smoothness_HasThePublishedValues(string file, double rateHz, double sparc, double logJerk)
    {
        var speed = new Results(SharedData.PathOf("data/sparc-smoothness")).Columns(file)["speed"];

        Assert.Equal([sparc, logJerk], [Smoothness.Sparc(speed, rateHz), Smoothness.LogDimensionlessJerk(speed, rateHz)],
            (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public Task Range_OfAnAngleThatWrapsRound_IsItsTrueTravel() => Gen.Select(Gen.Double[-180, 180], Gen.Double[20, 300], Gen.Int[30, 240])
        .SampleAsync(async (start, travel, rateHz) =>
        {
            var output = await MeasureAsync(
                null, "reach", rateHz, 4, [], ("elbow_flexion", timeS => Math.IEEERemainder(start + (travel * Rise(timeS, 1, 2)), 360)));

            Assert.Equal(travel, Value(output, "range_of_motion", "elbow_flexion"), 0.05);
        }, seed: "0000000000001", iter: 20, threads: 1);

    [Fact]
    public async Task Rozevink_Pull_IsCroppedAtFivePercentOfPeakSpeed()
    {
        var output = await MeasureAsync("rozevink", "pull", 60, 4, [],
            ("elbow_flexion", timeS => 60 * Rise(timeS, 1, 2)), ("shoulder_abduction", timeS => 10 - (60 * Rise(timeS, 1, 2))));

        // A minimum-jerk speed is 16 x²(1 - x)² of its peak, which is 5% at x = 0.0594.
        Assert.Equal(2 * (1 - (2 * 0.0594)), Value(output, "duration", "movement"), 2 / 60.0);
        Assert.Equal(60 * (1 - (2 * MovementScript.MinimumJerk(0.0594))), Value(output, "range_of_motion", "elbow_flexion"), 0.1);
        Assert.Equal([100, 0], [Value(output, "phase_share", "anti_phase"), Value(output, "phase_transitions", "coupling")]);
    }

    [Theory]
    [InlineData("zero-ends", -80)]
    [InlineData("keep-start", -60)]
    [InlineData("off", -56)]
    public async Task Peak_OfADriftingAngle_FollowsTheDetrending(string detrend, double expected)
    {
        var output = await MeasureAsync(null, "reach", 100, 4, [$"kinematics.detrend={detrend}"],
            ("forearm_pronation", timeS => 20 + (2 * timeS) - (80 * Math.Pow(double.SinPi(timeS / 4), 2))));

        Assert.Equal([expected, -expected, 2], Array.ConvertAll(["peak_angle_signed", "peak_angle", "peak_angle_time"],
            measure => Value(output, measure, "forearm_pronation")),
            (a, b) => Math.Abs(a - b) < 0.05);
    }

    [Theory]
    [InlineData(90, 5, 1.0, 2)]
    [InlineData(60, 5, 1.0, 1)]
    [InlineData(90, 40, 2.0, 1)]
    [InlineData(90, 40, 1.0, 0)]
    [InlineData(4, 0, 1.0, 0)]
    public async Task FuglMeyerItem_IsScoredByTheTargetAndByWhenTheElbowJoinsIn(
        double flexionDeg, double elbowDeg, double elbowStartS, double score)
    {
        var output = await MeasureAsync("bhagubai-fma", "shoulder-flexion", 100, 30, [], ("shoulder_abduction", _ => 0),
            ("shoulder_flexion", timeS => flexionDeg * (Rise(timeS, 1, 2) - Rise(timeS, 27, 2))),
            ("elbow_flexion", timeS => elbowDeg * Rise(timeS, elbowStartS, 1)));

        Assert.Equal(score, Value(output, "suggested_score", "movement"));
        if (flexionDeg > 5)
        {
            Assert.Equal([flexionDeg, flexionDeg - 90], [Value(output, "hold_angle", "shoulder_flexion"),
                Value(output, "target_error", "shoulder_flexion")], (a, b) => Math.Abs(a - b) < 0.2);
        }
        else
        {
            Assert.Contains("event_not_found", output.Outcomes.First(outcome => outcome.Key.Measure == "hold_angle").Flags);
        }
    }

    [Fact]
    public async Task Wrist_IsReadBothWaysWithinTheHold_AndSetAgainstItsTarget()
    {
        // The swing before the arm is up does not count.
        double Swing(double timeS, double startS) => Math.Pow(double.SinPi(Math.Clamp(timeS - startS, 0, 1)), 2);
        var output = await MeasureAsync("getrouw", "wrist", 100, 8, [],
            ("shoulder_flexion", timeS => 30 * (Rise(timeS, 1, 1) - Rise(timeS, 6, 1))),
            ("wrist_flexion", timeS => (80 * Swing(timeS, 0)) + (50 * Swing(timeS, 3)) - (35 * Swing(timeS, 4))));

        string[] measures = ["peak_flexion", "peak_extension", "peak_flexion_error", "peak_extension_error"];
        Assert.Equal([50, 35, 0, -10], measures.Select(measure => Math.Round(Value(output, measure, "wrist_flexion"), 1)));
    }

    [Fact]
    public async Task MarkedHolds_WinOverDetection_AndTrialsWithOtherLabelsHaveTheirOwnMean()
    {
        var bench = new StepBench();
        await bench.AddSignalAsync(SignalKind.Angle, "elbow_flexion", "deg", 100, [.. Enumerable.Range(0, 1000).Select(at => at / 10.0)]);
        bench.Trials.Add(new Trial { Task = "lift", Repetition = 1, StartS = 1, EndS = 4, Labels = { ["load"] = "light" } });
        bench.Trials.Add(new Trial { Task = "lift", Repetition = 1, StartS = 5, EndS = 8, Labels = { ["load"] = "heavy" } });
        bench.Trials[1].MarksS.Add(new Dictionary<string, double> { ["hold_start"] = 6, ["hold_end"] = 7 });
        await bench.RunAsync(new AnglesStep());
        bench.Recording.Signals.Clear();

        var output = await bench.RunAsync(
            new MeasuresStep(), "kinematics.tasks.lift={main_angle: elbow_flexion, events: hold}", "kinematics.mean_curves.enabled=true");

        IEnumerable<(string, double)> Values(string measure) => output.Outcomes.Where(outcome => outcome.Key.Measure == measure)
            .Select(outcome => (outcome.Key.Labels["load"], Math.Round(2 * outcome.Value) / 2));
        Assert.Equal([("light", 38.5), ("heavy", 65)], Values("hold_angle"));
        Assert.Equal([("light", 40), ("heavy", 80)], Values("max_angle"));
    }

    [Theory]
    [InlineData("force")]
    [InlineData("angles")]
    [InlineData("marks")]
    [InlineData("dead gauge")]
    public async Task Block_IsReadAtTheGraspAndThePlacing(string evidence)
    {
        var rest = Posture.Of((Dof.Elbow, 80), (Dof.Pronation, 80));
        var (grasp, script) = (rest.With((Dof.Fingers, 60)), Visit.CalibratedAsBhagubai().To(rest, 1));
        var (placed, startS) = (grasp.With((Dof.ArmForward, 60), (Dof.Elbow, 25), (Dof.TrunkFlexion, 12), (Dof.GripN, 5)), script.NowS);
        script.Event("target-1", () => script.Wait(0.5).To(grasp, 0.6).To(grasp.With((Dof.GripN, 5)), 0.3).To(placed, 1.2).To(
            placed.With((Dof.GripN, 0)), 0.3).To(rest, 1.2).Wait(0.4));
        var visit = new Visit("bhagubai-blocks", script,
            new SensorSuit("right", [.. SensorSuit.ArmSegments, "index"], 100, 100, 1) { HasForce = evidence != "angles" });
        visit.Trials[^1].MarksS.Add(
            evidence == "marks" ? new Dictionary<string, double> { ["grasp"] = startS + 0.2, ["placing"] = startS + 2 } : []);
        if (evidence == "dead gauge")
        {
            visit.Change(SignalKind.Force, "thumb", (_, _) => 0);
        }

        var analysis = await visit.AnalyseAsync();

        var rule = evidence switch { "marks" => "mark", "force" => "force", _ => "angles" };
        var moments = analysis.Measured.Tables.Single(table => table.Name == "moments").Rows;
        Assert.Equal([("grasp", rule), ("placing", rule)], moments.Select(row => (row.Cells[3].Text, row.Cells[5].Text)));
        Assert.Equal(evidence == "dead gauge", analysis.Outcome("target-1", "angle_at_grasp", "elbow_flexion").Flags is ["grip_not_found"]);
        double At(string measure, string target) => analysis.Outcome("target-1", measure, target).Value;
        Assert.Equal(rule switch { "force" => 60, "angles" => 54.5, _ => 0 }, At("angle_at_grasp", "index_flexion"), 1.5);
        Assert.Equal(evidence == "marks" ? 52.5 : 25, At("angle_at_placing", "elbow_flexion"), 1.5);
        Assert.Equal([12, 0, 0], [At("trunk_compensation", "frontal"), At("trunk_compensation", "lateral"),
            At("trunk_compensation", "rotational")], (a, b) => Math.Abs(a - b) < 0.5);
    }

    [Fact]
    public async Task HandPath_OfAStraightArmRaisedAndLowered_IsTwoQuarterCircles()
    {
        var script = Visit.CalibratedAsBhagubai();
        script.Event("reach", () => script.Wait(0.2).To(Posture.Of((Dof.ArmForward, 90)), 2).To(new Posture(), 2).Wait(0.2));

        var analysis = await new Visit("bhagubai-fma", script, new SensorSuit("left", SensorSuit.ArmSegments, 100, 100, 1)).AnalyseAsync();

        Assert.Equal(Math.PI * 0.64, analysis.Outcome("reach", "hand_path_length", "hand").Value, 0.01);
        Assert.Equal(1.875 * Math.PI / 2 * 0.64 / 2, analysis.Outcome("reach", "hand_peak_speed", "hand").Value, 0.01);
    }

    [Theory]
    [InlineData(Side.Left)]
    [InlineData(Side.Right)]
    public async Task Markers_OfAMinimumJerkAbduction_GiveUrrasIndices(Side side)
    {
        // The laboratory has X backward, Y up and Z to the left. The moving shoulder rises by 4 cm over a width of 40.
        var (bench, left) =
            (new StepBench { Recording = { Side = side, Protocol = Protocols.BuiltIn("urra") } }, side == Side.Left ? 1 : -1);
        async Task AddAsync(string name, double shrug, double outwardM, double armM)
        {
            var shares = Enumerable.Range(0, 560).Select(at => Rise(at / 140.0, 1, 2)).ToArray();
            await bench.AddSignalAsync(SignalKind.Marker, name, "m", 140, new double[560],
                [.. shares.Select(share => (shrug * share) - (armM * double.CosPi(share / 2)))],
                [.. shares.Select(share => left * (outwardM + (armM * double.SinPi(share / 2))))]);
        }

        await AddAsync(side == Side.Left ? "acromion_right" : "acromion_left", 0, -0.2, 0);
        await AddAsync(side == Side.Left ? "acromion_left" : "acromion_right", 0.04, 0.2, 0);
        await AddAsync("elbow", 0.04, 0.2, 0.3);
        bench.Trials.Add(new Trial { Task = "shoulder-abduction", Repetition = 1, StartS = 1, EndS = 3 });
        await bench.RunAsync(new AnglesStep());
        bench.Recording.Signals.Clear();

        var output = await bench.RunAsync(new MeasuresStep());

        double Index(string measure) => Value(output, measure, "shoulder_abduction");
        Assert.Equal([2, 90, 1.875 * 45, 45, 1, 1],
            [Value(output, "mean_duration", "movement"), Index("max_angle"), Index("peak_velocity_per_s"), Index("mean_velocity_per_s"),
            Index("velocity_peaks"), Index("acceleration_peaks")], (a, b) => Math.Abs(a - b) < 0.5);
        Assert.Equal(10 / Math.Sqrt(3) * 90 / (99 * 99), Index("peak_acceleration"), 0.001);
        Assert.Equal(double.RadiansToDegrees(Math.Atan(0.1)), Value(output, "max_compensation", "compensation"), 0.01);
    }

    [Theory]
    [InlineData("elbow-flexion", true)]
    [InlineData("elbow-extension", false)]
    public async Task Stroke_AgainstItsTasksDirection_IsFlagged(string task, bool isWrong)
    {
        var output = await MeasureAsync("urra", task, 100, 2, [], ("elbow_flexion", timeS => 90 - (90 * Rise(timeS, 0, 2))));

        Assert.Equal(isWrong, output.Warnings.Any(warning => warning.Contains("goes the wrong way")));
        Assert.All(output.Outcomes, outcome => Assert.Equal(isWrong, outcome.Flags.Contains("wrong_direction")));
    }

    [Fact]
    public void Cycles_ByFourier_RingAtTheEndsOfARiseButKeepAPeriodicCurve()
    {
        var rise = Enumerable.Range(0, 211).Select(at => 90 * MovementScript.MinimumJerk(at / 210.0)).ToArray();

        Assert.Equal(0, Cycles.Resample(rise, CycleResampling.Spline)[0], 1e-9);
        Assert.InRange(Cycles.Resample(rise, CycleResampling.Fourier)[0], 10, 45);
        Assert.Equal(1, Cycles.Resample([.. rise.Select((_, at) => double.SinPi(2.0 * at / 211))], CycleResampling.Fourier)[25], 1e-9);
        Assert.Equal([3, 2], [Cycles.CountPeaks([0, 10, 9.8, 9.9, 2, 5, 5, 0], 0), Cycles.CountPeaks([0, 10, 9.8, 9.9, 2, 5, 5, 0], 0.05)]);
    }

    [Fact]
    public void CurveSimilarity_OfCrossingRamps_HasItsClosedForms()
    {
        var rising = Enumerable.Range(0, 100).Select(at => 40.0 * at / 99).ToArray();

        var (area, correlation, hausdorff) = CurveSimilarity.Of(rising, [.. rising.Reverse()]);

        Assert.Equal(0.5, area, 1e-12);
        Assert.Equal(2 * (Math.Sqrt(2) - 1), correlation, 0.005);
        Assert.Equal(Math.Sqrt(0.5), hausdorff, 1e-4);
        Assert.Equal(0, CurveSimilarity.Of(rising, rising).Hausdorff);
    }

    private static double Rise(double timeS, double startS, double durationS) => MovementScript.MinimumJerk((timeS - startS) / durationS);

    private static double Value(StepOutput output, string measure, string target) =>
        output.Outcomes.Single(outcome => outcome.Key.Measure == measure && outcome.Key.Target == target) is { HasValue: true } found
            ? found.Value
            : double.NaN;

    private static async Task<StepOutput> MeasureAsync(
        string protocol, string task, double rateHz, double durationS, string[] settings,
        params (string Name, Func<double, double> At)[] angles)
    {
        var bench = new StepBench { Recording = { Protocol = protocol is null ? null : Protocols.BuiltIn(protocol) } };
        foreach (var (name, at) in angles)
        {
            await bench.AddSignalAsync(SignalKind.Angle, name, "deg", rateHz,
                [.. Enumerable.Range(0, 1 + (int)(durationS * rateHz)).Select(index => at(index / rateHz))]);
        }

        bench.Trials.Add(new Trial { Task = task, Repetition = 1, EndS = durationS, Origin = TrialOrigin.WholeRecording });
        await bench.RunAsync(new AnglesStep(), settings);
        bench.Recording.Signals.Clear();
        return await bench.RunAsync(new MeasuresStep(), settings);
    }
}
