using Biomech.Contracts.V1;
using Biomech.Kinematics.Evidence;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Calibration;

/// <summary>All that one estimate of mountings and headings draws on.</summary>
/// <param name="Recordings">The one whose angles are wanted, and then those that calibrate it.</param>
internal sealed record CalibrationProblem(IReadOnlyList<WornSensors> Recordings, Side Side, ArmNorms Norms)
{
    /// <summary>
    /// Segment to sensor coordinates, where a paper's procedure has given them. Only the headings are then sought.
    /// </summary>
    public IReadOnlyDictionary<string, Quat>? KnownMountings { get; init; }

    public WornSensors Own => Recordings[0];

    public Mirror Mirror => new(Side);

    /// <summary>The first recording with a pose.</summary>
    public WornSensors? Posed => Recordings.FirstOrDefault(worn => worn.Pose is not null);

    /// <summary>
    /// Whether the frames are those of a straight arm, as against the landmarks' of Wu et al. (2005).
    /// </summary>
    public bool HasIdealFrames => KnownMountings is not null || Posed?.Expected.IsIdeal == true;

    public bool ForwardAxesWin => Posed?.Recording.Settings.Calibration.Posture == CalibrationPosture.Ideal;

    /// <summary>The segments that get angles, from the trunk outwards.</summary>
    public IEnumerable<string> SegmentNames => Own.Sensors.Select(sensor => sensor.Name)
        .Where(name => name != Segments.Shoulder && KnownMountings?.ContainsKey(name) != false);

    /// <summary>The sensor's axis that the study says points forward, as on a left arm.</summary>
    public Vec3? ForwardAxisOf(string segment)
    {
        var stated = Recordings.Select(worn =>
            worn.Recording.Settings.Calibration.ForwardAxes.GetValueOrDefault(segment));
        return stated.FirstOrDefault(axis => axis is not null) is { } text
            ? Mirror.Of(Vec3.ParseAxis(text, $"calibration.forward_axes.{segment}"))
            : null;
    }
}
