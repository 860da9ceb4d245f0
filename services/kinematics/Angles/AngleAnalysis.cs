using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Calibration;
using Biomech.Kinematics.Evidence;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Markers;
using Biomech.Kinematics.Sensors;
using Biomech.Kinematics.Uncertainty;
using Biomech.Numerics;

namespace Biomech.Kinematics.Angles;

/// <summary>
/// A recording's joint angles from all its sources. Where several give one angle, a ready-made one wins over a body
/// model's, that over the sensors', and theirs over the markers'.
/// </summary>
internal sealed class AngleAnalysis
{
    private readonly MovementRecording _recording;

    /// <param name="calibrations">The recordings whose poses and calibration movements serve this one.</param>
    public AngleAnalysis(MovementRecording recording, IReadOnlyList<MovementRecording> calibrations, ArmNorms norms)
    {
        _recording = recording;
        Series = new AngleSeries(recording, Log);
        Room = new RoomPositions(recording, Log);

        // What is wrong with a calibrating recording is told on its own page.
        var calibrating = calibrations.Select(other =>
            Worn(other, new SensorAssembly(other, [], new QualityLog()).Assemble(), norms)).ToList();
        Sensors = new SensorAssembly(recording, [.. calibrating.SelectMany(worn => worn.Sensors)], Log).Assemble();
        From(AddReadyMade, "Check its unit, its sign and where it has its zero.");
        From(AddBodyModel, "Check the calibration in the body model's software.");
        From(() => AddSensors(calibrating, norms),
            "Check the side, the sensors' names and the calibration, and that no sensor slipped.");
        From(AddMarkers, "Check the side and the markers' labels; two on either side of a joint may be exchanged.");
        DescribeForms();
    }

    public QualityLog Log { get; } = new();

    public AngleSeries Series { get; }

    /// <summary>Empty unless the recording is of the drinking task.</summary>
    public RoomPositions Room { get; }

    public List<Sensor> Sensors { get; }

    public List<TrialUncertainty> Uncertainties { get; } = [];

    /// <summary>The estimate behind the sensors' angles, if there is one.</summary>
    public BodyFit? Fit { get; private set; }

    private static WornSensors Worn(MovementRecording recording, List<Sensor> sensors, ArmNorms norms) => new(
        recording,
        [.. sensors.Where(sensor => Segments.All.Contains(sensor.Name))
            .OrderBy(sensor => Segments.PlaceOf(sensor.Name))],
        ExpectedPose.Of(recording.Settings.Calibration, norms));

    /// <param name="remedy">For an impossible angle from this source.</param>
    private void From(Action addSource, string remedy)
    {
        var earlier = Series.Angles.Count;
        addSource();
        JointRanges.Check([.. Series.Angles.Keys.Skip(earlier)], remedy, Series, _recording.Trials, Log);
    }

    private void AddReadyMade()
    {
        foreach (var signal in _recording.SignalsOf(SignalKind.Angle))
        {
            var anchored = JointRanges.Anchored(signal.Name, Differences.UnwrapDegrees(signal.Channels[0]));
            var degrees = _recording.Grid.Resample(signal.Description, anchored);
            Log.FlagGapsOf(signal.Name, signal.Description);
            Series.Add(signal.Name, [signal.Name], index => degrees[index]);
            Log.Details.GivenAngles.Add(signal.Name);
        }
    }

    private void AddBodyModel()
    {
        var segments = _recording.SignalsOf(SignalKind.Orientation)
            .Where(signal => signal.Description.IsTPoseSegment).ToList();
        if (segments.Count == 0)
        {
            return;
        }

        // From the T-pose, a left arm is lowered by a quarter turn about the forward axis.
        var raising = Quat.AboutX(Math.PI / 2);
        var mirror = new Mirror(_recording.Side);
        var orientations = new Dictionary<string, Quat[]>();
        foreach (var segment in segments)
        {
            var toOurs = Segments.IsTrunk(segment.Name) ? Quat.Identity : raising;
            var given = segment.OrientationsOn(_recording.Grid) ?? Quat.AllMissing(_recording.Grid.Length);
            orientations[segment.Name] = Array.ConvertAll(given, orientation => mirror.Of(orientation) * toOurs);
            Log.FlagGapsOf($"model {segment.Name}", segment.Description);
        }

        static IEnumerable<string> SourcesOf(string segment) => [$"model {segment}"];
        var body = BodyTracks.FacingAsAtStart(orientations);
        var angles = new SegmentAngles(body, _recording, Series, SourcesOf);
        angles.AddAngles();
        angles.AddPositions();
        Room.AddChain("body-model", body, SourcesOf);
        Log.Describe("Joint angles were computed from the segment orientations of the recording's body model.");
    }

