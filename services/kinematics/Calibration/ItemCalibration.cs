using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;

namespace Biomech.Kinematics.Calibration;

/// <summary>Finds how each sensor sits on its segment from numbered poses and movements (Bhagubai 2019; Getrouw).</summary>
internal sealed class ItemCalibration(
    TimeGrid grid, SegmentCalibrationSettings settings, IReadOnlyList<Trial> trials, Side side, QualityLog log)
{
    private const double SlowestPeakDegS = 10;
    private const double SlippedDeg = 12;

    private bool IsBhagubai => settings.Method == SegmentCalibrationMethod.Bhagubai;

    public static string EventOf(string item) => $"calibration-{item}";

    /// <summary>Segment to sensor coordinates. Null, with a bad check, when the recorded items do not fix it.</summary>
    public Quat? Mounting(Sensor sensor)
    {
        var wanted = PairChoice.InOrder(settings.Items.Keys).Where(item => settings.Items[item] is { Excluded: false } one
            && one.Segments.Contains(sensor.Name) && (!settings.HasSet || one.Sets.Contains(settings.Set))).ToList();
        var readings = wanted.Select(item => Read(sensor, item, TrialsOf(item).FirstOrDefault())).OfType<Reading>().ToList();
        var usable = readings.FindAll(reading => reading.Refusal is null && !Poses.IsRefused(reading.SwayDeg));
        if (!IsBhagubai)
        {
            usable.ForEach(reading => FollowPose(reading.Axis, usable));
        }

        var summary = new SegmentCalibration { Segment = sensor.Name, Axes = { usable.Select(reading => reading.Axis) } };
        summary.Pairs.Add(PairChoice.Rank(PairChoice.Preselect(summary.Axes), DegreesBetween));
        log.Details.Segments.Add(summary);
        if ((Preferred(summary) ?? summary.Pairs.FirstOrDefault()) is not { } pair)
        {
            ReportLack(sensor.Name, wanted, readings);
            return null;
        }

        var chosen = usable.Where(reading => reading.Axis.Item == pair.FirstItem || reading.Axis.Item == pair.SecondItem)
            .OrderByDescending(reading => IsBhagubai && reading.Axis.IsMovement).ThenByDescending(reading => reading.Axis.Vaf)
            .ThenByDescending(reading => reading.Axis.Axis).ToList();
        if (!CheckPair(sensor.Name, pair, chosen))
        {
            return null;
        }

        summary.Chosen = pair;
        var mounting =
            AxisFit.Frame((chosen[0].Axis.Axis, DirectionOf(chosen[0].Axis)), (chosen[1].Axis.Axis, DirectionOf(chosen[1].Axis)));
        CheckRepeats(sensor, chosen);
        Illustrate(sensor, mounting, chosen.Concat(usable).FirstOrDefault(reading => reading.Axis.IsMovement), summary);
        return mounting;
    }

    private static Vec3 DirectionOf(MeasuredAxis axis) => new(axis.Direction[0], axis.Direction[1], axis.Direction[2]);

    private static double DegreesBetween(MeasuredAxis one, MeasuredAxis other) => DirectionOf(one).DegreesTo(DirectionOf(other));

    /// <summary>Gravity's sign is sure, whereas a movement may have begun with its other phase.</summary>
    private static void FollowPose(MeasuredAxis axis, List<Reading> readings)
    {
        if (axis.IsMovement && readings.Find(other => !other.Axis.IsMovement && other.Axis.Axis == axis.Axis) is { } pose
            && DegreesBetween(axis, pose.Axis) > 90)
        {
            (axis.Direction[0], axis.Direction[1], axis.Direction[2]) = -DirectionOf(axis);
        }
    }

    private IEnumerable<Trial> TrialsOf(string item) => trials.Where(trial => trial.Task == EventOf(item));

    private Reading? Read(Sensor sensor, string item, Trial? trial)
    {
        if (trial is null)
        {
            return null;
        }

        var definition = settings.Items[item];
        var expected = definition.HasPose != definition.HasMovement
            ? Vec3.ParseAxis(definition.HasPose ? definition.Pose : definition.Movement, $"calibration.items.{item}")
            : throw new BadInputException($"kinematics.calibration.items.{item} needs either 'pose' or 'movement'.");
        var axis = new MeasuredAxis
        {
            Item = item,
            Axis = expected.X != 0 ? 0 : expected.Y != 0 ? 1 : 2,
            IsMovement = definition.HasMovement,
        };
        var run = grid.RunOf(trial);
        var known = Poses.Known(sensor, run);
        var vectors = Array.ConvertAll(known, index => axis.IsMovement ? sensor.RateAt(index) : sensor.Samples.Acc[index]);
        if (known.Length == 0 || (axis.IsMovement && vectors.Max(rate => rate.Length) < double.DegreesToRadians(SlowestPeakDegS)))
        {
            return new Reading(axis, run, 0, known.Length == 0 ? "has no samples" : $"turns at less than {SlowestPeakDegS} deg/s");
        }

        // A mirror reverses y for a direction, but x and z for an angular velocity.
        var isReversed = side == Side.Right && !Segments.IsTrunk(sensor.Name) && (axis.IsMovement ? axis.Axis != 1 : axis.Axis == 1);
        var fit = axis.IsMovement ? AxisFit.OfMovement(vectors, IsBhagubai) : AxisFit.OfPose(vectors, IsBhagubai);
        var direction = (isReversed ? -1 : 1) * expected[axis.Axis] * fit.Direction;
        axis.Direction.Add([direction.X, direction.Y, direction.Z]);
        axis.Vaf = fit.Vaf;
        return new Reading(axis, run, axis.IsMovement ? 0 : Poses.SwayDeg(sensor, known), null);
    }

    private AxisPair? Preferred(SegmentCalibration summary)
    {
        var items = settings.Pairs.GetValueOrDefault(summary.Segment, "").Split('+', StringSplitOptions.TrimEntries);
        return summary.Axes.Where(axis => items.Contains(axis.Item)).ToList() is [var one, var other] && one.Axis != other.Axis
            ? PairChoice.PairOf(one, other, DegreesBetween(one, other))
            : null;
    }

    private void ReportLack(string sensor, List<string> wanted, List<Reading> readings)
    {
        var reasons = wanted.Select(item => readings.Find(reading => reading.Axis.Item == item) switch
        {
            null => $"{EventOf(item)} is not among the events",
            { Refusal: { } refusal } => $"it {refusal} in {EventOf(item)}",
            { SwayDeg: var sway } when Poses.IsRefused(sway) => $"it was not still during {EventOf(item)} (it swayed by {sway:0}°)",
            _ => null,
        }).OfType<string>().DefaultIfEmpty("the protocol has no two items for it");
        log.Fault(sensor, KinematicsFlags.NotCalibrated, Poses.Topic, Verdict.Bad,
            $"{sensor} could not be calibrated, so its angles are empty: {string.Join("; ", reasons)}.",
            "Correct those events so that each covers just its pose or movement, or record them again.");
    }

    private bool CheckPair(string sensor, AxisPair pair, List<Reading> chosen)
    {
        chosen.ForEach(reading => Poses.CheckStill(sensor, EventOf(reading.Axis.Item), reading.SwayDeg, log));
        var (offDeg, vaf) = (PairChoice.OffSquareDeg(pair), chosen.Min(reading => reading.Axis.Vaf));
        var verdict = offDeg > 60 ? Verdict.Bad : offDeg > 20 || vaf < 0.7 ? Verdict.Doubtful : Verdict.Good;
        log.Output.AddCheck(Poses.Topic, verdict,
            $"The axes of {sensor} from items {pair.FirstItem} and {pair.SecondItem} are {pair.AngleDeg:0.0}° apart (70 to 110 is good), "
            + $"with a VAF of {vaf:0.00} or more (0.7 is good).",
            "Check that those events are the right ones, or record them again.");
        if (verdict != Verdict.Good)
        {
            log.Flag(sensor, verdict == Verdict.Bad ? KinematicsFlags.NotCalibrated : KinematicsFlags.PoorCalibration);
        }

        return verdict != Verdict.Bad;
    }

    /// <summary>An item that was repeated after the trials shows whether the sensor stayed where it was.</summary>
    private void CheckRepeats(Sensor sensor, List<Reading> chosen)
    {
        var changes = chosen
            .SelectMany(first => TrialsOf(first.Axis.Item).Skip(1).Select(trial => Read(sensor, first.Axis.Item, trial))
                .OfType<Reading>().Where(again => again.Refusal is null && !Poses.IsRefused(again.SwayDeg))
                .Select(again => (again.Axis, Deg: DegreesBetween(first.Axis, again.Axis))))
            .Select(change => change.Axis.IsMovement ? change with { Deg = Math.Min(change.Deg, 180 - change.Deg) } : change).ToList();
        if (changes.Count == 0)
        {
            return;
        }

        var (axis, changeDeg) = changes.MaxBy(change => change.Deg);
        log.Output.AddCheck(Poses.Topic, changeDeg > SlippedDeg ? Verdict.Doubtful : Verdict.Good,
            $"When {EventOf(axis.Item)} was repeated, the axis of {sensor.Name} had moved by {changeDeg:0.0}° (limit {SlippedDeg}°).",
            "The sensor may have slipped. Fasten it better, and treat the later trials with care.");
        if (changeDeg > SlippedDeg)
        {
            log.Flag(sensor.Name, KinematicsFlags.SensorSlipped);
        }
    }

    private void Illustrate(Sensor sensor, Quat mounting, Reading? movement, SegmentCalibration summary)
    {
        if (movement is { Run: var run })
        {
            var rates = run.Indices.Select(index => 180 / Math.PI * sensor.RateAt(index)).ToArray();
            summary.InSensorFrame.Add(grid.ThumbnailsOf("sensor", run, Vec3.Unzip(rates)));
            summary.InSegmentFrame.Add(
                grid.ThumbnailsOf("segment", run, Vec3.Unzip(Array.ConvertAll(rates, rate => mounting.Inverse * rate))));
        }
    }

    private sealed record Reading(MeasuredAxis Axis, IndexRun Run, double SwayDeg, string? Refusal);
}
