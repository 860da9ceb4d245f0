using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Simulation.Movement;

namespace Biomech.Kinematics.Tests;

/// <summary>Arms as a clinic records them, with the calibration in other recordings than the trials, against simulated truth.</summary>
public sealed class RealisticArmTests
{
    // The best practical calibrations reach 5 to 8° on people, offsets included (McInnes et al. 2025).
    private const double PublishedErrorDeg = 8;

    private const string Relaxed = "kinematics.calibration.posture=relaxed";

    private static readonly int[] Seeds = [1, 2, 3, 4];

    private static readonly string[] Angles =
        ["shoulder_elevation", "shoulder_flexion", "shoulder_abduction", "elbow_flexion", "forearm_pronation", "wrist_flexion"];

    // The forms in which the truth is written.
    private static readonly string[] Forms =
        ["kinematics.shoulder_form=sagittal", "kinematics.shoulder_forms={flexor-synergy: frontal, shoulder-abduction: frontal}"];

    private static readonly string[] FaultFlags =
        [KinematicsFlags.WrongSide.Name, KinematicsFlags.SensorsExchanged.Name, KinematicsFlags.ReversedAccelerometer.Name];

    [Fact]
    public async Task RelaxedPose_WithoutMagnetometers_IsAsGoodAsPublished() =>
        Assert.InRange(await MeanErrorAsync(seed => AnalyseAsync(Arm(seed, RestingPostures.Relaxed), Relaxed)), 0, PublishedErrorDeg);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(20, 8)]
    public async Task RelaxedPose_InAnEvenOrUnevenField_IsAsGoodAsPublished(double steelUt, double hardIronSdUt)
    {
        var errorDeg = await MeanErrorAsync(seed =>
        {
            var arm = Arm(seed, RestingPostures.Relaxed);
            arm.Suit = arm.Suit with { Magnetometers = new Magnetometers(seed) { SteelUt = steelUt, HardIronSdUt = hardIronSdUt } };
            return AnalyseAsync(arm, Relaxed);
        });

        Assert.InRange(errorDeg, 0, PublishedErrorDeg);
    }

    [Fact]
    public async Task SpasticPose_WithItsMeasuredAngles_IsAsGoodAsPublished()
    {
        var errorDeg = await MeanErrorAsync(seed =>
        {
            var arm = Arm(seed, RestingPostures.Spastic);
            var measured = $"elbow_flexion: {arm.Rest[Dof.Elbow]:0}, forearm_pronation: {arm.Rest[Dof.Pronation]:0}, " +
                $"wrist_flexion: {arm.Rest[Dof.WristFlexion]:0}";
            return AnalyseAsync(arm, Relaxed, $"kinematics.calibration.pose_deg={{{measured}}}");
        });

        Assert.InRange(errorDeg, 0, PublishedErrorDeg);
    }

    [Fact]
    public async Task SeatedPose_IsAsGoodAsPublished()
    {
        var errorDeg = await MeanErrorAsync(
            seed => AnalyseAsync(Arm(seed, RestingPostures.Seated), "kinematics.calibration.posture=seated"));

        Assert.InRange(errorDeg, 0, PublishedErrorDeg);
    }

    [Fact]
    public async Task NoPose_GivesElevationElbowAndWristNearlyAsGoodAsPublished()
    {
        var errorDeg = await MeanErrorAsync(
            seed => Arm(seed, RestingPostures.Relaxed).Trials(Visit.Tasks).AnalyseAsync("kinematics.calibration.opening_pose=false"),
            angles: ["shoulder_elevation", "elbow_flexion", "forearm_pronation", "wrist_flexion"]);

        Assert.InRange(errorDeg, 0, PublishedErrorDeg + 1);
    }

    [Theory]
    [InlineData("bhagubai-fma", 1)]
    [InlineData("getrouw", 2)]
    public async Task Items_EachInARecordingOfItsOwn_CalibrateRigidSensorsAtAnyMounting(string protocol, int seed)
    {
        var arm = new ClinicArm(seed, _ => new Posture()) { Protocol = protocol };
        arm.Suit = arm.Suit with { Mountings = SensorMountings.Any(new Random(seed)) };
        int[] bhagubaisForArm = [1, 2, 5, 6, 7, 8, 9, 10];
        var items = protocol == "getrouw"
            ? CalibrationScripts.GetrouwsEight.Select(item => arm.Record(script =>
                CalibrationScripts.Getrouw(script, [item], arm.Suit.Side == "right", holdS: 1.5, times: 2, slipDeg: () => 0)))
            : bhagubaisForArm.Select(item => arm.Record(script => CalibrationScripts.Bhagubai(script, [item], holdS: 1.5)));

        var analysis = await arm.Trials(Visit.Tasks, items).AnalyseAsync();

        // The shoulder's heading is found anew in the trials, from little trunk movement.
        static double LimitDeg(string angle) => angle is "shoulder_flexion" or "shoulder_abduction" ? 3 : 1;
        Assert.All(Angles, angle => Assert.InRange(analysis.RmsError(angle), 0, LimitDeg(angle)));
        Assert.Empty(analysis.Found.Warnings);
    }

    [Fact]
    public Task WrongSide_IsNamed() => AssertNamedAsync(
        KinematicsFlags.WrongSide, "move like a left arm", visit => visit.Side = Side.Right);

    [Theory]
    [InlineData("sternum", "upper_arm")]
    [InlineData("upper_arm", "forearm")]
    [InlineData("forearm", "hand")]
    public Task ExchangedSensors_AreNamed(string first, string second) => AssertNamedAsync(
        KinematicsFlags.SensorsExchanged,
        $"{first} and {second}",
        visit =>
        {
            foreach (var kind in new[] { SignalKind.Gyr, SignalKind.Acc })
            {
                var signals = visit.Signals;
                (signals[(kind, first)], signals[(kind, second)]) = (signals[(kind, second)], signals[(kind, first)]);
            }
        });

    [Fact]
    public Task ReversedAccelerometer_IsNamed() => AssertNamedAsync(
        KinematicsFlags.ReversedAccelerometer, "of forearm", visit => visit.Change(SignalKind.Acc, "forearm", (_, value) => -value));

    private static ClinicArm Arm(int seed, Func<Habits, Posture> rest)
    {
        var arm = new ClinicArm(seed, rest);
        arm.Suit = arm.Suit with { HasSkinMovement = true, CarryingAngleDeg = 10 };
        return arm;
    }

    private static Task<Analysis> AnalyseAsync(ClinicArm arm, params string[] settings) =>
        arm.Trials(Visit.Tasks, arm.Pose()).AnalyseAsync([.. Forms, .. settings]);

    private static IEnumerable<string> FaultsIn(Analysis analysis) =>
        analysis.Measured.Outcomes.SelectMany(outcome => outcome.Flags).Intersect(FaultFlags);

    /// <summary>The RMS error, averaged over angles and people, none of whom may be blamed for a fault.</summary>
    private static async Task<double> MeanErrorAsync(Func<int, Task<Analysis>> analyse, string[] angles = null)
    {
        var errorsDeg = new List<double>();
        foreach (var seed in Seeds)
        {
            var analysis = await analyse(seed);
            Assert.Empty(FaultsIn(analysis));
            errorsDeg.AddRange((angles ?? Angles).Select(angle => analysis.RmsError(angle)));
        }

        TestContext.Current.TestOutputHelper.WriteLine($"Mean RMS error: {errorsDeg.Average():0.0}°");
        return errorsDeg.Average();
    }

    /// <summary>Spoils a left arm's pose and trials alike.</summary>
    private static async Task AssertNamedAsync(Flag fault, string words, Action<Visit> spoil)
    {
        var arm = Arm(seed: 1, RestingPostures.Relaxed);
        var trials = arm.Trials(Visit.Tasks, arm.Pose());
        spoil(trials);
        trials.Calibrations.ForEach(spoil);

        var analysis = await trials.AnalyseAsync(Relaxed);

        Assert.Equal([fault.Name], FaultsIn(analysis));
        Assert.Contains(words, analysis.Warnings);
    }
}