    private void AddSensors(List<WornSensors> calibrating, ArmNorms norms)
    {
        var own = Worn(_recording, Sensors, norms);
        var body = new CalibratedBody(BodyTracks.None, Fit: null);
        if (own.Sensors.Count > 0)
        {
            CheckSameSensors(own, calibrating);
            body = new Calibrator([own, .. calibrating], norms, Log).Calibrate();
        }

        var segments = _recording.SensorSignals.Select(signal => signal.Name).Intersect(Segments.All).ToList();
        var angles = new SegmentAngles(
            body.Tracks.Covering(segments, _recording.Grid.Length), _recording, Series, segment => [segment]);
        var added = angles.AddAngles();
        angles.AddPositions();
        Room.AddChain("sensors", body.Tracks, segment => [segment]);
        Fit = body.Fit;
        if (Fit is not null)
        {
            var uncertainty = new UncertaintyFlags(Fit, body.Tracks, Series, Log);
            Uncertainties.AddRange(uncertainty.Assess(added));
            FlagHandPath(added);

            // After the hand's path, whose times and speeds do not depend on which way it faces.
            if (_recording.IsOfDrinking)
            {
                uncertainty.AssessPostures(added);
            }
        }

        // A lone sensor is a design of its own, and is measured by its angular speed.
        var isAlone = _recording.Signals.DistinctBy(signal => signal.Name).Count() == 1;
        foreach (var (proximal, distal) in Segments.Joints.Where(joint =>
            !isAlone && segments.Contains(joint.Distal) && !segments.Contains(joint.Proximal)))
        {
            Log.Check(SensorChecks.Topic, Verdict.Doubtful,
                $"No sensor is named {proximal}, so the joint between it and {distal} has no angles.",
                $"If one was worn there, name it {proximal}.");
        }
    }

    private void CheckSameSensors(WornSensors own, List<WornSensors> calibrating)
    {
        var lacking = own.Sensors.Select(sensor => sensor.Name)
            .Except(calibrating.SelectMany(worn => worn.Sensors).Select(sensor => sensor.Name));
        foreach (var name in lacking.Where(_ => calibrating.Count > 0))
        {
            Log.Fault(name, KinematicsFlags.AssumedMounting, Poses.Topic, Verdict.Doubtful,
                $"No recording under 'calibration' has a usable sensor named {name}.",
                "See the warnings of those recordings, and give their sensors the same names.");
        }
    }

    /// <summary>The hand is as uncertain as the directions of the two long segments.</summary>
    private void FlagHandPath(List<AngleRule> added)
    {
        Angle[] pointing = [ArmAngles.ShoulderFlexion, ArmAngles.ShoulderAbduction, ArmAngles.ElbowFlexion];
        var names = added.Select(rule => rule.Angle).Intersect(pointing).Select(angle => angle.Name).ToList();
        var doubts = Log.Details.Doubts.Where(doubt =>
            names.Contains(doubt.Angle) && doubt.Flag != KinematicsFlags.GimbalLock);
        foreach (var doubt in doubts.DistinctBy(doubt => (doubt.Flag, doubt.StartS, doubt.EndS)).ToList())
        {
            Log.FlagAngle("hand", doubt.Flag, doubt.StartS, doubt.EndS);
            if (Room.Channels.Count > 0)
            {
                Log.FlagAngle(RoomPoint.Hand.Source, doubt.Flag, doubt.StartS, doubt.EndS);
            }
        }
    }

    private void AddMarkers()
    {
        if (!_recording.SignalsOf(SignalKind.Marker).Any())
        {
            return;
        }

        var markers = new MarkerSet(_recording, Log);
        var hasSide = _recording.Side != Side.Unspecified;
        if (hasSide && new LandmarkAngles(markers, _recording, Series, Log) is { CanBeFound: true } landmarks)
        {
            landmarks.AddAll();
            RoomMarkers.AddTo(Room, "landmarks", markers, landmarks.Up);
            return;
        }

        Vec3? seatedUp = _recording.IsOfDrinking ? SeatedVertical.Find(markers, _recording, Log) : null;
        if (hasSide && new PlanarAngles(markers, _recording, Series, Log) { SeatedUp = seatedUp } is { CanBeFound: true } planar)
        {
            planar.AddAll();
        }
        else if (!_recording.IsOfDrinking || !RoomMarkers.AreForTimesAlone(markers))
        {
            Log.Check(MarkerSet.Topic, Verdict.Doubtful, "The markers give no angles.",
                "Give the recording a side, and name its markers c7, t8, ij, px, gh, el, em, us and rs, or as Plug-in Gait does, or "
                    + "acromion_left, acromion_right, elbow, wrist_radial, hand and finger.");
        }

        if (seatedUp is { } up)
        {
            RoomMarkers.AddTo(Room, markers.IfSeen(Landmark.Hip) is null ? "markers" : "markers-and-hip", markers, up);
        }
    }

    private void DescribeForms()
    {
        if (Series.Forms is not { OfTrials.Count: > 0 } forms)
        {
            return;
        }

        var used =
            from formed in forms.OfTrials
            group formed.Trial.Task by formed.Form into tasks
            let names = tasks.Distinct().Order(StringComparer.Ordinal)
            select $"the {SettingNames.Of(tasks.Key)} form ({string.Join(", ", names)})";
        Log.Describe(_recording.Settings.CardanAsPrinted
            ? "Joint angles were taken in the sequence z-y-x (Getrouw)."
            : $"The shoulder's angles took {string.Join(" and ", used)}; elbow and wrist were decomposed flexion first (Wu et al. 2005).");
    }
}
