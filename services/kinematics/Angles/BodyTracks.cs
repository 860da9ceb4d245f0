using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Angles;

/// <summary>
/// The segments' orientations over time, as a left arm's, in one frame: x where the person faces, z up. Sensors,
/// landmarks and body models all end in this, so that all give the same angles.
/// </summary>
internal sealed record BodyTracks(IReadOnlyDictionary<string, Quat[]> Orientations)
{
    public static BodyTracks None { get; } = new(new Dictionary<string, Quat[]>());

    /// <summary>
    /// Where angles are counted from a pose: the frames of trunk and upper arm that their own angles use, in their real
    /// ones.
    /// </summary>
    public IReadOnlyDictionary<string, Quat> ShoulderFrames { get; init; } = new Dictionary<string, Quat>();

    /// <summary>Where angles are counted from a pose: what is taken off each angle beyond the shoulder.</summary>
    public IReadOnlyDictionary<Angle, double> ZerosDeg { get; init; } = new Dictionary<Angle, double>();

    /// <summary>Turns the frame so that the trunk faces forward when it is first seen.</summary>
    public static BodyTracks FacingAsAtStart(Dictionary<string, Quat[]> orientations)
    {
        var facing = FacingOf(orientations.GetValueOrDefault(Segments.Sternum, []));
        return new BodyTracks(
            orientations.ToDictionary(track => track.Key, track => Array.ConvertAll(track.Value, now => facing * now)));
    }

    /// <summary>The turn about the vertical that makes a trunk face forward when it is first seen.</summary>
    public static Quat FacingOf(Quat[] trunk)
    {
        var first = trunk.FirstOrDefault(orientation => orientation.IsFinite, Quat.Identity);
        return Quat.AboutZ(-JointAngles.TrunkRotation(first) * Radians.Degree);
    }

    public bool Has(string segment) => Orientations.ContainsKey(segment);

    public bool IsSeen(string segment) => Has(segment) && Orientations[segment].Any(orientation => orientation.IsFinite);

    /// <summary>With missing orientations for the segments that were meant to have some.</summary>
    public BodyTracks Covering(IEnumerable<string> segments, int length) => this with
    {
        Orientations = segments.ToDictionary(segment => segment, segment =>
            Orientations.GetValueOrDefault(segment) ?? Quat.AllMissing(length)),
    };

    /// <summary>
    /// A segment's rotation in the one that it hangs from, or the trunk's in the room. Null unless both are tracked.
    /// </summary>
    public Quat[]? JointOf(string segment)
    {
        if (!Has(segment) || (Segments.ProximalTo(segment) is { } proximal && !Has(proximal)))
        {
            return null;
        }

        Quat FrameOf(string side) => segment is Segments.Sternum or Segments.UpperArm
            ? ShoulderFrames.GetValueOrDefault(side, Quat.Identity)
            : Quat.Identity;
        var frame = FrameOf(segment);
        if (Segments.ProximalTo(segment) is not { } parent)
        {
            return Array.ConvertAll(Orientations[segment], orientation => orientation * frame);
        }

        var parentFrame = FrameOf(parent);
        return [.. Orientations[parent].Zip(Orientations[segment], (near, far) =>
            (near * parentFrame).Inverse * far * frame)];
    }

    /// <summary>As the segments really lie, wherever their angles are counted from.</summary>
    public Quat RealJointAt(string segment, int index) =>
        Orientations[Segments.ProximalTo(segment)!][index].Inverse * Orientations[segment][index];
}
