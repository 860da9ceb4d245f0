using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using static Biomech.Kinematics.Angles.JointAngles;

namespace Biomech.Kinematics.Angles;

/// <summary>How one angle is read from its joint.</summary>
/// <param name="Segment">The joint's distal side.</param>
internal sealed record AngleRule(Angle Angle, string Segment, Func<Quat, ShoulderForm, double> Degrees)
{
    /// <summary>Twist is undefined with the arm within 10° of overhead.</summary>
    private const double HighestElevationDeg = 170;

    /// <summary>Where the angle is ill-defined.</summary>
    public Func<Quat, ShoulderForm, bool>? IsSingular { get; init; }

    /// <summary>The segments that it is read from.</summary>
    public string[] Sides => Segments.ProximalTo(Segment) is { } proximal ? [proximal, Segment] : [Segment];

    public static IReadOnlyList<AngleRule> OfTrunk { get; } =
    [
        new(ArmAngles.TrunkFlexion, Segments.Sternum, (trunk, _) => TrunkFlexion(trunk)),
        new(ArmAngles.TrunkLateralFlexion, Segments.Sternum, (trunk, _) => TrunkLateralFlexion(trunk)),
        new(ArmAngles.TrunkRotation, Segments.Sternum, (trunk, _) => TrunkRotation(trunk)),
    ];

    /// <summary>Those that need only the direction of the upper arm.</summary>
    public static IReadOnlyList<AngleRule> OfArmDirection { get; } =
    [
        new(ArmAngles.ShoulderFlexion, Segments.UpperArm, (joint, form) => ShoulderFlexion(ArmOf(joint), form))
        {
            IsSingular = (joint, form) => form == ShoulderForm.Projected
                ? IsNearPole(ArmOf(joint).Y)
                : IsAtPoleOf(form, ArmOf(joint)),
        },
        new(ArmAngles.ShoulderAbduction, Segments.UpperArm, (joint, form) => ShoulderAbduction(ArmOf(joint), form))
        {
            IsSingular = (joint, form) => form == ShoulderForm.Projected
                ? IsNearPole(ArmOf(joint).X)
                : IsAtPoleOf(form, ArmOf(joint)),
        },
        new(ArmAngles.ShoulderElevation, Segments.UpperArm, (joint, _) => ShoulderElevation(ArmOf(joint))),
    ];

    public static IReadOnlyList<AngleRule> OfArm { get; } =
    [
        .. OfArmDirection,
        new(ArmAngles.ShoulderRotation, Segments.UpperArm, ShoulderRotation)
        {
            IsSingular = (joint, form) => form is ShoulderForm.Sagittal or ShoulderForm.Frontal
                ? IsAtPoleOf(form, ArmOf(joint))
                : ShoulderElevation(ArmOf(joint)) > HighestElevationDeg,
        },
        Of(ArmAngles.ShoulderPlaneOfElevation, Segments.UpperArm, PlaneOfElevation, pole: Vec3.UnitZ),
        Of(ArmAngles.ShoulderAxialRotation, Segments.UpperArm, AxialRotation, pole: Vec3.UnitZ),
        Of(ArmAngles.ElbowFlexion, Segments.Forearm, ElbowFlexion, pole: Vec3.UnitY),
        new(ArmAngles.ElbowCarryingAngle, Segments.Forearm, (joint, _) => CarryingAngle(joint)),
        Of(ArmAngles.ForearmPronation, Segments.Forearm, Pronation, pole: Vec3.UnitY),
        Of(ArmAngles.WristFlexion, Segments.Hand, WristFlexion, pole: Vec3.UnitX),
        new(ArmAngles.WristRadialDeviation, Segments.Hand, (joint, _) => RadialDeviation(joint)),
        Of(ArmAngles.ThumbFlexion, Segments.Thumb, ThumbFlexion, pole: Vec3.UnitY),
        Of(ArmAngles.IndexFlexion, Segments.Index, FingerFlexion, pole: Vec3.UnitX),
        Of(ArmAngles.MiddleFlexion, Segments.Middle, FingerFlexion, pole: Vec3.UnitX),
    ];

    public static IReadOnlyList<AngleRule> AsPrinted { get; } =
    [
        Printed(ArmAngles.ShoulderFlexion, Segments.UpperArm, -Vec3.UnitY),
        Printed(ArmAngles.ShoulderAbduction, Segments.UpperArm, Vec3.UnitX),
        Printed(ArmAngles.ShoulderRotation, Segments.UpperArm, Vec3.UnitZ),
        Printed(ArmAngles.ElbowFlexion, Segments.Forearm, -Vec3.UnitY),
        Printed(ArmAngles.ForearmPronation, Segments.Forearm, -Vec3.UnitZ),
        Printed(ArmAngles.WristFlexion, Segments.Hand, -Vec3.UnitX),
        Printed(ArmAngles.WristRadialDeviation, Segments.Hand, -Vec3.UnitY),
    ];

    /// <summary>At the pole of a form one angle spins and the other folds back, so both are in doubt.</summary>
    private static bool IsAtPoleOf(ShoulderForm form, Vec3 arm) => form switch
    {
        ShoulderForm.Sagittal => IsNearPole(arm.Y),
        ShoulderForm.Frontal => IsNearPole(arm.X),
        _ => arm.Z > 0,
    };

    /// <param name="pole">The proximal side's axis along which the segment must not point.</param>
    private static AngleRule Of(Angle angle, string segment, Func<Quat, double> degrees, Vec3 pole) =>
        new(angle, segment, (joint, _) => degrees(joint))
        {
            IsSingular = (joint, _) => IsNearPole(joint.ZAxis.Dot(pole)),
        };

    private static AngleRule Printed(Angle angle, string segment, Vec3 axis) =>
        new(angle, segment, (joint, _) => CardanAsPrinted(joint).Dot(axis))
        {
            IsSingular = (joint, _) => IsNearPole(joint.XAxis.Z),
        };
}
