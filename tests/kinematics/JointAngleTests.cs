using Biomech.Contracts.V1;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Measures;
using Biomech.Simulation.Movement;
using CsCheck;

namespace Biomech.Kinematics.Tests;

/// <summary>Postures are built in the simulator's own axes and matrices, and read back as angles.</summary>
public class JointAngleTests
{
    private const string Seed = "0000000000001";

    private static readonly double[] NearThePoles = [0, 1e-7, 9.5, 10.5, 169.5, 170.5, 180 - 1e-7, 180];

    [Fact]
    public void AnyPosture_OnEitherSideFacingAnyWay_IsReadBack() =>
        Gen.Select(Gen.Double[-79, 79].Array[6], Gen.Double[-85, 265].Array[2],
            Gen.Double[-179, 179].Array[4], Gen.Bool, Gen.Bool)
            .Sample((within, raised, around, isRight, isFrontal) =>
        {
            var posture =
                Posture.Of((Dof.TrunkFlexion, within[0]), (Dof.TrunkLateral, within[1]), (Dof.Elbow, within[2] + 70),
                (Dof.WristRadial, within[3]),
                (Dof.WristFlexion, within[4]), (isFrontal ? Dof.ArmSideways : Dof.ArmForward, raised[0]),
                    (isFrontal ? Dof.ArmForward : Dof.ArmOutward, within[5]),
                (Dof.Fingers, raised[1]), (Dof.ArmInternal, around[0]),
                    (Dof.Pronation, around[1]), (Dof.Thumb, around[2]));
            var body = Body(posture, isRight, facingDeg: around[3]);

            var (trunk, form) = (body[0], isFrontal ? ShoulderForm.Frontal : ShoulderForm.Sagittal);
            var (shoulder, elbow, wrist) =
                (body[0].Inverse * body[2], body[2].Inverse * body[3], body[3].Inverse * body[4]);
            var arm = JointAngles.ArmOf(shoulder);

            Near([within[0], within[1]], [JointAngles.TrunkFlexion(trunk), JointAngles.TrunkLateralFlexion(trunk)]);
            Near([isFrontal ? within[5] : raised[0], isFrontal ? raised[0] : within[5], -around[0]],
                [JointAngles.ShoulderFlexion(arm, form), JointAngles.ShoulderAbduction(arm, form),
                    JointAngles.ShoulderRotation(shoulder, form)]);
            Near([within[2] + 70, 0, around[1]],
                [JointAngles.ElbowFlexion(elbow), JointAngles.CarryingAngle(elbow), JointAngles.Pronation(elbow)]);
            Near([within[4], within[3], 0],
                [JointAngles.WristFlexion(wrist), JointAngles.RadialDeviation(wrist), JointAngles.WristTwist(wrist)]);
            Near([raised[1], around[2]],
                [JointAngles.FingerFlexion(body[4].Inverse * body[6]),
                    JointAngles.ThumbFlexion(body[4].Inverse * body[5])]);
            Assert.Equal(1, Math.Abs(JointAngles.TrunkOf(within[0], within[1], JointAngles.TrunkRotation(trunk))
                .Dot(body[0])), 1e-9);
        }, seed: Seed, iter: 300, threads: 1);

    [Fact]
    public void IsbShoulder_AtAndBesideBothPoles_KeepsElevationAndBlanksTheRest() =>
        Gen.Select(Gen.Double[-179, 179], Gen.OneOf(Gen.Int[0, 7].Select(at => NearThePoles[at]), Gen.Double[11, 169]),
            Gen.Double[-179, 179])
            .Sample((plane, elevation, axial) =>
            {
                // Wu et al. (2005) define the sequence for a right arm, whose elevation is a negative turn about X.
                var joint = AsLeft(
                    Rotation.AboutY(plane) * Rotation.AboutX(-elevation) * Rotation.AboutY(axial), isRight: true);

                Assert.Equal(elevation, JointAngles.ShoulderElevation(JointAngles.ArmOf(joint)), 1e-5);
                Near(elevation is < 10 or > 170 ? [double.NaN, double.NaN] : [plane, axial],
                    [JointAngles.PlaneOfElevation(joint), JointAngles.AxialRotation(joint)]);
            }, seed: Seed, iter: 300, threads: 1);

    [Theory]
    [InlineData(ShoulderForm.Sagittal, 100, 20)]
    [InlineData(ShoulderForm.Projected, 100, 115.5)]
    [InlineData(ShoulderForm.Frontal, 67.7, 115.5)]
    [InlineData(ShoulderForm.OutOfPlane, 67.7, 20)]
    public void ShoulderForms_GiveTheWorkedValues(ShoulderForm form, double flexion, double abduction)
    {
        var arm = new Vec3(0.9254, 0.3420, 0.1632);

        Near([flexion, abduction],
            [JointAngles.ShoulderFlexion(arm, form), JointAngles.ShoulderAbduction(arm, form)], 0.05);
    }

    [Fact]
    public void CardanAsPrinted_FoldsFlexionBackAtNinetyDegrees()
    {
        double Flexion(double elbow) =>
            Body(Posture.Of((Dof.Elbow, elbow)), false, 0) is var body
                ? -JointAngles.CardanAsPrinted(body[2].Inverse * body[3]).Y
                : 0;

        Near([60, 55], [Flexion(60), Flexion(125)]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TrunkCompensation_IsPositiveForwardAndTowardsTheArm(bool isRight)
    {
        double[] Moved(Dof dof) =>
            TrunkCompensation.Of(Body(new Posture(), isRight, 70)[0],
                Body(Posture.Of((dof, 12)), isRight, 70)[0]) is var (a, b, c)
                ? [a, b, c]
                : [];

        Near([12, 0, 0, 0, 12, 0, 0, 0, 12],
            [.. Moved(Dof.TrunkFlexion), .. Moved(Dof.TrunkLateral), .. Moved(Dof.TrunkRotation)]);
    }

    private static void Near(double[] expected, double[] found, double tolerance = 1e-6) =>
        Assert.Equal(expected, found, (a, b) => a.Equals(b) || Math.Abs(a - b) < tolerance);

    private static Quat[] Body(Posture posture, bool isRight, double facingDeg) =>
        [.. posture.Segments(isRight ? 1 : -1, Rotation.AboutY(facingDeg))
            .Select(segment => AsLeft(segment.Rotation, isRight))];

    private static Quat AsLeft(Rotation rotation, bool isRight)
    {
        static Vec3 Ours(Point isb) => new(isb.X, -isb.Z, isb.Y);

        var orientation = Quat.FromAxes(Ours(rotation.X), -Ours(rotation.Z), Ours(rotation.Y));
        return isRight ? orientation.Mirrored : orientation;
    }
}
