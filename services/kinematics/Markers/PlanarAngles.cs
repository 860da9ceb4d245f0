using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Geometry;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Markers;

/// <summary>
/// Urra's planar angles from a few markers. They are taken in the room, so they include any lean of the trunk.
/// </summary>
internal sealed class PlanarAngles(MarkerSet markers, MovementRecording recording, AngleSeries series, QualityLog log)
{
    /// <summary>Acromion markers are placed no better than this. A chair that is turned further is followed.</summary>
    private const double MostTurnDeg = 10;

    /// <summary>
    /// The vertical part of the upper arm's direction that it must get below, and that the shoulders' line must stay
    /// within.
    /// </summary>
    private const double LowestElbow = -0.2;
    private const double SteepestShoulders = 0.7;

    private const double OpeningS = 1;

    private readonly MarkerChecks _checks = new(recording, log);
    private readonly Marker? _shoulder = markers[Landmark.Acromion];
    private readonly Marker? _otherShoulder = markers.OnOtherSide(Landmark.Acromion);
    private readonly Marker? _elbow = markers[Landmark.LateralEpicondyle];
    private readonly Marker? _wrist = markers[Landmark.EndOfForearm];
    private readonly Marker? _hand = markers[Landmark.EndOfHand];

    /// <summary>For the drinking task: the vertical that the posture shows. Shoulder angles then count from a marked hip.</summary>
    public Vec3? SeatedUp { get; init; }

    public bool CanBeFound => _shoulder is not null && _elbow is not null;

    public void AddAll()
    {
        if (_shoulder is not { } shoulder || _elbow is not { } elbow)
        {
            return;
        }

        _checks.UndoSwaps([shoulder, _otherShoulder, elbow, _wrist, _hand]);
        var room = SeatedUp is { } up ? SeatedAxes(up, elbow) : RoomAxes();
        if (!IsUpright(room.Up, shoulder, elbow))
        {
            return;
        }

        if (_otherShoulder?.MedianDistanceTo(elbow) < shoulder.MedianDistanceTo(elbow))
        {
            _checks.RefuseOtherArm($"{elbow.Name} hangs from {_otherShoulder.Name}", [elbow, _wrist, _hand]);
        }

        _checks.CheckRigid(shoulder, elbow);
        _checks.CheckRigid(elbow, _wrist);
        room = FacingThePerson(room, shoulder);
        AddAngles(room, shoulder, elbow);
        if (SeatedUp is not null && _otherShoulder is null)
        {
            FlagAssumedFacing();
        }

        AddPositions(room, shoulder, elbow);
        log.Describe("Planar angles were computed from camera markers in the laboratory's frame (Urra).");
    }

    private static Vec3[] Directions(Marker from, Marker to, Room room) =>
        [.. room.PointsOf(from).Zip(room.PointsOf(to), (start, end) => (end - start).Unit)];

    private Room RoomAxes()
    {
        var forward = Vec3.ParseAxis(recording.Settings.Markers.ForwardAxis, "markers.forward_axis");
        var up = Vec3.ParseAxis(recording.Settings.Markers.UpAxis, "markers.up_axis");
        if (forward.Dot(up) != 0)
        {
            throw new BadInputException(
                "kinematics.markers.forward_axis and up_axis are the same axis; give two different ones.");
        }

        return RoomOf(forward, up);
    }

    /// <summary>At a table the forearm points forward, which picks the axis. The shoulders then correct it.</summary>
    private Room SeatedAxes(Vec3 up, Marker elbow)
    {
        var ahead = Vec3.ParseAxis(recording.Settings.Markers.ForwardAxis, "markers.forward_axis");
        var forearms = _wrist?.Points.Zip(elbow.Points, (wrist, joint) => wrist - joint).Where(line => line.IsFinite).ToList();
        if (forearms is { Count: > 0 })
        {
            ahead = Vec3.Median(forearms);
        }

        const double MostUpward = 0.7;
        var axis = Vec3.SignedAxes.Where(axis => Math.Abs(axis.Dot(up)) < MostUpward).MaxBy(axis => axis.Dot(ahead));
        return RoomOf(up.Cross(axis).Cross(up).Unit, up);
    }

    private Room RoomOf(Vec3 forward, Vec3 up)
    {
        var left = up.Cross(forward);
        return new Room(forward, recording.Side == Side.Right ? -left : left, up);
    }

