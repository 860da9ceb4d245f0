using Biomech.Contracts.Vocabulary;

namespace Biomech.Kinematics.Evidence;

/// <summary>A mean over people, and their standard deviation around it.</summary>
internal readonly record struct Norm(double MeanDeg, double SdDeg);

/// <summary>
/// How a segment's long axis lies against that of a sensor that is strapped along it: the turns about its x and its y.
/// </summary>
internal readonly record struct StrapTilt(double AboutXDeg, double AboutYDeg);

/// <summary>
/// What was measured on people with optical landmarks. Every other expectation is a round value of ours.
/// </summary>
/// <param name="RelaxedPose">The angles in which people stand when asked for the neutral pose.</param>
/// <param name="StrapTilts">By segment. The skin does not lie parallel to the line between the landmarks.</param>
/// <param name="CarryingDeg">The elbow's mean carrying angle in movement.</param>
internal sealed record ArmNorms(
    IReadOnlyDictionary<string, Norm> RelaxedPose, IReadOnlyDictionary<string, StrapTilt> StrapTilts, double CarryingDeg)
{
    /// <summary>
    /// The right arms of ten healthy adults of McInnes et al. (2025), in the frames of Wu et al. (2005).
    /// </summary>
    public static ArmNorms Adults { get; } = new(
        new Dictionary<string, Norm>
        {
            [ArmAngles.ShoulderFlexion] = new(-6.9, 3.4),
            [ArmAngles.ShoulderAbduction] = new(7.4, 4.3),
            [ArmAngles.ShoulderRotation] = new(-19.2, 16.3),
            [ArmAngles.ElbowFlexion] = new(7.7, 9.6),
            [ArmAngles.ForearmPronation] = new(-5.7, 15.4),
        },
        new Dictionary<string, StrapTilt>
        {
            [Segments.Sternum] = new(0, 30),
            [Segments.UpperArm] = new(3.6, 6.4),
            [Segments.Forearm] = new(3.5, 7.3),
        },
        CarryingDeg: 14);

    /// <summary>
    /// For a straight arm, whose segments lie along their sensors. The tilts against the landmarks' lines would pass there for a
    /// sign that the person did not stand as declared. The chest slopes in either case.
    /// </summary>
    public ArmNorms InIdealFrames() => this with { StrapTilts = StrapTilts.Where(tilt => tilt.Key == Segments.Sternum).ToDictionary() };
}
