using Biomech.Contracts.V1;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Angles;

/// <summary>
/// Clinical angles in degrees from the rotation of a distal segment in its proximal one, for a left arm. Mirror a right
/// arm's first. Each is positive in the direction that it is named for.
/// </summary>
internal static class JointAngles
{
    /// <summary>
    /// An angle is ill-defined once the vector that it is read from lies within 10° of its axis. This is the sine of
    /// that.
    /// </summary>
    public const double SineNearPole = 0.17;

    /// <summary>The unit vector from shoulder to elbow: x forward, y outward, z up.</summary>
    public static Vec3 ArmOf(Quat shoulder) => -shoulder.ZAxis;

    /// <summary>In (-90, 270] where it covers the full circle.</summary>
    public static double ShoulderFlexion(Vec3 arm, ShoulderForm form) =>
        form is ShoulderForm.Sagittal or ShoulderForm.Projected ? Raised(arm.X, -arm.Z) : Asin(arm.X);

    /// <summary>In (-90, 270] where it covers the full circle.</summary>
    public static double ShoulderAbduction(Vec3 arm, ShoulderForm form) =>
        form is ShoulderForm.Frontal or ShoulderForm.Projected ? Raised(arm.Y, -arm.Z) : Asin(arm.Y);

    public static double ShoulderElevation(Vec3 arm) => arm.DegreesTo(-Vec3.UnitZ);

    /// <summary>External.</summary>
    public static double ShoulderRotation(Quat joint, ShoulderForm form) => form switch
    {
        ShoulderForm.Sagittal => Atan2(joint.XAxis.Y, joint.YAxis.Y),
        ShoulderForm.Frontal => Atan2(-joint.YAxis.X, joint.XAxis.X),
        _ => ShoulderTwist(joint),
    };

    /// <summary>
    /// The external rotation that is left once the arm has been raised the shortest way. It has no pole but overhead.
    /// </summary>
    public static double ShoulderTwist(Quat joint) => double.RadiansToDegrees(joint.Twist);

    /// <summary>
    /// The first of the y-x-y angles of Wu et al. (2005): 0 sideways and 90 forward. Missing with the arm hanging or
    /// overhead.
    /// </summary>
    public static double PlaneOfElevation(Quat joint) =>
        IsNearPole(joint.ZAxis.Z) ? double.NaN : Atan2(ArmOf(joint).X, ArmOf(joint).Y);

    /// <summary>The last of those angles, which is internal. Missing where the first is.</summary>
    public static double AxialRotation(Quat joint) =>
        IsNearPole(joint.ZAxis.Z) ? double.NaN : Atan2(-joint.Up.X, joint.Up.Y);

    /// <summary>The first of the sequence of Wu et al. (2005), before the carrying angle and pronation.</summary>
    public static double ElbowFlexion(Quat joint) => Raised(-joint.ZAxis.X, joint.ZAxis.Z);

    /// <summary>Positive outwards.</summary>
    public static double CarryingAngle(Quat joint) => Asin(-joint.ZAxis.Y);

    /// <summary>0 with the thumb up.</summary>
    public static double Pronation(Quat joint) => -Atan2(joint.XAxis.Y, joint.YAxis.Y);

    public static double WristFlexion(Quat joint) => Atan2(joint.ZAxis.Y, joint.ZAxis.Z);

    public static double RadialDeviation(Quat joint) => -Asin(joint.ZAxis.X);

    /// <summary>
    /// How far the flexion axis of the proximal side is from square with the deviation axis of the distal one.
    /// </summary>
    public static double WristTwist(Quat joint) => -Asin(joint.YAxis.X);

    /// <summary>The sum over a finger's three joints, in (-90, 270].</summary>
    public static double FingerFlexion(Quat joint) => Raised(joint.ZAxis.Y, joint.ZAxis.Z);

    /// <summary>In the plane of the palm, towards the little finger.</summary>
    public static double ThumbFlexion(Quat joint) => Atan2(joint.ZAxis.X, joint.ZAxis.Z);

    /// <summary>
    /// The turns about x, y and z of the sequence z-y-x, which is what Getrouw's printed formulas extract.
    /// </summary>
    public static Vec3 CardanAsPrinted(Quat joint) =>
        new(Atan2(joint.YAxis.Z, joint.ZAxis.Z), -Asin(joint.XAxis.Z), Atan2(joint.XAxis.Y, joint.XAxis.X));

    /// <summary>From upright.</summary>
    public static double TrunkFlexion(Quat trunk) => Atan2(-trunk.XAxis.Z, trunk.ZAxis.Z);

    /// <summary>Towards the measured arm.</summary>
    public static double TrunkLateralFlexion(Quat trunk) => -Asin(trunk.YAxis.Z);

    /// <summary>Towards the measured arm.</summary>
    public static double TrunkRotation(Quat trunk) => Atan2(-trunk.YAxis.X, trunk.YAxis.Y);

    /// <summary>The orientation that has these three angles.</summary>
    public static Quat TrunkOf(double flexionDeg, double lateralDeg, double rotationDeg) =>
        Quat.AboutZ(double.DegreesToRadians(rotationDeg))
        * Quat.AboutX(double.DegreesToRadians(-lateralDeg))
        * Quat.AboutY(double.DegreesToRadians(flexionDeg));

    /// <summary>Whether a unit vector with this component along an axis lies too near that axis.</summary>
    public static bool IsNearPole(double component) => 1 - (component * component) < SineNearPole * SineNearPole;

    public static double Atan2(double y, double x) => double.RadiansToDegrees(Math.Atan2(y, x));

    public static double Asin(double sine) => double.RadiansToDegrees(Math.Asin(Math.Clamp(sine, -1, 1)));

    private static double Raised(double y, double x)
    {
        var degrees = Atan2(y, x);
        return degrees <= -90 ? degrees + 360 : degrees;
    }
}
