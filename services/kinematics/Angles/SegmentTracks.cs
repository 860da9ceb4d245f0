using Biomech.Contracts.V1;
using Biomech.Kinematics.Calibration;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;

namespace Biomech.Kinematics.Angles;

/// <summary>The segments' orientations in one frame: x where the person faced at calibration, z up.</summary>
internal static class SegmentTracks
{
    private const double MostViolationDeg = 25;

    /// <summary>Missing throughout for a sensor that was not calibrated.</summary>
    public static Dictionary<string, Quat[]> Of(IReadOnlyList<Sensor> sensors, Alignment alignment, bool constrain, Findings findings)
    {
        var tracks = sensors.ToDictionary(sensor => sensor.Name, sensor => Array.ConvertAll(sensor.Orientations, _ => Quat.Missing));
        var joints = Segments.Joints.Where(joint => alignment.Mountings.ContainsKey(joint.Proximal) && alignment.Mountings.ContainsKey(joint.Distal))
            .Select(joint => (joint.Proximal, joint.Distal, Constraint: JointConstraint.Of(joint.Distal))).ToList();
        foreach (var (position, anchor) in alignment.Anchors.Index())
        {
            var run = new IndexRun(position == 0 ? 0 : anchor.Index, alignment.Anchors.ElementAtOrDefault(position + 1)?.Index ?? sensors[0].Samples.Length);
            foreach (var sensor in sensors)
            {
                // A sensor that missed this anchor keeps the last one that it had.
                var known = alignment.Anchors.Take(position + 1).LastOrDefault(earlier => earlier.ForwardRad.ContainsKey(sensor.Name));
                if (known is not null && alignment.Mountings.TryGetValue(sensor.Name, out var mounting))
                {
                    var (facing, track) = (Quat.AboutZ(-known.ForwardRad[sensor.Name]), tracks[sensor.Name]);
                    for (var index = run.Start; index < run.End; index++)
                    {
                        track[index] = facing * sensor.Orientations[index] * mounting;
                    }
                }
            }

            foreach (var (proximal, distal, constraint) in joints.Where(_ => constrain && run.Length > 0))
            {
                if (constraint is not null && sensors.Any(sensor => (sensor.Name == proximal || sensor.Name == distal) && !sensor.KnowsNorth))
                {
                    constraint.HoldHeading(tracks[proximal], tracks[distal], run, anchor.Index, sensors[0].Samples.RateHz);
                    findings.Describe("Heading drift between segments was removed by the constraints of elbow and wrist (after Laidig et al. 2017).");
                }
            }
        }

        foreach (var (proximal, distal, constraint) in joints)
        {
            if (constraint?.ViolationDeg(tracks[proximal], tracks[distal]) is > MostViolationDeg and { } violationDeg)
            {
                findings.Fault(distal, "implausible_joint", "Joints", Verdict.Doubtful,
                    $"{distal} turns against {proximal} by {violationDeg:0}° in a way that the joint cannot (limit {MostViolationDeg}°).",
                    "One of the two sensors may have slipped or be misnamed; check them and the calibration.");
            }
        }

        return tracks;
    }
}
