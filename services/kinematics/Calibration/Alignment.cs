using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Calibration;

/// <summary>A moment at which it was known which way the person faced, as an azimuth in each sensor's own earth frame.</summary>
internal sealed record HeadingAnchor(int Index, IReadOnlyDictionary<string, double> ForwardRad);

/// <summary>What a calibration finds.</summary>
/// <param name="Mountings">Segment to sensor coordinates, for the segments that could be calibrated.</param>
/// <param name="Anchors">In order of time. Each holds until the next; the first holds from the start.</param>
internal sealed record Alignment(IReadOnlyDictionary<string, Quat> Mountings, IReadOnlyList<HeadingAnchor> Anchors)
{
    public static Alignment None { get; } = new(new Dictionary<string, Quat>(), []);
}
