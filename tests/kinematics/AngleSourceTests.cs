using Biomech.Contracts.V1;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Evidence;
using Biomech.Kinematics.Tests.RealArms;
using Biomech.Simulation.Movement;
using Quaternion = System.Numerics.Quaternion;
using Vector3 = System.Numerics.Vector3;

namespace Biomech.Kinematics.Tests;

/// <summary>Ready-made angles, body models and planar markers, built from closed forms.</summary>
public class AngleSourceTests
{
    private static readonly double[] Rise = [.. Enumerable.Range(0, 201)
        .Select(step => MovementScript.MinimumJerk(step / 200.0))];

    [Theory]
    [InlineData(358, -2)]
    [InlineData(-355, 5)]
    [InlineData(10, 10)]
    public void ReadyMadeAngle_IsAnchoredToItsJointsRange(double restDeg, double expectedDeg)
    {
        var given = Array.ConvertAll(Rise, share =>
            restDeg > 0 ? (restDeg + (110 * share)) % 360 : restDeg + (110 * share));

        var analysis = Analyse(Side.Left, [PublicArms.Loaded(SignalKind.Angle, "elbow_flexion", 100, 0, given)]);

        Assert.Equal(expectedDeg + 110, analysis.Series.Angles["elbow_flexion"][^1], 1e-9);
        Assert.Equal("", analysis.Warnings());
    }

    [Theory]
    [InlineData("elbow_flexion", 110 * 180 / Math.PI, "degrees that were declared as rad")]
    [InlineData("elbow_flexion", -110, "Check its unit, its sign")]
    [InlineData("wrist_flexion", 150, "wrist_flexion is 150° at 2 s")]
    public void ReadyMadeAngle_ThatNoArmCanMake_IsFlaggedWithItsLikelyCause(
        string angle, double peakDeg, string message)
    {
        var analysis = Analyse(Side.Left,
            [PublicArms.Loaded(SignalKind.Angle, angle, 100, 0, Array.ConvertAll(Rise, share => peakDeg * share))]);

        Assert.Contains(message, analysis.Warnings());
        Assert.Contains(analysis.Log.Details.Doubts, doubt => doubt.Flag == "implausible_angle");
    }

    [Theory]
    [InlineData(Side.Left)]
    [InlineData(Side.Right)]
    public void BodyModel_GivesTheAnglesAgainstTheTrunkWithNoPose(Side side)
    {
        // From the T-pose the arm is lowered, then raised forward; the person faces along y and leans forward.
        var outward = side == Side.Left ? 1 : -1;
        Quaternion Trunk(double share) => About(Vector3.UnitZ, 90) * About(Vector3.UnitY, 15 * share);
        Quaternion Upper(double share) =>
            Trunk(share) * About(Vector3.UnitY, -70 * share) * About(Vector3.UnitX, -90 * outward);
        Quaternion Fore(double share) =>
            Upper(share) * About(Vector3.UnitZ, -40 * outward) * About(Vector3.UnitY, 30 * share);

        var analysis =
            Analyse(side, [Segment("sternum", Trunk), Segment("upper_arm", Upper), Segment("forearm", Fore)]);

        (string Angle, double Deg)[] expected =
            [("trunk_flexion", 15), ("trunk_rotation", 0), ("shoulder_flexion", 70),
                ("shoulder_abduction", 0), ("elbow_flexion", 40), ("forearm_pronation", 30)];
        Assert.All(expected, angle => Assert.Equal(angle.Deg, analysis.Series.Angles[angle.Angle][^1], 0.01));
        Assert.Equal((0.3 * double.SinPi(70 / 180.0)) + (0.34 * double.SinPi(110 / 180.0)),
            analysis.Series.Positions["hand_forward"][^1], 1e-4);
    }

