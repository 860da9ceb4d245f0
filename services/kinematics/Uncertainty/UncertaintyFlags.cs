using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Calibration;
using Biomech.Kinematics.Geometry;
using Biomech.Numerics;

namespace Biomech.Kinematics.Uncertainty;

/// <summary>How sure one angle is in one trial.</summary>
internal sealed record TrialUncertainty(Trial Trial, Angle Angle, double SdDeg, double ShapeSdDeg);

/// <summary>
/// Flags the angles whose estimated error is larger than a user of inertial sensors expects, and names its cause.
/// </summary>
internal sealed class UncertaintyFlags(BodyFit fit, BodyTracks body, AngleSeries series, QualityLog log)
{
    /// <summary>A sound calibration leaves an offset of up to 10°, and 15° in a twist.</summary>
    private const double MostSdDeg = 15;
    private const double MostTwistSdDeg = 22;

    /// <summary>Without its offset, a sound angle is within 5° and a bad one beyond 10°. This lies between.</summary>
    private const double MostShapeSdDeg = 7;

    /// <summary>Drift differs between trials that are compared, so less of it is borne.</summary>
    private const double MostDriftSdDeg = 3;

    private const double StepS = 0.5;
    private const int MostMomentsInTrial = 40;

    /// <summary>Drift is judged in windows, since a long trial may begin well.</summary>
    private const double WindowS = 10;
    private const int MomentsInWindow = 4;

    /// <summary>About as long as a sip.</summary>
    private const double PostureS = 1;

    private readonly List<Doubt> _doubts = [];

    private TimeGrid Grid => series.Grid;

    public List<TrialUncertainty> Assess(IEnumerable<AngleRule> rules)
    {
        // Near hanging these two are large by their nature, not by a fault. They err as the shoulder's rotation does.
        Angle[] undefinedAtRest = [ArmAngles.ShoulderPlaneOfElevation, ArmAngles.ShoulderAxialRotation];
        var assessed = rules.Where(rule =>
            rule.Sides.All(fit.Tracks.ContainsKey) && !undefinedAtRest.Contains(rule.Angle)).ToList();
        var found = new List<TrialUncertainty>();
        foreach (var trial in MeasuredTrials.Of(fit.Own.Recording.Trials))
        {
            found.AddRange(assessed.Select(rule => Assess(rule, trial)).OfType<TrialUncertainty>());
        }

        foreach (var doubt in _doubts)
        {
            Angle[] angles = doubt.Angle == ArmAngles.ShoulderRotation
                ? [doubt.Angle, .. undefinedAtRest]
                : [doubt.Angle];
            Array.ForEach(angles, angle =>
                log.FlagAngle(angle, doubt.Flag, Grid.TimeOf(doubt.Run.Start), Grid.TimeOf(doubt.Run.End)));
        }

        foreach (var cause in _doubts.GroupBy(doubt => doubt.Flag))
        {
            var (explanation, remedy) = Explain(cause.Key);
            Report([.. cause], explanation, remedy);
        }

        return found;
    }

    /// <summary>
    /// For a task that reads the shoulder in one posture. A raised arm turns an error of heading into one of abduction, which a whole
    /// trial's error hides among the rests.
    /// </summary>
    public void AssessPostures(IEnumerable<AngleRule> rules)
    {
        Angle[] read = [ArmAngles.ShoulderFlexion, ArmAngles.ShoulderAbduction];
        var doubts = (
            from rule in rules
            where read.Contains(rule.Angle) && rule.Sides.All(fit.Tracks.ContainsKey)
            let error = ErrorOf(rule)
            from trial in MeasuredTrials.Of(fit.Own.Recording.Trials)
            from posture in Grid.RunOf(trial).CutEvenly(Grid.SamplesIn(PostureS))
            where !FlagsWithin(rule, posture).Any()
            let sds = error.Over(posture.Spread(1, MomentsInWindow))
            where sds?.SdDeg > MostSdDeg
            select new Doubt(rule.Angle, KinematicsFlags.AssumedHeading, posture, sds.SdDeg)).ToList();
        doubts.ForEach(doubt => log.FlagAngle(doubt.Angle, doubt.Flag, Grid.TimeOf(doubt.Run.Start), Grid.TimeOf(doubt.Run.End)));
        if (doubts.Count > 0)
        {
            Report(doubts, "Little shows which way the raised arm faces against the trunk",
                "Record magnetometers, or give the shoulder's measured rotation in the pose in kinematics.calibration.pose_deg.");
        }
    }

    private static (string Cause, string Remedy) Explain(Flag flag) => new Dictionary<Flag, (string, string)>
    {
        [KinematicsFlags.HeadingDrift] = ("The sensors' headings may have drifted",
            "Have the participant keep quite still for five seconds every minute, or record a magnetometer."),
        [KinematicsFlags.DisturbedMagnetometer] = ("The magnetic field was too uneven to hold the sensors' headings",
            "Record away from steel, or have the participant keep quite still for five seconds every minute."),
        [KinematicsFlags.HeadingAfterGap] = ("A sensor lost its heading in a gap",
            "Check the flagged trials, or leave them out."),
        [KinematicsFlags.SaturatedGyroscope] = ("A clipped gyroscope lost part of its heading",
            "Record with a wider range."),
        [KinematicsFlags.AssumedHeading] = ("Little shows which way the segments face against each other",
            "Mark a neutral pose in this recording too, with an n-pose event, or record a magnetometer."),
        [KinematicsFlags.AssumedMounting] = ("Little shows which way the sensors sit on their segments",
            "Record a neutral pose and a few bends of the elbow, or name the axes that point forward in "
                + "kinematics.calibration.forward_axes."),
        [KinematicsFlags.SkinMovement] = ("The skin moves under the sensors over so wide a range",
            "Fasten the sensors over bone, and compare such angles only with others that were measured alike."),
    }[flag];

