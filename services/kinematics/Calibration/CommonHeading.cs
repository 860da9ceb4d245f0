using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;

namespace Biomech.Kinematics.Calibration;

/// <summary>
/// The papers' ways to tie the headings of calibrated sensors together, which no accelerometer can do.
/// </summary>
/// <param name="mountings">Those that the neutral pose shows to be wrong are taken out.</param>
internal sealed class CommonHeading(WornSensors worn, SegmentCalibrationSettings settings,
    Dictionary<string, Quat> mountings, QualityLog log)
{
    /// <summary>
    /// An axis whose vertical part is larger, so that it lies within 45° of upright, shows no heading.
    /// </summary>
    private const double SteepestAxis = 0.7;

    private const double SmallestBendRad = 5 * Radians.Degree;

    // A sensor's turn in the bend, as a share of the trunk's: how far it may differ, and below what it shows nothing.
    private const double BendTolerance = 0.2;
    private const double LeastBendShare = 0.3;

    // Far beyond any imperfect pose. These come from a wrong side, a wrong name or a movement that began the other way.
    private const double UpendedDeg = 75;
    private const double BackwardsCosine = -0.3;

    private IEnumerable<Sensor> Calibrated => worn.Sensors.Where(sensor => mountings.ContainsKey(sensor.Name));

    /// <summary>The recording with its anchors and its neutral pose.</summary>
    /// <param name="isMeasured">Whether its angles are wanted, or it only calibrates.</param>
    /// <param name="isAlone">Whether it has to hold the whole calibration.</param>
    public WornSensors Anchored(bool isMeasured, bool isAlone)
    {
        var neutral = RunsOf(settings.NeutralItem);
        if (neutral.Count == 0)
        {
            neutral.AddRange(worn.Recording.NeutralPoses);
        }

        var bends = RunsOf(settings.BendItem).Select(FromBend).OfType<HeadingAnchor>().ToList();
        var posed = worn;
        if (neutral is [var pose, ..])
        {
            WithdrawUpended(pose);
            WithdrawOtherSide(bends.FirstOrDefault(), FacingForward(pose));
            var sensors = worn.Sensors.Select(sensor => sensor with { InPose = Poses.MeanOrientation(sensor, pose) });
            posed = worn with { Pose = pose, Sensors = [.. sensors] };
        }

        if (isMeasured && worn.Recording.Settings.Orientation == OrientationMethod.Strapdown)
        {
            log.Describe("Every segment was taken to face forward at the start of each trial.");
            var openings = worn.Recording.Trials.Where(trial => !trial.IsCalibration)
                .Select(trial => OrientationEstimator.OpeningOf(trial, worn.Grid));
            var anchors = bends.Concat(neutral.Concat(openings).Select(FacingForward));
            return posed with { Anchors = [.. anchors.OrderBy(anchor => anchor.Index)] };
        }

        if (bends.Count > 0)
        {
            log.Describe(
                "The sensors' headings were tied together by a forward bend of trunk and arm as one (Bhagubai 2019).");
            return posed with { Anchors = bends };
        }

        if (isAlone && (settings.HasBendItem || neutral.Count == 0))
        {
            ReportNoAnchor(hasNeutral: neutral.Count > 0);
        }

        if (neutral.Count > 0)
        {
            log.Describe("Every segment was taken to face forward with the arm hanging.");
        }

        return posed with { Anchors = neutral.ConvertAll(FacingForward) };
    }

    private void ReportNoAnchor(bool hasNeutral)
    {
        var lacking = ItemCalibration.EventOf(settings.HasBendItem ? settings.BendItem : settings.NeutralItem);
        foreach (var sensor in Calibrated)
        {
            log.Flag(sensor.Name, KinematicsFlags.AssumedHeading);
        }

        var instead = hasNeutral
            ? "every segment was taken to face forward in the neutral pose"
            : "only the movement shows which way each segment faces";
        log.Check(Poses.Topic, Verdict.Doubtful,
            $"Without a usable {lacking}, {instead}.", $"Add {lacking} to the events.");
    }

    private List<IndexRun> RunsOf(string item) =>
        [.. worn.Recording.Trials.Where(trial => trial.Task == ItemCalibration.EventOf(item)).Select(worn.Grid.RunOf)];

    private Quat? SegmentDuring(Sensor sensor, IndexRun run) =>
        Poses.MeanOrientation(sensor, run) * mountings[sensor.Name];

    private HeadingAnchor FacingForward(IndexRun run)
    {
        var forwardRad = new Dictionary<string, double>();
        foreach (var sensor in Calibrated)
        {
            if (SegmentDuring(sensor, run) is { } segment)
            {
                forwardRad[sensor.Name] = FacingRad(segment);
            }
        }

        return new HeadingAnchor(run.Start, forwardRad);
    }

    /// <summary>
    /// A limb that rests bent has turned about y, which therefore still tells its heading, unless it points up.
    /// </summary>
    private static double FacingRad(Quat segment)
    {
        if (Math.Abs(segment.YAxis.Z) < SteepestAxis)
        {
            return segment.YAxis.Azimuth - (Math.PI / 2);
        }

        return Math.Abs(segment.ZAxis.Z) < SteepestAxis ? (-segment.ZAxis).Azimuth : segment.Twist;
    }

    private HeadingAnchor? FromBend(IndexRun run)
    {
        var present = worn.Sensors.Where(sensor => run.Length > 1 && run.Indices.All(sensor.Samples.IsKnownAt))
            .ToList();
        if (present.Count == 0)
        {
            return null;
        }

        var stroke = AxisFit.FirstStroke([.. run.Indices.Select(present[0].RateAt)]).Shifted(run.Start);
        Vec3 TurnOf(Sensor sensor) =>
            (sensor.Orientations[stroke.End - 1] * sensor.Orientations[stroke.Start].Inverse).RotationVector;
        var turns = present.ToDictionary(sensor => sensor.Name, TurnOf);
        var referenceRad = turns[present[0].Name].Length;
        if (referenceRad < SmallestBendRad)
        {
            return null;
        }

        foreach (var sensor in Calibrated)
        {
            var share = turns.GetValueOrDefault(sensor.Name).Length / referenceRad;
            if (Math.Abs(share - 1) > BendTolerance)
            {
                log.Fault(sensor.Name, KinematicsFlags.PoorHeading, Poses.Topic, share < LeastBendShare
                    ? Verdict.Bad
                    : Verdict.Doubtful,
                    $"In {ItemCalibration.EventOf(settings.BendItem)}, {sensor.Name} turned {100 * share:0}% as far as {present[0].Name} "
                        + "(80 to 120% is good).",
                    "Record it again with the arm held against the trunk.");
            }
        }

        // Bending forward is a turn about the left-pointing axis.
        var bent = turns.Where(turn => turn.Value.Length >= LeastBendShare * referenceRad);
        return new HeadingAnchor(
            run.Start, bent.ToDictionary(turn => turn.Key, turn => turn.Value.Azimuth - (Math.PI / 2)));
    }

    private void WithdrawUpended(IndexRun neutral)
    {
        foreach (var sensor in Calibrated.Where(sensor => sensor.Name != Segments.Thumb).ToList())
        {
            var tiltDeg = SegmentDuring(sensor, neutral)?.ZAxis.DegreesTo(Vec3.UnitZ);
            if (tiltDeg > UpendedDeg)
            {
                Withdraw(sensor.Name,
                    $"would be {tiltDeg:0}° from upright or hanging in {ItemCalibration.EventOf(settings.NeutralItem)}");
            }
        }
    }

    private void WithdrawOtherSide(HeadingAnchor? bend, HeadingAnchor neutral)
    {
        foreach (var (name, forwardRad) in neutral.ForwardRad.Where(facing => facing.Key is Segments.UpperArm or Segments.Sternum))
        {
            if (bend is not null && bend.ForwardRad.TryGetValue(name, out var bentRad) && Math.Cos(bentRad - forwardRad) < BackwardsCosine)
            {
                Withdraw(name, "would face backwards");
            }
        }
    }

    private void Withdraw(string sensor, string reason)
    {
        mountings.Remove(sensor);
        log.Fault(sensor, KinematicsFlags.NotCalibrated, Poses.Topic, Verdict.Bad,
            $"As calibrated, {sensor} {reason}, so its angles are empty.",
            "Check the recording's side, the sensor's name, and that each movement's event begins with its first phase.");
    }
}
