using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Geometry;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Markers;

/// <summary>All the joint angles from anatomical landmarks (Wu et al. 2005), in any laboratory frame.</summary>
internal sealed class LandmarkAngles(MarkerSet markers, MovementRecording recording, AngleSeries series, QualityLog log)
{
    // How far the trunk may lean, at its most upright, from the stated vertical or from another axis of the laboratory.
    private const double MostLeanFromStatedDeg = 45;
    private const double MostLeanFromOtherDeg = 25;

    private readonly Mirror _mirror = new(recording.Side);
    private readonly MarkerChecks _checks = new(recording, log);
    private readonly Dictionary<string, Quat[]> _frames = [];
    private readonly Dictionary<string, List<Marker?>> _madeFrom = [];
    private readonly Marker?[] _thorax =
        [markers[Landmark.C7], markers[Landmark.T8], markers[Landmark.JugularNotch], markers[Landmark.Xiphoid]];
    private readonly Marker? _shoulder = markers[Landmark.ShoulderCentre] ?? markers[Landmark.Acromion];
    private readonly Marker? _lateral = markers[Landmark.LateralEpicondyle];
    private readonly Marker? _medial = markers[Landmark.MedialEpicondyle];
    private readonly Marker? _ulnar = markers[Landmark.UlnarStyloid];
    private readonly Marker? _radial = markers[Landmark.RadialStyloid];
    private readonly Marker? _knuckle = markers[Landmark.MiddleKnuckle];
    private readonly Marker? _indexKnuckle = markers[Landmark.IndexKnuckle];
    private readonly Marker? _littleKnuckle = markers[Landmark.LittleKnuckle];

    /// <summary>Whether there are landmarks for the trunk and the upper arm at least.</summary>
    public bool CanBeFound =>
        !_thorax.Contains(null) && _shoulder is not null && _lateral is not null && (_medial ?? _radial) is not null;

    /// <summary>In the laboratory's axes, once the angles have been added.</summary>
    public Vec3 Up { get; private set; }

    private Marker?[] Arm => [_shoulder, _lateral, _medial, _ulnar, _radial, _knuckle, _indexKnuckle, _littleKnuckle];

    public void AddAll()
    {
        CheckGeometry();
        var thorax = ThoraxFrames();
        CheckSide(thorax);
        var shoulder = ShoulderCentres(thorax);
        var lateral = PointsOf(_lateral);
        var (medial, isGuessed) = _medial is null
            ? LandmarkFrames.MedialEpicondyle(shoulder, lateral, WristCentres(), thorax)
            : (PointsOf(_medial), []);
        var elbow = Midway(lateral, medial);
        Marker?[] ofElbow = _medial is null ? [_shoulder, _lateral, _radial, _ulnar] : [_lateral, _medial];
        Add(Segments.Sternum, _thorax, index => thorax[index]);
        Add(Segments.UpperArm, [_shoulder, .. ofElbow], index =>
            LandmarkFrames.Humerus(shoulder[index], elbow[index], lateral[index] - medial[index]));
        AddForearmAndHand(elbow, ofElbow);

        var vertical = Vertical(thorax);
        Up = _mirror.Of(vertical);
        var levelling = Quat.Levelling(vertical);
        var toRoom = BodyTracks.FacingOf(Array.ConvertAll(thorax, frame => levelling * frame)) * levelling;
        var body = new BodyTracks(
            _frames.ToDictionary(track => track.Key, track => Array.ConvertAll(track.Value, frame => toRoom * frame)));
        var added = new SegmentAngles(body, recording, series, segment => SourcesOf(_madeFrom[segment])).AddAngles();
        Angle[] twists = [ArmAngles.ShoulderRotation, ArmAngles.ShoulderAxialRotation, ArmAngles.ForearmPronation];
        foreach (var angle in added.Select(rule => rule.Angle).Intersect(twists).Where(_ => _medial is null))
        {
            series.Flag(angle, KinematicsFlags.GimbalLock, index => isGuessed[index]);
        }

        AddPositions(toRoom, shoulder, elbow, ofElbow);
        log.Describe("Joint angles were computed from optical landmarks in the segment frames of Wu et al. (2005).");
    }

    private static IEnumerable<string> SourcesOf(IEnumerable<Marker?> used) =>
        used.OfType<Marker>().Select(marker => marker.Source);

    private static Vec3[] Midway(Vec3[] first, Vec3[] second) =>
        [.. first.Zip(second, (near, far) => (near + far) / 2)];

    private Vec3[] PointsOf(Marker? marker) => Array.ConvertAll(marker!.Points, _mirror.Of);

    private Vec3[] WristCentres() => Midway(PointsOf(_radial), PointsOf(_ulnar ?? _radial));

    private void Add(string segment, Marker?[] madeFrom, Func<int, Quat> frameAt)
    {
        _frames[segment] = [.. series.Grid.All.Indices.Select(frameAt)];
        _madeFrom[segment] = [.. madeFrom];
    }

