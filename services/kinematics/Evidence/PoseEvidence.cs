using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Calibration;
using Biomech.Kinematics.Fitting;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Evidence;

/// <summary>What a calibration pose says: each joint's three turns, and which way is up.</summary>
internal static class PoseEvidence
{
    /// <summary>Of an arm's segment against the vertical, without a word from the trunk.</summary>
    private const double ArmTiltSdDeg = 12;

    /// <param name="observations">Less than one where the same person's pose is seen in several recordings.</param>
    public static IEnumerable<JointEvidence> Of(
        WornSensors worn, int recording, IReadOnlyDictionary<string, SensorTrack> tracks, double observations)
    {
        foreach (var (segment, track) in tracks)
        {
            if (worn.PoseSampleOf(track) is not { } distal)
            {
                continue;
            }

            var proximal = worn.PoseSampleOf(tracks.GetValueOrDefault(Segments.ProximalTo(segment) ?? ""));
            if (proximal is { } near)
            {
                var scope = EvidenceScope.Of(recording, near.Segment, distal.Segment);
                yield return new JointEvidence(
                    scope, [new JointSample(near, distal)], Turns(worn.Expected, segment, observations));
            }

            // The search begins at the upper arm, before the trunk has a say.
            if (proximal is null || segment == Segments.UpperArm)
            {
                var isExact = proximal is null && worn.Expected.IsIdeal;
                var tilt = Tilt(worn.Expected, segment, isExact, observations);
                yield return new JointEvidence(
                    EvidenceScope.Of(recording, distal.Segment), [new JointSample(null, distal)], tilt);
            }
        }
    }

    /// <summary>
    /// How far a joint has turned from where it is expected in the pose. No posture puts these near a pole.
    /// </summary>
    private static Func<Quat, double> MissOf(ExpectedPose pose, string segment, Turn turn)
    {
        var unswing = pose.SwingOf(segment).Inverse;
        var twistDeg = pose[segment, Turn.Twist].Deg;
        return turn switch
        {
            Turn.Forward => joint => AngleGradient.WrappedDeg(JointAngles.ElbowFlexion(unswing * joint)),
            Turn.Outward => joint => JointAngles.CarryingAngle(unswing * joint),
            _ => joint => AngleGradient.WrappedDeg(-JointAngles.Pronation(unswing * joint) - twistDeg),
        };
    }

    private static AngleExpectation[] Turns(ExpectedPose pose, string segment, double observations) =>
        [.. Enum.GetValues<Turn>().Select(turn =>
            new AngleExpectation(MissOf(pose, segment, turn), pose[segment, turn].Tolerance, observations))];

    private static AngleExpectation[] Tilt(ExpectedPose pose, string segment, bool isExact, double observations)
    {
        var up = pose.InRoom(segment).Up;
        var tolerance = pose[segment, Turn.Forward].Tolerance;
        if (segment != Segments.Sternum && !isExact)
        {
            tolerance = Tolerance.Usual(Math.Max(ArmTiltSdDeg, tolerance.SdDeg));
        }

        AngleExpectation Along(int axis) =>
            new(orientation => double.RadiansToDegrees((orientation.Up - up)[axis]), tolerance, observations);
        return [Along(0), Along(1), Along(2)];
    }
}
