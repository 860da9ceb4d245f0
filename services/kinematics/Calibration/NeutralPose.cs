using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;

namespace Biomech.Kinematics.Calibration;

/// <summary>
/// Calibration by one pose, standing with the arms hanging. Gravity gives each segment's long axis. Forward is where the elbow bends to,
/// and is handed from sensor to sensor by the magnetometer or by the joint between them.
/// </summary>
internal sealed class NeutralPose(TimeGrid grid, SegmentCalibrationSettings settings, Side side, QualityLog log)
{
    private const double LeastBendDeg = 20;
    private const double JointWindowS = 120;

    private readonly Dictionary<string, (Sensor Sensor, Quat Pose)> _posed = [];
    private readonly Dictionary<(string Proximal, string Distal), double> _links = [];
    private readonly Dictionary<string, double> _facing = [];

    /// <param name="poses">The first calibrates; later ones only show whether a sensor has slipped.</param>
    public Alignment Calibrate(IReadOnlyList<Sensor> sensors, IReadOnlyList<IndexRun> poses)
    {
        foreach (var sensor in sensors.Where(sensor => sensor.Name != Segments.Shoulder))
        {
            ReadPose(sensor, poses);
        }

        FindLinks(poses[0]);
        foreach (var (name, axis) in settings.ForwardAxes.Where(given => _posed.ContainsKey(given.Key)))
        {
            _facing[name] = (_posed[name].Pose * Vec3.ParseAxis(axis, $"calibration.forward_axes.{name}")).Azimuth;
        }

        FaceByElbow();
        Spread();
        FaceTrunkByItsSensor();
        foreach (var name in Segments.All.Where(name => _posed.ContainsKey(name) && !_facing.ContainsKey(name)))
        {
            FaceByUsualMounting(name);
        }

        log.Output.Describe(
            "Sensors were aligned with their segments in a neutral standing pose; forward was taken from the direction of elbow flexion.");
        return new Alignment(
            _posed.ToDictionary(one => one.Key, one => one.Value.Pose.Inverse * Quat.AboutZ(_facing[one.Key])),
            [new HeadingAnchor(poses[0].Start, _facing)]);
    }

    private void ReadPose(Sensor sensor, IReadOnlyList<IndexRun> poses)
    {
        var known = Poses.Known(sensor, poses[0]);
        if (known.Length == 0)
        {
            log.Fault(sensor.Name, KinematicsFlags.NotCalibrated, Poses.Topic, Verdict.Bad,
                $"{sensor.Name} has no samples in the n-pose, so its angles are empty.",
                "Move the event to a time at which it was recorded.");
            return;
        }

        var (pose, swayDeg) = (Poses.MeanOrientation(sensor, known), Poses.SwayDeg(sensor, known));
        if (!Poses.CheckStill(sensor.Name, "the n-pose", swayDeg, log))
        {
            return;
        }

        _posed[sensor.Name] = (sensor, pose);
        log.Details.Segments.Add(new SegmentCalibration { Segment = sensor.Name });
        var changeDeg = poses.Skip(1).Select(run => Poses.Known(sensor, run)).Where(again => again.Length > 0)
            .Select(again => Poses.MeanOrientation(sensor, again).Up.DegreesTo(pose.Up)).DefaultIfEmpty().Max();
        if (changeDeg > 12)
        {
            log.Fault(sensor.Name, KinematicsFlags.SensorSlipped, Poses.Topic, Verdict.Doubtful,
                $"When the n-pose was repeated, {sensor.Name} had tilted by {changeDeg:0}° (limit 12°).",
                "The sensor may have slipped. Fasten it better.");
        }
        else if (swayDeg <= 4)
        {
            log.Output.AddCheck(Poses.Topic, Verdict.Good, $"{sensor.Name} swayed by {swayDeg:0.0}° in the n-pose.");
        }
    }

    private void FindLinks(IndexRun pose)
    {
        // Headings drift apart, so only the movement near the pose may speak for it.
        var near = grid.RunOf(grid.TimeOf(pose.Start) - JointWindowS, grid.TimeOf(pose.End) + JointWindowS);
        foreach (var joint in Segments.Joints.Where(joint => _posed.ContainsKey(joint.Proximal) && _posed.ContainsKey(joint.Distal)))
        {
            var (proximal, distal) = (_posed[joint.Proximal].Sensor, _posed[joint.Distal].Sensor);
            var hasFixedCentre = joint.Proximal != Segments.Sternum;
            if (proximal.KnowsNorth && distal.KnowsNorth)
            {
                _links[joint] = 0;
            }
            else if (hasFixedCentre && JointCentre.HeadingRad(proximal, distal, near) is { } link)
            {
                _links[joint] = link;
            }
        }
    }

