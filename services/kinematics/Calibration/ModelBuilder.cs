using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Evidence;
using Biomech.Kinematics.Fitting;
using Biomech.Kinematics.Geometry;
using Biomech.Numerics;

namespace Biomech.Kinematics.Calibration;

/// <summary>Gathers the unknowns of a calibration and every piece of evidence on them.</summary>
internal sealed class ModelBuilder
{
    /// <summary>
    /// Headings drift apart, so only the movement this near the pose may speak for one that is taken as constant.
    /// </summary>
    private const double SteadyHeadingS = 150;

    private const int MostMomentsInSearch = 48;
    private const int MostMomentsPerKnot = 50;
    private const int MostMomentsInShortRecording = 300;

    // How far people's carrying angles lie from the norm, and those of an ideal pose's frames from 0.
    private const double CarryingSdDeg = 5;
    private const double IdealCarryingSdDeg = 8;

    /// <summary>How far the mean rotation of the shoulder in a task lies from that in the pose.</summary>
    private const double MeanRotationSdDeg = 35;

    private readonly CalibrationProblem _problem;
    private readonly bool _headingsDrift;

    /// <param name="headingsDrift">Otherwise each sensor has one heading in each recording, for a quick search.</param>
    public ModelBuilder(CalibrationProblem problem, bool headingsDrift)
    {
        _problem = problem;
        _headingsDrift = headingsDrift;
        Model = new BodyModel(mountingsAreKnown: !SeeksMountings);
        foreach (var worn in problem.Recordings)
        {
            AddTracks(worn);
        }

        AddStrapping();
        var carrying = problem.HasIdealFrames
            ? new Norm(0, IdealCarryingSdDeg)
            : new Norm(problem.Norms.CarryingDeg, CarryingSdDeg);
        var twoAxes = JointHabits.TwoAxes(carrying).Select(WithUnknown).ToList();
        var restingRotation = AddRestingRotation();
        foreach (var (recording, worn) in problem.Recordings.Index())
        {
            AddRecording(worn, recording, twoAxes, restingRotation);
        }
    }

    public BodyModel Model { get; }

    /// <summary>For each recording.</summary>
    public List<List<HeadingLink>> Links { get; } = [];

    private bool SeeksMountings => _problem.KnownMountings is null;

    private void AddTracks(WornSensors worn)
    {
        var tracks = new Dictionary<string, SensorTrack>();
        foreach (var sensor in worn.Sensors.Where(sensor => _problem.SegmentNames.Contains(sensor.Name)))
        {
            int[] knots = _headingsDrift ? [.. sensor.Drifts.SelectMany(drift => drift.Knots)] : [0];
            tracks[sensor.Name] = new SensorTrack(sensor, _problem.Mirror, knots, Model.AddUnknowns(knots.Length));
        }

        Model.Tracks.Add(tracks);
    }

    private void AddStrapping()
    {
        var norms = _problem.HasIdealFrames ? _problem.Norms.InIdealFrames() : _problem.Norms;
        foreach (var segment in _problem.SegmentNames.Where(_ => SeeksMountings))
        {
            Model.Evidence.AddRange(
                Strapping.Of(segment, _problem.ForwardAxisOf(segment), _problem.ForwardAxesWin, _problem.Posed is not null, norms));
        }
    }

    /// <summary>The unknown of the shoulder's rotation in the pose. Null where no other recording needs it.</summary>
    private int? AddRestingRotation()
    {
        if (_problem.Posed is not { } posed || _problem.Recordings.All(worn => worn.IsTied))
        {
            return null;
        }

        var recording = _problem.Recordings.ToList().IndexOf(posed);
        var tracks = Model.Tracks[recording];
        if (posed.PoseSampleOf(tracks.GetValueOrDefault(Segments.Sternum)) is not { } trunk
            || posed.PoseSampleOf(tracks.GetValueOrDefault(Segments.UpperArm)) is not { } arm)
        {
            return null;
        }

        var unknown = Model.AddUnknowns(1, posed.Expected[Segments.UpperArm, Turn.Twist].Deg * Radians.Degree);
        var asInPose = new AngleExpectation(JointAngles.ShoulderTwist, Tolerance.Normal(5)) { HabitUnknown = unknown };
        Model.Evidence.Add(new JointEvidence(
            EvidenceScope.Of(recording, trunk.Segment, arm.Segment), [new JointSample(trunk, arm)], [asInPose]));
        return unknown;
    }

