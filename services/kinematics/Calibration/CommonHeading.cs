using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;

namespace Biomech.Kinematics.Calibration;

/// <summary>Ties the headings of calibrated sensors together, which no accelerometer can do.</summary>
internal sealed class CommonHeading(
    TimeGrid grid, IReadOnlyList<Sensor> sensors, Dictionary<string, Quat> mountings, IReadOnlyList<Trial> trials, QualityLog log)
{
    private IEnumerable<Sensor> Calibrated => sensors.Where(sensor => mountings.ContainsKey(sensor.Name));

    /// <summary>Also withdraws the mountings that the neutral pose shows to be wrong.</summary>
    /// <param name="atEachTrial">Take every segment to face forward as each trial opens.</param>
    public List<HeadingAnchor> Find(SegmentCalibrationSettings settings, bool atEachTrial)
    {
        var neutral = RunsOf(settings.NeutralItem);
        if (neutral.Count > 0)
        {
            WithdrawUpended(neutral[0], settings.NeutralItem);
        }

        var anchors = RunsOf(settings.BendItem).Select(run => FromBend(run, settings.BendItem)).OfType<HeadingAnchor>().ToList();
        if (anchors.Count > 0 && neutral.Count > 0)
        {
            WithdrawOtherSide(anchors[0], FacingForward(neutral[0]));
        }

        var openings = trials.Where(trial => !trial.IsCalibration).Select(trial => OrientationEstimator.OpeningOf(trial, grid)).ToList();
        if (atEachTrial)
        {
            log.Output.Describe("Every segment was taken to face forward at the start of each trial.");
            return [.. anchors.Concat(neutral.Concat(openings).Select(FacingForward)).OrderBy(anchor => anchor.Index)];
        }

        if (anchors.Count > 0)
        {
            log.Output.Describe("The sensors' headings were tied together by a forward bend of trunk and arm as one (Bhagubai 2019).");
            return anchors;
        }

        if (settings.HasBendItem || neutral.Count == 0)
        {
            var lacking = ItemCalibration.EventOf(settings.HasBendItem ? settings.BendItem : settings.NeutralItem);
            Calibrated.ToList().ForEach(sensor => log.Flag(sensor.Name, KinematicsFlags.AssumedHeading));
            log.Output.AddCheck(Poses.Topic, Verdict.Doubtful,
                $"Without a usable {lacking}, every segment was taken to face forward "
                    + $"{(neutral.Count > 0 ? "in the neutral pose" : "as the first trial opens")}.",
                $"Add {lacking} to the events.");
        }

        log.Output.Describe("Every segment was taken to face forward with the arm hanging.");
        return [.. (neutral.Count > 0 ? neutral : openings.Take(1)).Select(FacingForward)];
    }

    private List<IndexRun> RunsOf(string item) =>
        [.. trials.Where(trial => trial.Task == ItemCalibration.EventOf(item)).Select(grid.RunOf)];

    private Quat? SegmentDuring(Sensor sensor, IndexRun run) =>
        Poses.Known(sensor, run) is { Length: > 0 } known ? Poses.MeanOrientation(sensor, known) * mountings[sensor.Name] : null;

    private HeadingAnchor FacingForward(IndexRun run)
    {
        var forward = new Dictionary<string, double>();
        foreach (var sensor in Calibrated)
        {
            if (SegmentDuring(sensor, run) is { } segment)
            {
                // A limb that rests bent has turned about y, which therefore still tells its heading, unless it points up.
                forward[sensor.Name] = Math.Abs(segment.YAxis.Z) < 0.7 ? segment.YAxis.Azimuth - (Math.PI / 2)
                    : Math.Abs(segment.ZAxis.Z) < 0.7 ? (-segment.ZAxis).Azimuth
                    : segment.Twist;
            }
        }

        return new HeadingAnchor(run.Start, forward);
    }

    private HeadingAnchor? FromBend(IndexRun run, string item)
    {
        var present = sensors.Where(sensor => run.Length > 1 && run.Indices.All(sensor.Samples.IsKnownAt)).ToList();
        if (present.Count == 0)
        {
            return null;
        }

        var stroke = AxisFit.FirstStroke([.. run.Indices.Select(present[0].RateAt)]);
        var (from, to) = (run.Start + stroke.Start, run.Start + stroke.End - 1);
        var turns = present.ToDictionary(one => one.Name, one => (one.Orientations[to] * one.Orientations[from].Inverse).RotationVector);
        var referenceRad = turns[present[0].Name].Length;
        if (referenceRad < double.DegreesToRadians(5))
        {
            return null;
        }

        foreach (var sensor in Calibrated)
        {
            var ratio = turns.GetValueOrDefault(sensor.Name).Length / referenceRad;
            if (Math.Abs(ratio - 1) > 0.2)
            {
                log.Fault(sensor.Name, KinematicsFlags.PoorHeading, Poses.Topic, ratio < 0.3 ? Verdict.Bad : Verdict.Doubtful,
                    $"In {ItemCalibration.EventOf(item)}, {sensor.Name} turned {100 * ratio:0}% as far as {present[0].Name} (80 to 120% "
                        + "is good).",
                    "Record it again with the arm held against the trunk.");
            }
        }

        // Bending forward is a turn about the left-pointing axis.
        return new HeadingAnchor(
            run.Start, turns.Where(turn => turn.Value.Length >= 0.3 * referenceRad).ToDictionary(
                turn => turn.Key, turn => turn.Value.Azimuth - (Math.PI / 2)));
    }

    private void WithdrawUpended(IndexRun neutral, string item)
    {
        foreach (var sensor in Calibrated.Where(sensor => sensor.Name != Segments.Thumb).ToList())
        {
            if (SegmentDuring(sensor, neutral)?.ZAxis.DegreesTo(Vec3.UnitZ) is > 75 and { } tiltDeg)
            {
                Withdraw(sensor.Name, $"would be {tiltDeg:0}° from upright or hanging in {ItemCalibration.EventOf(item)}");
            }
        }
    }

    private void WithdrawOtherSide(HeadingAnchor bend, HeadingAnchor neutral)
    {
        foreach (var (name, forwardRad) in neutral.ForwardRad.Where(one => one.Key is Segments.UpperArm or Segments.Sternum))
        {
            if (bend.ForwardRad.TryGetValue(name, out var bentRad) && Math.Cos(bentRad - forwardRad) < -0.3)
            {
                Withdraw(name, "would face backwards");
            }
        }
    }

    private void Withdraw(string sensor, string reason)
    {
        mountings.Remove(sensor);
        log.Fault(sensor, KinematicsFlags.NotCalibrated, Poses.Topic, Verdict.Bad, $"As calibrated, {sensor} {reason}, so its angles are empty.",
            "Check the recording's side, the sensor's name, and that each movement's event begins with its first phase.");
    }
}