    private void FaceByElbow()
    {
        if (!_links.TryGetValue((Segments.UpperArm, Segments.Forearm), out var link))
        {
            return;
        }

        var ((upper, upperPose), (fore, forePose)) = (_posed[Segments.UpperArm], _posed[Segments.Forearm]);
        var (distal, sum) = (-forePose.Up, default(Vec3));
        for (var index = 0; index < grid.Length; index++)
        {
            // Where the forearm would point, had the upper arm stayed in the pose.
            var pointing = upperPose * upper.Orientations[index].Inverse * Quat.AboutZ(-link) * fore.Orientations[index] * distal;
            var bent = pointing with { Z = 0 };
            sum += bent.Length > Math.Sin(double.DegreesToRadians(LeastBendDeg)) ? bent.LengthSquared * bent : default;
        }

        if (sum.Length > 0)
        {
            _facing.TryAdd(Segments.UpperArm, sum.Azimuth);
        }
    }

    private void Spread()
    {
        // Outwards first, so that a forearm follows the upper arm rather than the hand.
        foreach (var (joint, link) in Segments.Joints.Concat(Segments.Joints.Reverse()).Concat(Segments.Joints)
            .Where(_links.ContainsKey).Select(joint => (joint, _links[joint])))
        {
            if (_facing.TryGetValue(joint.Proximal, out var proximal))
            {
                _facing.TryAdd(joint.Distal, proximal + link);
            }
            else if (_facing.TryGetValue(joint.Distal, out var distal))
            {
                _facing[joint.Proximal] = distal - link;
            }
        }
    }

    /// <summary>
    /// A sensor that lies flat and straight on the chest or the back shows the trunk's facing better than a relaxed arm does, which is
    /// turned inwards and read through two magnetometers.
    /// </summary>
    private void FaceTrunkByItsSensor()
    {
        if (settings.ForwardAxes.ContainsKey(Segments.Sternum) || !_facing.TryGetValue(Segments.Sternum, out var byArmRad))
        {
            return;
        }

        var pose = _posed[Segments.Sternum].Pose;
        var apartRad = Math.IEEERemainder(pose.ZAxis.Azimuth - byArmRad, Math.PI);
        if (Math.Min(Math.Abs(pose.XAxis.Z), Math.Abs(pose.YAxis.Z)) > 0.15 || Math.Abs(pose.ZAxis.Z) > 0.8)
        {
            return;
        }

        _facing[Segments.Sternum] = byArmRad + apartRad;
        if (double.RadiansToDegrees(Math.Abs(apartRad)) is > 45 and var apartDeg)
        {
            log.Fault(Segments.Sternum, KinematicsFlags.AssumedMounting, Poses.Topic, Verdict.Doubtful,
                $"In the n-pose, the elbow bends {apartDeg:0}° away from where the sensor on the sternum faces (limit 45°), so the split "
                    + "of shoulder elevation into flexion and abduction is uncertain.",
                "Name the axes that pointed forward in kinematics.calibration.forward_axes, or use a protocol with calibration movements.");
        }
    }

    /// <summary>
    /// A sensor lies flat, its z axis out of the skin: on the chest, the thumb's nail, or the outer side of the arm and hand.
    /// </summary>
    private void FaceByUsualMounting(string name)
    {
        var (sensor, pose) = _posed[name];
        var outwardRad = name is Segments.Sternum or Segments.Thumb ? 0 : side == Side.Left ? Math.PI / 2 : -Math.PI / 2;
        var before = _facing.Keys.ToList();
        _facing[name] = pose.ZAxis.Azimuth - outwardRad;
        Spread();

        // What hardly tilts has the same angles whichever way it faces.
        var assumed = _facing.Keys.Except(before).ToList();
        if (assumed.Count > 1 || sensor.Orientations.Any(now => now.Up.DegreesTo(pose.Up) > 10))
        {
            assumed.ForEach(one => log.Flag(one, KinematicsFlags.AssumedMounting));
            log.Output.AddCheck(Poses.Topic, Verdict.Doubtful,
                $"Nothing shows which way {name} faced in the n-pose, so its z axis was taken to point "
                    + $"{(outwardRad == 0 ? "forward" : "outward")}.",
                $"Name the axis that pointed forward in kinematics.calibration.forward_axes.{name}.");
        }
    }
}
