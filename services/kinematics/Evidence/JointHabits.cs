using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Fitting;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Evidence;

/// <summary>Something that a joint does, or does not do, in any movement.</summary>
/// <param name="Segment">The joint's distal side.</param>
/// <param name="MemoryS">How long one miss lasts, and so how often there is a new observation.</param>
internal sealed record JointHabit(string Segment, Func<Quat, double> AngleDeg, Tolerance Tolerance, double MemoryS)
{
    /// <summary>The angle is read against the room, not against the proximal segment.</summary>
    public bool IsAgainstRoom { get; init; }

    /// <summary>Set where the angle stays near a value of this person's own.</summary>
    public Norm? Personal { get; init; }

    /// <summary>Otherwise it stays between these.</summary>
    public (double Low, double High) RangeDeg { get; init; }

    /// <summary>
    /// A task can break a habit for its whole length, and skin shifts the same way in every repetition. So however long
    /// a recording is, it counts for no more observations than this when mountings are sought.
    /// </summary>
    public double MostObservations { get; init; } = 60;
}

/// <summary>
/// What joints can do. The values are round ones of ours, checked on the people of the manual's validation.
/// </summary>
internal static class JointHabits
{
    /// <summary>
    /// Skin moves over the bones, so a joint strays from its ideal by this much, for about a second at a time.
    /// </summary>
    private static readonly Tolerance Play = Tolerance.Unreliable(5);

    /// <summary>The elbow keeps its carrying angle (Laidig et al. 2017); wrist and digits do not twist.</summary>
    public static IEnumerable<JointHabit> TwoAxes(Norm carrying) =>
    [
        new(Segments.Forearm, JointAngles.CarryingAngle, Play, MemoryS: 1) { Personal = carrying },
        new(Segments.Hand, JointAngles.WristTwist, Play, MemoryS: 1) { Personal = new Norm(0, 15) },
        new(Segments.Index, JointAngles.WristTwist, Play, MemoryS: 1) { Personal = new Norm(0, 10) },
        new(Segments.Middle, JointAngles.WristTwist, Play, MemoryS: 1) { Personal = new Norm(0, 10) },
    ];

    /// <summary>
    /// The shoulder has no such axes, but over minutes the arm's rotation has a steady mean. That is all there is to
    /// hold a trunk which neither rests nor tilts.
    /// </summary>
    /// <param name="usual">How that mean varies between people and tasks.</param>
    public static JointHabit SteadyRotation(Norm usual) =>
        new(Segments.UpperArm, JointAngles.ShoulderTwist, Tolerance.Usual(30), MemoryS: 5)
        {
            Personal = usual,
            MostObservations = double.PositiveInfinity,
        };

    /// <summary>The ends of the usual ranges. They mostly tell a limb from its mirror image.</summary>
    public static IEnumerable<JointHabit> Limits { get; } =
    [
        Limit(Segments.Sternum, JointAngles.TrunkFlexion, -10, 90,
            sdDeg: 10, observations: 2) with { IsAgainstRoom = true },
        Limit(Segments.Sternum, JointAngles.TrunkLateralFlexion, 0, 0,
            sdDeg: 8, observations: 1) with { IsAgainstRoom = true },
        Limit(Segments.UpperArm, arm =>
            arm.Up.DegreesTo(Vec3.UnitZ), -1, 90, sdDeg: 20, observations: 4) with { IsAgainstRoom = true },
        Limit(Segments.UpperArm, joint => JointAngles.Asin(-joint.ZAxis.X), -35, 91, sdDeg: 8, observations: 10),
        Limit(Segments.UpperArm, joint => JointAngles.Asin(-joint.ZAxis.Y), -25, 91, sdDeg: 12, observations: 6),
        Limit(Segments.Forearm, JointAngles.ElbowFlexion, -8, 150, sdDeg: 5, observations: 60),
        Limit(Segments.Forearm, JointAngles.Pronation, -100, 100, sdDeg: 10, observations: 10),
        Limit(Segments.Hand, JointAngles.WristFlexion, -90, 90, sdDeg: 10, observations: 10),
        Limit(Segments.Hand, JointAngles.WristFlexion, -35, 35, sdDeg: 20, observations: 3),
        Limit(Segments.Hand, JointAngles.RadialDeviation, -45, 30, sdDeg: 10, observations: 10),
        Limit(Segments.Index, JointAngles.FingerFlexion, -30, 270, sdDeg: 10, observations: 10),
        Limit(Segments.Middle, JointAngles.FingerFlexion, -30, 270, sdDeg: 10, observations: 10),
        Stop(Segments.UpperArm, joint => JointAngles.Asin(-joint.ZAxis.X), -60, 91),
        Stop(Segments.Hand, JointAngles.WristFlexion, -100, 100),
    ];

    /// <summary>With no pose, the trunk is taken to be about upright on average.</summary>
    public static JointHabit UprightTrunk { get; } =
        Limit(Segments.Sternum, JointAngles.TrunkFlexion, 0, 0, sdDeg: 8, observations: 1) with { IsAgainstRoom = true };

    /// <summary>An end that no task passes, so that even a brief visit counts in full.</summary>
    private static JointHabit Stop(string segment, Func<Quat, double> angleDeg, double lowDeg, double highDeg) =>
        new(segment, angleDeg, Tolerance.Normal(5), MemoryS: 0.25) { RangeDeg = (lowDeg, highDeg) };

    private static JointHabit Limit(
        string segment, Func<Quat, double> angleDeg, double lowDeg, double highDeg, double sdDeg, double observations) =>
        new(segment, angleDeg, Tolerance.Usual(sdDeg), MemoryS: 1)
        {
            RangeDeg = (lowDeg, highDeg),
            MostObservations = observations,
        };
}