    private AngleError ErrorOf(AngleRule rule)
    {
        var isCountedFromPose = body.ZerosDeg.ContainsKey(rule.Angle)
            || (rule.Angle == ArmAngles.ShoulderRotation && body.ShoulderFrames.ContainsKey(Segments.UpperArm));
        return new AngleError(fit, rule, series.FormAt, isCountedFromPose);
    }

    private TrialUncertainty? Assess(AngleRule rule, Trial trial)
    {
        var error = ErrorOf(rule);
        var run = Grid.RunOf(trial);
        if (error.Over(run.Spread(Grid.SamplesIn(StepS), MostMomentsInTrial)) is not { } sds)
        {
            return null;
        }

        var hasDrifted = false;
        foreach (var window in run.CutEvenly(Grid.SamplesIn(WindowS)))
        {
            var own = window == run ? sds : error.Over(window.Spread(1, MomentsInWindow));
            if (own?.DriftSdDeg > MostDriftSdDeg)
            {
                _doubts.Add(new Doubt(rule.Angle, CauseOfDrift(rule, window), window, own.DriftSdDeg));
                hasDrifted = true;
            }
        }

        // Drift that is already flagged must not be flagged again under another name.
        var driftDeg = hasDrifted ? sds.DriftSdDeg : 0;
        double Beside(double sdDeg) => Math.Sqrt(Math.Max(0, (sdDeg * sdDeg) - (driftDeg * driftDeg)));
        if (Beside(sds.SdDeg) > (AngleError.IsTwist(rule) ? MostTwistSdDeg : MostSdDeg))
        {
            _doubts.Add(new Doubt(rule.Angle, CauseOfOffset(sds), run, sds.SdDeg));
        }
        else if (Beside(sds.ShapeSdDeg) > MostShapeSdDeg && !MeetsPole(rule, run))
        {
            var isMostlySkin = sds.SkinSdDeg > sds.ShapeSdDeg / Math.Sqrt(2);
            _doubts.Add(new Doubt(rule.Angle, isMostlySkin
                ? KinematicsFlags.SkinMovement
                : CauseOfOffset(sds), run, sds.ShapeSdDeg));
        }

        return new TrialUncertainty(trial, rule.Angle, sds.SdDeg, sds.ShapeSdDeg);
    }

    /// <summary>On the way to its pole, an angle magnifies every error. It then has the flag of that.</summary>
    private bool MeetsPole(AngleRule rule, IndexRun run) => FlagsWithin(rule, run).Contains(KinematicsFlags.GimbalLock);

    private IEnumerable<string> FlagsWithin(AngleRule rule, IndexRun run) => log.Details.Doubts
        .Where(doubt => doubt.Angle == rule.Angle && Grid.RunOf(doubt.StartS, doubt.EndS).Within(run).Length > 0)
        .Select(doubt => doubt.Flag);

    private Flag CauseOfOffset(ErrorSds sds) =>
        sds.IsMostlyHeading && !fit.Own.IsTied ? KinematicsFlags.AssumedHeading : KinematicsFlags.AssumedMounting;

    /// <summary>
    /// What happened to the angle's sensors between the window and the moment at which the headings were tied.
    /// </summary>
    private Flag CauseOfDrift(AngleRule rule, IndexRun window)
    {
        var reference = fit.Own.ReferenceFor(window.Middle());
        var between = new IndexRun(Math.Min(reference, window.Start), Math.Max(reference, window.End));
        var sensors = rule.Sides.Select(segment => fit.Tracks[segment].Sensor).ToList();
        bool Overlaps(IndexRun run) => run.Within(between).Length > 0;
        if (sensors.Exists(sensor => sensor.Drifts.Count(drift => Overlaps(new IndexRun(drift.Knots[0], drift.Knots[^1] + 1))) > 1))
        {
            return KinematicsFlags.HeadingAfterGap;
        }

        if (sensors.Exists(sensor => sensor.Samples.Clipped.Any(Overlaps)))
        {
            return KinematicsFlags.SaturatedGyroscope;
        }

        return sensors.TrueForAll(sensor => sensor.Field is not null)
            ? KinematicsFlags.DisturbedMagnetometer
            : KinematicsFlags.HeadingDrift;
    }

    private void Report(List<Doubt> doubts, string cause, string remedy)
    {
        var angles = string.Join(", ", doubts.Select(doubt => doubt.Angle.Name).Distinct());
        var fromS = Grid.TimeOf(doubts.Min(doubt => doubt.Run.Start));
        var toS = Grid.TimeOf(doubts.Max(doubt => doubt.Run.End));
        log.Check("Uncertainty", Verdict.Doubtful,
            $"{cause}, so between {fromS:0} and {toS:0} s {angles} may be off by {doubts.Max(doubt => doubt.SdDeg):0}° (one SD).", remedy);
    }

    private sealed record Doubt(Angle Angle, Flag Flag, IndexRun Run, double SdDeg);
}