    private bool IsUpright(Vec3 up, Marker shoulder, Marker elbow)
    {
        IEnumerable<double> Rises(Marker from, Marker to) =>
            from.Points.Zip(to.Points, (start, end) => (end - start).Unit.Dot(up)).Where(double.IsFinite);
        string? finding = null;
        if (_otherShoulder is not null && Math.Abs(Rises(shoulder, _otherShoulder).Median()) > SteepestShoulders)
        {
            finding = "The acromion markers do not lie left and right of each other";
        }
        else if (Rises(shoulder, elbow).Percentile(5) > LowestElbow)
        {
            finding = $"{elbow.Name} never lies below {shoulder.Name}";
        }

        if (finding is not null)
        {
            log.Check(MarkerSet.Topic, Verdict.Bad, $"{finding}, so the markers give no angles.",
                "Check their names, and kinematics.markers.forward_axis and up_axis.");
        }

        return finding is null;
    }

    /// <summary>Forward is taken from the shoulders as the recording opens, before the trunk helps the arm.</summary>
    private Room FacingThePerson(Room room, Marker shoulder)
    {
        if (_otherShoulder is null)
        {
            return room;
        }

        var opening = Directions(_otherShoulder, shoulder, room)
            .Where(line => line.IsFinite).Take(series.Grid.SamplesIn(OpeningS));
        var outward = (Vec3.Median([.. opening]) with { Z = 0 }).Unit;
        var turnDeg = outward.DegreesTo(Vec3.UnitY);
        if (!(turnDeg > (SeatedUp is null ? MostTurnDeg : 0)))
        {
            return room;
        }

        if (SeatedUp is null)
        {
            log.Check(MarkerSet.Topic, Verdict.Good,
                $"The shoulders face {turnDeg:0}° away from markers.forward_axis, so forward was taken from them.");
        }

        return room with
        {
            Forward = (outward.Y * room.Forward) - (outward.X * room.Outward),
            Outward = (outward.X * room.Forward) + (outward.Y * room.Outward),
        };
    }

    private void FlagAssumedFacing()
    {
        log.Check(MarkerSet.Topic, Verdict.Doubtful,
            "The other shoulder has no marker, so the person is taken to face along an axis of the laboratory.",
            "Mark both acromions. Shoulder flexion and abduction are wrong if the table stands askew.");
        log.FlagAngle(ArmAngles.ShoulderFlexion, KinematicsFlags.AssumedHeading);
        log.FlagAngle(ArmAngles.ShoulderAbduction, KinematicsFlags.AssumedHeading);
    }

    private void AddAngles(Room room, Marker shoulder, Marker elbow)
    {
        if (_otherShoulder is not null)
        {
            var across = Directions(_otherShoulder, shoulder, room);
            series.Add(ArmAngles.TrunkLateralFlexion, [shoulder.Source, _otherShoulder.Source], at =>
                -JointAngles.Atan2(across[at].Z, across[at].Y));
        }

        var upper = Directions(shoulder, elbow, room);
        var inTrunk = upper;
        List<string> sources = [shoulder.Source, elbow.Source];
        if (SeatedUp is not null && markers.IfSeen(Landmark.Hip) is { } hip)
        {
            inTrunk = [.. Directions(hip, shoulder, room).Zip(upper, (trunk, arm) => Quat.Levelling(trunk) * arm)];
            sources.Add(hip.Source);
        }

        var pointing = Array.ConvertAll(inTrunk, arm => Quat.Levelling(-arm).Inverse);
        foreach (var rule in AngleRule.OfArmDirection)
        {
            series.Add(rule, sources, pointing);
        }

        if (_wrist is null)
        {
            return;
        }

        var fore = Directions(elbow, _wrist, room);
        string[] all = [shoulder.Source, elbow.Source, _wrist.Source];
        series.Add(ArmAngles.ShoulderRotation, all[1..], at =>
            JointAngles.Atan2(fore[at].Y, fore[at].X), at => JointAngles.IsNearPole(fore[at].Z));
        series.Add(ArmAngles.ElbowFlexion, all, at => upper[at].DegreesTo(fore[at]));
        series.Add(ArmAngles.ElbowInnerAngle, all, at => 180 - upper[at].DegreesTo(fore[at]));
    }

    private void AddPositions(Room room, Marker shoulder, Marker elbow)
    {
        _checks.CheckScale(shoulder, elbow);
        var origin = Vec3.Median([.. room.PointsOf(shoulder).Where(point => point.IsFinite)]);
        foreach (var (name, marker) in new[] { ("acromion", shoulder), ("elbow", elbow), ("hand", _hand) })
        {
            if (marker is not null)
            {
                var points = room.PointsOf(marker);
                series.AddPosition(name, [MarkerChecks.Scale, marker.Source], at => points[at] - origin);
            }
        }
    }

    /// <summary>The person's three directions in the laboratory's axes.</summary>
    private sealed record Room(Vec3 Forward, Vec3 Outward, Vec3 Up)
    {
        public Vec3[] PointsOf(Marker marker) =>
            Array.ConvertAll(marker.Points, point => new Vec3(point.Dot(Forward), point.Dot(Outward), point.Dot(Up)));
    }
}