    [Theory]
    [InlineData(0, "auto", 140, "")]
    [InlineData(0, "sagittal", 90, "gimbal_lock")]
    [InlineData(90, "auto", 0, "")]
    public void ShoulderForm_SuitsTheMovementUnlessOneIsAskedFor(
        double planeDeg, string form, double abductionDeg, string flag)
    {
        Quaternion Upper(double share) => About(Vector3.UnitZ, -planeDeg) * About(Vector3.UnitX, (140 * share) - 90);

        var analysis = Analyse(Side.Left,
            [Segment("sternum", _ => Quaternion.Identity), Segment("upper_arm", Upper)], $"shoulder_form={form}");

        Assert.Equal(abductionDeg, analysis.Series.Angles["shoulder_abduction"].Max(), 0.7);
        Assert.Equal(flag, string.Concat(analysis.Log.Details.Doubts.Where(doubt => doubt.Angle == "shoulder_abduction")
            .Select(doubt => doubt.Flag)));
    }

    [Theory]
    [InlineData(35, Side.Right)]
    [InlineData(-120, Side.Right)]
    [InlineData(0, Side.Left)]
    public void PlanarMarkers_FollowATurnedChairAndRefuseTheOtherArm(double turnDeg, Side side)
    {
        Vector3 Down(double flexionDeg, float lengthM) =>
            Vector3.Transform(-lengthM * Vector3.UnitZ, About(Vector3.UnitY, -flexionDeg));
        var shoulder = new Vector3(0, -0.18f, 1.4f);
        LoadedSignal Marker(string name, Func<double, Vector3> at) => PublicArms.Loaded(SignalKind.Marker, name, 100, 0,
            [.. Enumerable.Range(0, 3).Select(axis => Array.ConvertAll(Rise, share =>
                (double)Vector3.Transform(at(share), About(Vector3.UnitZ, turnDeg))[axis]))]);

        var analysis = Analyse(side,
        [
            Marker("acromion_right", _ => shoulder), Marker("acromion_left", _ => shoulder with { Y = 0.18f }),
            Marker("elbow", share => shoulder + Down(70 * share, 0.3f)),
            Marker("wrist_radial", share => shoulder + Down(70 * share, 0.3f) + Down(110 * share, 0.26f)),
        ]);

        double[] expected = side == Side.Right ? [70, 0, 40] : [double.NaN, double.NaN, double.NaN];
        var found = new[] { "shoulder_flexion", "shoulder_abduction", "elbow_flexion" }.Select(angle =>
            analysis.Series.Angles[angle][^1]);
        Assert.Equal(expected, found, (a, b) => a.Equals(b) || Math.Abs(a - b) < 0.01);
        Assert.Equal(side == Side.Left, analysis.Warnings().Contains("elbow hangs from acromion_right"));
    }

    [Fact]
    public void SignalsThatStartAndEndALittleApart_AreTakenOverTheTimeThatTheyShare()
    {
        var analysis = Analyse(Side.Left,
            [PublicArms.Loaded(SignalKind.Angle, "elbow_flexion", 100, 0, Rise),
                PublicArms.Loaded(SignalKind.Angle, "wrist_flexion", 100, 0.06, Rise)]);

        Assert.Equal((0.06, 195), (analysis.Series.Grid.StartS, analysis.Series.Grid.Length));
        Assert.All(analysis.Series.Angles.Values.SelectMany(degrees => degrees), degrees =>
            Assert.True(double.IsFinite(degrees)));
    }

    private static Quaternion About(Vector3 axis, double degrees) =>
        Quaternion.CreateFromAxisAngle(axis, (float)double.DegreesToRadians(degrees));

    private static LoadedSignal Segment(string name, Func<double, Quaternion> at)
    {
        var signal = PublicArms.Loaded(SignalKind.Orientation, name, 100, 0,
            [.. new[] { 3, 0, 1, 2 }.Select(part => Array.ConvertAll(Rise, share => (double)at(share)[part]))]);
        signal.Description.IsTPoseSegment = true;
        return signal;
    }

    private static AngleAnalysis Analyse(Side side, LoadedSignal[] signals, params string[] settings) =>
        new(new MovementRecording(signals, [PublicArms.Trial("task", 0, 3)], side, PublicArms.Settings(settings)),
            [], ArmNorms.Adults);
}