    private void CheckGeometry()
    {
        _checks.UndoSwaps([.. _thorax, .. Arm]);
        (Marker?, Marker?)[] rigidPairs =
        [
            (_thorax[0], _thorax[1]), (_thorax[0], _thorax[2]),
                (_thorax[2], _thorax[3]), (_shoulder, _lateral), (_lateral, _medial),
            (_lateral, _ulnar ?? _radial), (_ulnar, _radial), (_indexKnuckle, _littleKnuckle),
        ];
        foreach (var (first, second) in rigidPairs)
        {
            _checks.CheckRigid(first, second);
        }
    }

    private Quat[] ThoraxFrames()
    {
        var points = Array.ConvertAll(_thorax, PointsOf);
        return [.. series.Grid.All.Indices.Select(at =>
            LandmarkFrames.Thorax(points[0][at], points[1][at], points[2][at], points[3][at]))];
    }

    /// <summary>How far the shoulder lies outward of the jugular notch.</summary>
    private double ShoulderOutwardM(Quat[] thorax)
    {
        var notch = PointsOf(_thorax[2]);
        return PointsOf(_shoulder).Select((point, index) => (point - notch[index]).Dot(thorax[index].YAxis))
            .Where(double.IsFinite).Median();
    }

    private void CheckSide(Quat[] thorax)
    {
        if (ShoulderOutwardM(thorax) < 0)
        {
            _checks.RefuseOtherArm($"{_shoulder!.Name} lies on the other side of the breastbone", Arm);
        }
    }

    private Vec3[] ShoulderCentres(Quat[] thorax)
    {
        if (_shoulder == markers[Landmark.ShoulderCentre])
        {
            return PointsOf(_shoulder);
        }

        log.Describe(
            "The shoulder's centre was placed below the acromion by 17% of the shoulders' width (Rab et al. 2002).");
        var widthM = markers.OnOtherSide(Landmark.Acromion)?.MedianDistanceTo(_shoulder!)
            ?? (2 * ShoulderOutwardM(thorax));
        return [.. PointsOf(_shoulder)
            .Zip(thorax, (acromion, frame) => LandmarkFrames.ShoulderCentre(acromion, frame, widthM))];
    }

    private void AddForearmAndHand(Vec3[] elbow, Marker?[] ofElbow)
    {
        if (_ulnar is null || _radial is null)
        {
            return;
        }

        var ulnar = PointsOf(_ulnar);
        var radial = PointsOf(_radial);
        Add(Segments.Forearm, [.. ofElbow, _ulnar, _radial], index =>
            LandmarkFrames.Forearm(elbow[index], ulnar[index], radial[index]));
        if (_knuckle is null)
        {
            return;
        }

        Marker?[] across = _indexKnuckle is null || _littleKnuckle is null
            ? [_radial, _ulnar]
            : [_indexKnuckle, _littleKnuckle];
        var towardsThumb = PointsOf(across[0]).Zip(PointsOf(across[1]), (near, far) => near - far).ToArray();
        var wrist = WristCentres();
        var knuckle = PointsOf(_knuckle);
        Add(Segments.Hand, [_ulnar, _radial, _knuckle, .. across], index =>
            LandmarkFrames.Hand(wrist[index], knuckle[index], towardsThumb[index]));
    }

    /// <summary>
    /// The stated vertical if the trunk is ever near it, else the laboratory's axis that it is near, else its own
    /// first.
    /// </summary>
    private Vec3 Vertical(Quat[] thorax)
    {
        var longAxes = thorax.Where(frame => frame.IsFinite)
            .Select(frame => frame.ZAxis).DefaultIfEmpty(Vec3.UnitZ).ToList();
        double LeanDeg(Vec3 vertical) => longAxes.Select(axis => axis.DegreesTo(vertical)).Percentile(10);
        var stated = _mirror.Of(Vec3.ParseAxis(recording.Settings.Markers.UpAxis, "markers.up_axis"));
        if (LeanDeg(stated) < MostLeanFromStatedDeg)
        {
            return stated;
        }

        var nearest = Vec3.SignedAxes.MinBy(LeanDeg);
        if (LeanDeg(nearest) < MostLeanFromOtherDeg)
        {
            return nearest;
        }

        log.Describe("No axis of the laboratory was upright, so the trunk's lean was counted from its first posture.");
        return longAxes[0];
    }

    private void AddPositions(Quat toRoom, Vec3[] shoulder, Vec3[] elbow, Marker?[] ofElbow)
    {
        _checks.CheckScale(_shoulder!, _lateral!);
        var origin = Vec3.Median([.. shoulder.Where(point => point.IsFinite).Select(point => toRoom * point)]);
        void AddPoint(string name, Vec3[] points, params Marker?[] madeFrom) =>
            series.AddPosition(name, [MarkerChecks.Scale, .. SourcesOf(madeFrom)], index => (toRoom * points[index]) - origin);

        if (markers[Landmark.Acromion] is { } acromion)
        {
            AddPoint("acromion", PointsOf(acromion), acromion);
        }

        AddPoint("elbow", elbow, ofElbow);
        if (markers[Landmark.EndOfHand] is { } hand)
        {
            AddPoint("hand", PointsOf(hand), hand);
        }
    }
}
