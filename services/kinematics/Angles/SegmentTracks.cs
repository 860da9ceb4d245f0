using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Calibration;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;

namespace Biomech.Kinematics.Angles;

/// <summary>The segments' orientations in one frame: x where the person faced at calibration, z up.</summary>
internal sealed class SegmentTracks(TimeGrid grid, IReadOnlyList<Sensor> sensors, Alignment alignment, QualityLog log)
{
    private readonly Dictionary<string, Quat[]> _tracks =
        sensors.ToDictionary(sensor => sensor.Name, _ => Enumerable.Repeat(Quat.Missing, grid.Length).ToArray());

    /// <summary>Missing throughout for a sensor that was not calibrated.</summary>
    public Dictionary<string, Quat[]> Build(bool constrain)
    {
        var adrift = sensors.Where(sensor => !sensor.KnowsNorth && AreCalibrated(sensor.Name) && sensor.Name != Segments.Shoulder)
            .Where(sensor => !(constrain && Joints().Any(joint => joint.Distal == sensor.Name)))
            .Select(sensor => (Segment: sensor.Name, Drift: new HeadingDrift(sensor))).ToList();
        foreach (var (position, anchor) in alignment.Anchors.Index())
        {
            var run = new IndexRun(
                position == 0 ? 0 : anchor.Index, alignment.Anchors.ElementAtOrDefault(position + 1)?.Index ?? grid.Length);
            Place(run, [.. alignment.Anchors.Take(position + 1)]);
            foreach (var segment in anchor.ForwardRad.Keys)
            {
                log.EndFlag(segment, KinematicsFlags.HeadingAfterGap, grid.TimeOf(anchor.Index), doubtsEarlier: position == 0);
            }

            foreach (var (segment, drift) in adrift)
            {
                DoubtHeading(segment, run, drift.Trusted(run, anchor.Index));
                if (constrain && segment == Segments.Sternum && AreCalibrated(Segments.UpperArm))
                {
                    HoldTrunk(run, anchor, drift);
                }
            }

            foreach (var (proximal, distal, constraint) in Joints().Where(_ => constrain))
            {
                if (sensors.Any(sensor => (sensor.Name == proximal || sensor.Name == distal) && !sensor.KnowsNorth))
                {
                    constraint.HoldHeading(_tracks[proximal], _tracks[distal], run, anchor.Index, grid.RateHz);
                    log.Output.Describe(
                        "Heading drift between segments was removed by the joints' constraints (after Laidig et al. 2017).");
                }
            }
        }

        CheckJoints();
        return _tracks;
    }

    private bool AreCalibrated(params string[] segments) => segments.All(alignment.Mountings.ContainsKey);

    private IEnumerable<(string Proximal, string Distal, JointConstraint Constraint)> Joints() =>
        from joint in Segments.Joints
        let constraint = JointConstraint.Of(joint.Distal)
        where constraint is not null && AreCalibrated(joint.Proximal, joint.Distal)
        select (joint.Proximal, joint.Distal, constraint);

    /// <summary>A sensor that missed the latest anchor keeps the last one that it had.</summary>
    private void Place(IndexRun run, List<HeadingAnchor> anchors)
    {
        foreach (var sensor in sensors)
        {
            if (anchors.FindLast(anchor => anchor.ForwardRad.ContainsKey(sensor.Name)) is { } known
                && alignment.Mountings.TryGetValue(sensor.Name, out var mounting))
            {
                var (facing, track) = (Quat.AboutZ(-known.ForwardRad[sensor.Name]), _tracks[sensor.Name]);
                for (var index = run.Start; index < run.End; index++)
                {
                    track[index] = facing * sensor.Orientations[index] * mounting;
                }
            }
        }
    }

    /// <summary>A trunk that rests now and then shows its gyroscope's bias, and is left alone.</summary>
    private void HoldTrunk(IndexRun run, HeadingAnchor anchor, HeadingDrift drift)
    {
        if (drift.IsRestlessIn(run))
        {
            JointConstraint.TrunkOnArm.HoldHeading(_tracks[Segments.UpperArm], _tracks[Segments.Sternum], run, anchor.Index, grid.RateHz,
                drift.RestsAround);
            log.Output.Describe(
                "Where the trunk never rested, its heading was held by taking the shoulder's mean rotation to be steady.");
        }
    }

    private void DoubtHeading(string segment, IndexRun run, IndexRun trusted)
    {
        var atStake = segment is Segments.Sternum or Segments.UpperArm
            ? "the split of shoulder elevation into flexion and abduction"
            : "the angles of its joints";
        IndexRun[] sides = [new(run.Start, trusted.Start), new(trusted.End, run.End)];
        foreach (var side in sides.Where(side => side.Length > 0))
        {
            var (startS, endS) = (grid.TimeOf(side.Start), grid.TimeOf(side.End));
            log.Flag(segment, KinematicsFlags.HeadingDrift, startS, endS);
            log.Output.AddCheck("Orientation", Verdict.Doubtful,
                $"{segment} hardly rests, or sways as it does, so from {startS:0} to {endS:0} s its heading, and with it {atStake}, "
                    + "may have drifted.",
                "Have the participant keep quite still for five seconds every minute, or record a magnetometer.");
        }
    }

    private void CheckJoints()
    {
        foreach (var (proximal, distal, constraint) in Joints())
        {
            if (constraint.ViolationDeg(_tracks[proximal], _tracks[distal]) is var violationDeg
                && violationDeg > constraint.MostViolationDeg)
            {
                log.Fault(distal, KinematicsFlags.ImplausibleJoint, "Joints", Verdict.Doubtful,
                    $"{distal} turns against {proximal} by {violationDeg:0}° in a way that the joint cannot (limit "
                        + $"{constraint.MostViolationDeg}°).",
                    "One of the two sensors may have slipped or be misnamed; check them and the calibration.");
            }
        }
    }
}
