using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Markers;

/// <summary>
/// The segment frames of Wu et al. (2005) from the landmarks of a left arm, with our axes: x forward, y left, z up.
/// </summary>
internal static class LandmarkFrames
{
    /// <summary>
    /// The shoulder's centre lies this share of the distance between the acromions below its own (Rab et al. 2002).
    /// </summary>
    private const double ShoulderDropShare = 0.17;

    /// <summary>Half an elbow's width, as a share of the upper arm's length. A round value of ours.</summary>
    private const double HalfElbowShare = 0.12;

    /// <summary>The sine of the bend below which the arm's plane is mostly its carrying angle.</summary>
    private const double LeastBendSine = 0.4;

    public static Quat Thorax(Vec3 c7, Vec3 t8, Vec3 jugularNotch, Vec3 xiphoid) =>
        WithForward(jugularNotch + c7 - xiphoid - t8, jugularNotch - c7);

    /// <param name="outward">From the medial to the lateral epicondyle.</param>
    public static Quat Humerus(Vec3 shoulder, Vec3 elbow, Vec3 outward) =>
        WithForward(shoulder - elbow, outward.Cross(shoulder - elbow));

    public static Quat Forearm(Vec3 elbow, Vec3 ulnarStyloid, Vec3 radialStyloid) =>
        WithForward(elbow - ulnarStyloid, radialStyloid - ulnarStyloid);

    /// <param name="towardsThumb">Across the knuckles or, without them, across the wrist.</param>
    public static Quat Hand(Vec3 wrist, Vec3 middleKnuckle, Vec3 towardsThumb) =>
        WithForward(wrist - middleKnuckle, towardsThumb);

    public static Vec3 ShoulderCentre(Vec3 acromion, Quat thorax, double shoulderWidthM) =>
        acromion - (ShoulderDropShare * shoulderWidthM * thorax.ZAxis);

    /// <summary>
    /// Without a marker on the medial epicondyle, the elbow's axis is square to the plane of the bent arm. A straight
    /// arm keeps the nearest axis that it showed, and a rotation about its length goes unseen.
    /// </summary>
    /// <returns>The medial epicondyle, and where it is a guess.</returns>
    public static (Vec3[] Points, bool[] IsGuessed) MedialEpicondyle(
        Vec3[] shoulder, Vec3[] lateral, Vec3[] wrist, Quat[] thorax)
    {
        var upper = shoulder.Zip(lateral, (top, bottom) => top - bottom).ToArray();
        var axes = upper.Select((arm, index) => arm.Unit.Cross((wrist[index] - lateral[index]).Unit)).ToArray();
        var isGuessed = Array.ConvertAll(axes, axis => !(axis.Length > LeastBendSine));
        var first = Math.Max(0, Array.IndexOf(isGuessed, false));
        Vec3[] outward = [.. axes];
        void Follow(IEnumerable<int> indices)
        {
            var inThorax = isGuessed[first] ? Vec3.UnitY : thorax[first].Inverse * axes[first];
            foreach (var index in indices)
            {
                var along = upper[index].Unit;
                var wanted = isGuessed[index] ? thorax[index] * inThorax : axes[index];
                outward[index] = along.Cross(wanted).Cross(along).Unit;
                if ((thorax[index].Inverse * outward[index]) is { IsFinite: true } seen)
                {
                    inThorax = seen;
                }
            }
        }

        Follow(Enumerable.Range(first, upper.Length - first));
        Follow(Enumerable.Range(0, first).Reverse());
        return ([.. lateral.Select((point, index) =>
            point - (2 * HalfElbowShare * upper[index].Length * outward[index]))], isGuessed);
    }

    /// <summary>The frame with this long axis exactly, and its x as near to forward as it can be.</summary>
    private static Quat WithForward(Vec3 longAxis, Vec3 forward)
    {
        var z = longAxis.Unit;
        var y = z.Cross(forward).Unit;
        return Quat.FromAxes(y.Cross(z), y, z);
    }
}
