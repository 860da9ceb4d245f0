namespace Biomech.Contracts.Vocabulary;

/// <summary>The joint angles, from the trunk outwards.</summary>
public static class ArmAngles
{
    public static readonly Angle TrunkFlexion = new("trunk_flexion", "Trunk flexion")
    {
        Meaning = "How far the trunk leans forward from upright.",
        Source = Sources.Wu2005,
    };

    public static readonly Angle TrunkLateralFlexion = new("trunk_lateral_flexion", "Trunk lateral flexion")
    {
        Meaning = "How far the trunk leans sideways, towards the measured arm.",
        Source = Sources.Wu2005,
    };

    public static readonly Angle TrunkRotation = new("trunk_rotation", "Trunk rotation")
    {
        Meaning = "How far the trunk has turned about the vertical, towards the measured arm.",
        Source = Sources.Wu2005,
    };

    public static readonly Angle ShoulderFlexion = new("shoulder_flexion", "Shoulder flexion")
    {
        Meaning = "How far the upper arm is raised forward, against the trunk. Extension is negative.",
        Source = Sources.Biomech,
    };

    public static readonly Angle ShoulderAbduction = new("shoulder_abduction", "Shoulder abduction")
    {
        Meaning = "How far the upper arm is raised sideways, against the trunk. Adduction is negative.",
        Source = Sources.Biomech,
    };

    public static readonly Angle ShoulderRotation = new("shoulder_rotation", "Shoulder rotation")
    {
        Meaning = "How far the upper arm is turned outwards about its own length. Internal rotation is "
            + "negative.",
        Source = Sources.Biomech,
    };

    public static readonly Angle ShoulderElevation = new("shoulder_elevation", "Shoulder elevation")
    {
        Meaning = "How far the upper arm is raised from hanging, in any direction, against the trunk.",
        Source = Sources.Wu2005,
    };

    public static readonly Angle ShoulderPlaneOfElevation = new("shoulder_plane_of_elevation", "Shoulder plane of elevation")
    {
        Meaning = "The direction in which the arm is raised: 0 is sideways and 90 is forward. It is empty "
            + "within 10° of hanging or overhead.",
        Source = Sources.Wu2005,
    };

    public static readonly Angle ShoulderAxialRotation = new("shoulder_axial_rotation", "Shoulder axial rotation")
    {
        Meaning = "The internal rotation that goes with the plane of elevation. It is empty within 10° of "
            + "hanging or overhead.",
        Source = Sources.Wu2005,
    };

    public static readonly Angle ElbowFlexion = new("elbow_flexion", "Elbow flexion")
    {
        Meaning = "How far the elbow is bent. A straight elbow is 0.",
        Source = Sources.Wu2005,
    };

    public static readonly Angle ElbowCarryingAngle = new("elbow_carrying_angle", "Elbow carrying angle")
    {
        Meaning = "How far the forearm points outwards from the plane in which the elbow bends.",
        Source = Sources.Wu2005,
    };

    public static readonly Angle ElbowInnerAngle = new("elbow_inner_angle", "Elbow inner angle")
    {
        Meaning = "The angle between upper arm and forearm, from markers. A straight elbow is 180.",
        Source = Sources.Biomech,
    };

    public static readonly Angle ForearmPronation = new("forearm_pronation", "Forearm pronation")
    {
        Meaning = "How far the palm is turned down, from 0 with the thumb up. Supination is negative.",
        Source = Sources.Wu2005,
    };

    public static readonly Angle WristFlexion = new("wrist_flexion", "Wrist flexion")
    {
        Meaning = "How far the hand is bent towards the palm. Extension is negative.",
        Source = Sources.Wu2005,
    };

    public static readonly Angle WristRadialDeviation = new("wrist_radial_deviation", "Wrist radial deviation")
    {
        Meaning = "How far the hand is bent towards the thumb. Ulnar deviation is negative.",
        Source = Sources.Wu2005,
    };

    public static readonly Angle ThumbFlexion = new("thumb_flexion", "Thumb flexion")
    {
        Meaning = "How far the thumb's tip is bent towards the little finger, in the plane of the palm.",
        Source = Sources.Biomech,
    };

    public static readonly Angle IndexFlexion = new("index_flexion", "Index finger flexion")
    {
        Meaning = "How far the index finger's tip is bent against the hand: the sum over its three joints.",
        Source = Sources.Biomech,
    };

    public static readonly Angle MiddleFlexion = new("middle_flexion", "Middle finger flexion")
    {
        Meaning = "How far the middle finger's tip is bent against the hand: the sum over its three joints.",
        Source = Sources.Biomech,
    };
}