    private (JointHabit Habit, int? Unknown) WithUnknown(JointHabit habit)
    {
        if (habit.Personal is not { } norm || !_problem.SegmentNames.Contains(habit.Segment))
        {
            return (habit, null);
        }

        var meanRad = norm.MeanDeg * Radians.Degree;
        var unknown = Model.AddUnknowns(1, meanRad);
        var scope = EvidenceScope.Of(recording: null, Segments.PlaceOf(habit.Segment));
        Model.Evidence.Add(new LinearEvidence(scope, [(unknown, 1)], meanRad, Tolerance.Normal(norm.SdDeg)));
        return (habit, unknown);
    }

    private void AddRecording(WornSensors worn, int recording, List<(JointHabit, int?)> twoAxes, int? restingRotation)
    {
        var headings = new HeadingEvidence(worn, recording, Model);
        Links.Add(headings.Links);
        headings.AddDrifts();
        headings.AddAnchors();
        headings.AddCompasses();
        if (SeeksMountings)
        {
            var poses = _problem.Recordings.Count(other => other.Pose is not null);
            Model.Evidence.AddRange(
                PoseEvidence.Of(worn, recording, Model.Tracks[recording], observations: 1.0 / poses));
        }

        // Where the joints are not to correct drift, they only calibrate, and not even that after a paper's procedure.
        var correctsDrift = worn.Recording.Settings is
        {
            JointConstraints: true,
            Orientation: OrientationMethod.Auto or OrientationMethod.Device,
        };
        if (!correctsDrift && worn.Anchors.Count > 0)
        {
            return;
        }

        var followsTime = _headingsDrift && correctsDrift;
        var reference = worn.ReferenceFor(0);
        var reach = worn.Grid.SamplesIn(SteadyHeadingS);
        var window = followsTime
            ? worn.Grid.All
            : new IndexRun(reference - reach, reference + reach).Within(worn.Grid.All);
        int HeadingIndexOf(int index) => followsTime ? index : reference;
        headings.AddJointCentres(index => index >= window.Start && index < window.End ? HeadingIndexOf(index) : null);

        var movement = new MovementEvidence(worn, recording, Model, window, MostMoments(recording), HeadingIndexOf);
        movement.AddHabits([.. twoAxes, .. OtherHabits(worn).Select(WithUnknown)], limitsWeight: SeeksMountings);
        if (SeeksMountings)
        {
            movement.AddLevers();
        }

        if (!worn.IsTied && restingRotation is { } unknown && _problem.Posed is { } posed)
        {
            movement.AddReturnsToPose(posed, unknown);
        }
    }

    private int MostMoments(int recording)
    {
        if (!_headingsDrift)
        {
            return MostMomentsInSearch;
        }

        var knots = Model.Tracks[recording].Values.Select(track => track.Knots.Length).DefaultIfEmpty().Min();
        return Math.Max(MostMomentsInShortRecording, MostMomentsPerKnot * knots);
    }

    private IEnumerable<JointHabit> OtherHabits(WornSensors worn)
    {
        // Where a pose or a bend says how the trunk faces, the usual rotation need not.
        var rotationDeg = _problem.HasIdealFrames ? 0 : _problem.Norms.RelaxedPose[ArmAngles.ShoulderRotation].MeanDeg;
        yield return JointHabits.SteadyRotation(new Norm(rotationDeg, worn.IsTied ? 180 : MeanRotationSdDeg));
        if (SeeksMountings && _problem.Posed is null)
        {
            yield return JointHabits.UprightTrunk;
        }

        foreach (var limit in JointHabits.Limits.Where(_ => SeeksMountings || !worn.IsTied))
        {
            yield return limit;
        }
    }
}
