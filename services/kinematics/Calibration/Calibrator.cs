using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Evidence;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Kinematics.Sensors;

namespace Biomech.Kinematics.Calibration;

/// <param name="Fit">Null where nothing was estimated.</param>
internal sealed record CalibratedBody(BodyTracks Tracks, BodyFit? Fit);

/// <summary>Runs the calibration that the settings ask for and the events allow.</summary>
/// <param name="recordings">The one whose angles are wanted, and then those that calibrate it.</param>
internal sealed class Calibrator(IReadOnlyList<WornSensors> recordings, ArmNorms norms, QualityLog log)
{
    private WornSensors Own => recordings[0];

    private Side Side => Own.Recording.Side;

    private SegmentCalibrationSettings Settings => Own.Recording.Settings.Calibration;

    public CalibratedBody Calibrate()
    {
        if (Side == Side.Unspecified)
        {
            return Refuse("The recording does not say which arm it is of", "Give it a 'side'.");
        }

        if (Settings.Method == SegmentCalibrationMethod.Aligned)
        {
            return AsAligned();
        }

        var hasReversedSensor = JointChecks.CheckAccelerometerSigns(Own, log);
        if (Settings.Method != SegmentCalibrationMethod.NPose && recordings.Any(HasItems))
        {
            return ByItems();
        }

        var problem = new CalibrationProblem(NeutralPoses.Read(recordings, log), Side, norms);
        if (Settings.Method != SegmentCalibrationMethod.NPose && problem.Posed is null)
        {
            return Refuse("The recording has no calibration",
                "Add an n-pose event, or its protocol's calibration events, to its events table, or name a recording that has them "
                    + "under 'calibration'.");
        }

        Describe(problem);
        var (search, isElbowBent) = IdealPose.Search(problem);

        // A mistake in the description makes the elbow look bent too, and is the true cause.
        var isMistaken = hasReversedSensor || MixUps.Check(search, log);
        if (isElbowBent && !isMistaken)
        {
            IdealPose.ReportBentElbow(search, log);
        }

        var body = Finish(search);
        return problem.Posed?.Expected is { IsIdeal: true } ideal
            ? body with { Tracks = IdealPose.CountedFrom(ideal, body.Tracks, body.Fit!, isElbowBent) }
            : body;
    }

    private bool HasItems(WornSensors worn) =>
        worn.Recording.Trials.Any(trial =>
            Settings.Items.Keys.Any(item => trial.Task == ItemCalibration.EventOf(item)));

    private CalibratedBody Finish(MountingSearch search)
    {
        var fit = new BodyFit(search);
        var tracks = fit.ToTracks();
        JointChecks.CheckConstraints(tracks, Own.Grid, log);
        if (Own.Recording.Settings is { JointConstraints: true, Orientation: OrientationMethod.Auto })
        {
            log.Describe(
                "Heading drift between segments was removed by the joints' constraints (after Laidig et al. 2017) and the "
                + "acceleration of their centres.");
        }

        return new CalibratedBody(tracks, fit);
    }

    private void Describe(CalibrationProblem problem)
    {
        log.Details.Segments.Add(problem.SegmentNames.Select(segment => new SegmentCalibration { Segment = segment }));
        var evidence =
            "how the sensors are usually strapped on, the joints' axes and limits in the movement, and any magnetometers";
        if (problem.Posed is { } posed)
        {
            evidence = $"a neutral pose (taken as {SettingNames.Of(posed.Expected.Posture)}), {evidence}";
        }
        else
        {
            log.Check(Poses.Topic, Verdict.Good,
                "There is no calibration pose, so the mounting and the movement calibrated the sensors.");
        }

        log.Describe(
            $"Each sensor's mounting and heading were the most probable ones given {evidence} (after McInnes et al. 2025).");
    }

    private CalibratedBody AsAligned()
    {
        if (Own.Sensors.FirstOrDefault(sensor => !sensor.KnowsNorth) is { } adrift)
        {
            return Refuse(
                $"{adrift.Name} shares no heading with the other sensors", "Record a magnetometer or an n-pose.");
        }

        var mirror = new Mirror(Side);
        var tracks = BodyTracks.FacingAsAtStart(
            Own.Sensors.ToDictionary(sensor => sensor.Name, sensor =>
                Array.ConvertAll(sensor.OrientationsToNorth(), mirror.Of)));
        JointChecks.CheckConstraints(tracks, Own.Grid, log);
        return new CalibratedBody(tracks, Fit: null);
    }

    private CalibratedBody ByItems()
    {
        var items = new ItemCalibration(recordings, log);
        var mountings = new Dictionary<string, Quat>();
        foreach (var segment in Own.Sensors.Select(sensor => sensor.Name))
        {
            if (items.MountingOf(segment) is { } mounting)
            {
                mountings[segment] = mounting;
            }
        }

        log.Describe(Settings.Method == SegmentCalibrationMethod.Bhagubai
            ? "Each sensor was aligned with its segment by two poses or movements (Bhagubai 2019)."
            : "Each sensor was aligned with its segment by the two poses or movements whose axes were nearest a right angle (Getrouw).");
        var anchored = recordings.Select((worn, index) => new CommonHeading(worn, Settings, mountings, log)
            .Anchored(isMeasured: index == 0, isAlone: recordings.Count == 1)).ToList();
        if (Own.Recording.Settings.Orientation == OrientationMethod.Strapdown && anchored[0].Anchors.Count > 0)
        {
            anchored[0] = TurnedAtEachAnchor(anchored[0]);
        }

        return Finish(new MountingSearch(new CalibrationProblem(anchored, Side, norms) { KnownMountings = mountings }));
    }

    /// <summary>
    /// Getrouw starts afresh with each trial, so that no drift outlasts one. A sensor that missed an anchor keeps its
    /// last.
    /// </summary>
    private static WornSensors TurnedAtEachAnchor(WornSensors worn)
    {
        Sensor Turned(Sensor sensor)
        {
            var anchors = worn.Anchors.Where(anchor => anchor.ForwardRad.ContainsKey(sensor.Name)).ToList();
            var turned = sensor.Orientations.ToArray();
            foreach (var (position, anchor) in anchors.Index())
            {
                var facing = Quat.AboutZ(-anchor.ForwardRad[sensor.Name]);
                var end = anchors.ElementAtOrDefault(position + 1)?.Index ?? turned.Length;
                for (var index = position == 0 ? 0 : anchor.Index; index < end; index++)
                {
                    turned[index] = facing * turned[index];
                }
            }

            return sensor with { Orientations = turned, Drifts = [HeadingDrift.NoneFrom(0)] };
        }

        var facingForward = worn.Anchors.Select(anchor =>
            anchor with { ForwardRad = anchor.ForwardRad.Keys.ToDictionary(name => name, _ => 0.0) });
        return worn with { Sensors = [.. worn.Sensors.Select(Turned)], Anchors = [.. facingForward] };
    }

    private CalibratedBody Refuse(string reason, string remedy)
    {
        var names = Own.Sensors.Select(sensor => sensor.Name).ToList();
        names.ForEach(name => log.Flag(name, KinematicsFlags.NotCalibrated));
        log.Check(Poses.Topic, Verdict.Bad,
            $"{reason}, so {string.Join(", ", names)} give orientations but no angles.", remedy);
        return new CalibratedBody(BodyTracks.None, Fit: null);
    }
}
