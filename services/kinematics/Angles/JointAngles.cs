using Biomech.Contracts.V1;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Angles;

/// <summary>
/// Clinical angles in degrees from the rotation of a distal segment in its proximal one, for a left arm. Mirror a right arm's first.
/// Each is positive in the direction that it is named for.
/// </summary>
internal static class JointAngles
{
    /// <summary>An angle is ill-defined once the vector that it is read from lies within 10° of its axis.</summary>
    public const double LeastLever = 0.17;

    /// <summary>Rotation is external. Flexion and abduction lie in (-90, 270] where they cover the full circle.</summary>
    public static (double Flexion, double Abduction, double Rotation) Shoulder(Quat joint, ShoulderForm form)
    {
        var (flexion, abduction) = ArmDirection(-joint.ZAxis, form);
        return (flexion, abduction, form switch
        {
            ShoulderForm.Sagittal => Atan2(joint.XAxis.Y, joint.YAxis.Y),
            ShoulderForm.Frontal => Atan2(-joint.YAxis.X, joint.XAxis.X),
            _ => double.RadiansToDegrees(joint.Twist),
        });
    }

    /// <param name="arm">The unit vector from shoulder to elbow: x forward, y outward, z up.</param>
    public static (double Flexion, double Abduction) ArmDirection(Vec3 arm, ShoulderForm form) => (
        form is ShoulderForm.Sagittal or ShoulderForm.Projected ? Raised(arm.X, -arm.Z) : Asin(arm.X),
        form is ShoulderForm.Frontal or ShoulderForm.Projected ? Raised(arm.Y, -arm.Z) : Asin(arm.Y));

    /// <summary>
    /// The y-x-y angles of Wu et al. (2005), with elevation positive. The plane is 0 sideways and 90 forward; axial rotation is internal.
    /// Those two are missing with the arm hanging or overhead, where only their sum or difference is defined.
    /// </summary>
    public static (double Plane, double Elevation, double AxialRotation) ShoulderIsb(Quat joint)
    {
        var (arm, up) = (-joint.ZAxis, joint.Up);
        var isAtPole = double.Hypot(arm.X, arm.Y) < LeastLever;
        return (isAtPole ? double.NaN : Atan2(arm.X, arm.Y), arm.DegreesTo(-Vec3.UnitZ), isAtPole ? double.NaN : Atan2(-up.X, up.Y));
    }

    /// <summary>The ISB's sequence. Pronation is 0 with the thumb up; the carrying angle is positive outwards.</summary>
    public static (double Flexion, double Carrying, double Pronation) Elbow(Quat joint) =>
        (Raised(-joint.ZAxis.X, joint.ZAxis.Z), Asin(-joint.ZAxis.Y), -Atan2(joint.XAxis.Y, joint.YAxis.Y));

    public static (double Flexion, double RadialDeviation) Wrist(Quat joint) => (Atan2(joint.ZAxis.Y, joint.ZAxis.Z), -Asin(joint.ZAxis.X));

    /// <summary>The sum over a finger's three joints, in (-90, 270].</summary>
    public static double FingerFlexion(Quat joint) => Raised(joint.ZAxis.Y, joint.ZAxis.Z);

    /// <summary>In the plane of the palm, towards the little finger.</summary>
    public static double ThumbFlexion(Quat joint) => Atan2(joint.ZAxis.X, joint.ZAxis.Z);

    /// <summary>The turns about x, y and z of the sequence z-y-x, which is what Getrouw's printed formulas extract.</summary>
    public static Vec3 CardanAsPrinted(Quat joint) =>
        new(Atan2(joint.YAxis.Z, joint.ZAxis.Z), -Asin(joint.XAxis.Z), Atan2(joint.XAxis.Y, joint.XAxis.X));

    /// <summary>From upright. Lateral flexion and rotation are towards the measured arm.</summary>
    public static (double Flexion, double Lateral, double Rotation) Trunk(Quat trunk) =>
        (Atan2(-trunk.XAxis.Z, trunk.ZAxis.Z), -Asin(trunk.YAxis.Z), Atan2(-trunk.YAxis.X, trunk.YAxis.Y));

    /// <summary>The inverse of <see cref="Trunk"/>.</summary>
    public static Quat TrunkOf(double flexion, double lateral, double rotation) => Quat.AboutZ(double.DegreesToRadians(rotation))
        * Quat.Exp(double.DegreesToRadians(-lateral) * Vec3.UnitX) * Quat.Exp(double.DegreesToRadians(flexion) * Vec3.UnitY);

    public static double Atan2(double y, double x) => double.RadiansToDegrees(Math.Atan2(y, x));

    private static double Asin(double sine) => double.RadiansToDegrees(Math.Asin(Math.Clamp(sine, -1, 1)));

    private static double Raised(double y, double x) => Atan2(y, x) is var angle && angle <= -90 ? angle + 360 : angle;
}
