using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Calibration;

/// <summary>
/// Finds how each sensor sits on its segment from numbered poses and movements (Bhagubai 2019; Getrouw).
/// </summary>
/// <param name="recordings">The one whose angles are wanted, and then those that calibrate it. The items may lie in any.</param>
internal sealed class ItemCalibration(IReadOnlyList<WornSensors> recordings, QualityLog log)
{
    // How far two axes may be from a right angle, and how cleanly each must have been shown. Round values of ours.
    private const double DoubtfulOffSquareDeg = 20;
    private const double RefusedOffSquareDeg = 60;
    private const double LeastVaf = 0.7;

    private readonly SegmentCalibrationSettings _settings = recordings[0].Recording.Settings.Calibration;

    private bool IsBhagubai => _settings.Method == SegmentCalibrationMethod.Bhagubai;

    public static string EventOf(string item) => $"calibration-{item}";

    /// <summary>Segment to sensor coordinates. Null, with a bad check, when the recorded items do not fix it.</summary>
    public Quat? MountingOf(string segment)
    {
        var wanted = PairChoice.InOrder(_settings.Items.Keys)
            .Where(item => Serves(_settings.Items[item], segment)).ToList();
        var readings = wanted.SelectMany(item => ReadingsOf(item, segment).Take(1)).ToList();
        var usable = readings.FindAll(reading => reading.Refusal is null);
        if (!IsBhagubai)
        {
            usable.ForEach(reading => FollowPose(reading, usable));
        }

        var summary = new SegmentCalibration { Segment = segment, Axes = { usable.Select(reading => reading.Axis) } };
        summary.Pairs.Add(PairChoice.Rank(PairChoice.Preselect(summary.Axes), DegreesBetween));
        log.Details.Segments.Add(summary);
        if ((Preferred(summary) ?? summary.Pairs.FirstOrDefault()) is not { } pair)
        {
            ReportLack(segment, wanted, readings);
            return null;
        }

        // The first is kept exactly. Bhagubai trusts a movement's axis over a pose's.
        var chosen = usable.Where(reading =>
            reading.Axis.Item == pair.FirstItem || reading.Axis.Item == pair.SecondItem)
            .OrderByDescending(reading => IsBhagubai && reading.Axis.IsMovement)
            .ThenByDescending(reading => reading.Axis.Vaf)
            .ThenByDescending(reading => reading.Axis.Axis)
            .ToList();
        if (!CheckPair(segment, pair, chosen))
        {
            return null;
        }

        summary.Chosen = pair;
        var mounting =
            AxisFit.Frame((chosen[0].Axis.Axis, chosen[0].Direction), (chosen[1].Axis.Axis, chosen[1].Direction));
        CheckRepeats(segment, chosen);
        if (chosen.Concat(usable).FirstOrDefault(reading => reading.Axis.IsMovement) is { } movement)
        {
            Illustrate(movement, mounting, summary);
        }

        return mounting;
    }

    private static double DegreesBetween(MeasuredAxis first, MeasuredAxis second) =>
        ItemReading.DirectionOf(first).DegreesTo(ItemReading.DirectionOf(second));

    /// <summary>Gravity's sign is sure, whereas a movement may have begun with its other phase.</summary>
    private static void FollowPose(ItemReading reading, List<ItemReading> readings)
    {
        var pose = readings.Find(other => !other.Axis.IsMovement && other.Axis.Axis == reading.Axis.Axis);
        if (reading.Axis.IsMovement && pose?.Direction.Dot(reading.Direction) < 0)
        {
            reading.Reverse();
        }
    }

    private static void Illustrate(ItemReading movement, Quat mounting, SegmentCalibration summary)
    {
        var ratesDegS = movement.Run.Indices.Select(index => movement.Sensor.RateAt(index) / Radians.Degree).ToArray();
        var alignedDegS = Array.ConvertAll(ratesDegS, rate => mounting.Inverse * rate);
        summary.InSensorFrame.Add(movement.Grid.ThumbnailsOf("sensor", movement.Run, Vec3.Unzip(ratesDegS)));
        summary.InSegmentFrame.Add(movement.Grid.ThumbnailsOf("segment", movement.Run, Vec3.Unzip(alignedDegS)));
    }

    private bool Serves(CalibrationItem item, string segment) =>
        !item.Excluded && item.Segments.Contains(segment) && (!_settings.HasSet || item.Sets.Contains(_settings.Set));

    /// <summary>Each time that an item was done, the recording's own first.</summary>
    private IEnumerable<ItemReading> ReadingsOf(string item, string segment) =>
        from worn in recordings
        let sensor = worn.SensorOn(segment)
        where sensor is not null
        from trial in worn.Recording.Trials
        where trial.Task == EventOf(item)
        select ItemReading.Of(item, sensor, worn.Recording, trial, _settings);

    private AxisPair? Preferred(SegmentCalibration summary)
    {
        var items = _settings.Pairs.GetValueOrDefault(summary.Segment, "").Split('+', StringSplitOptions.TrimEntries);
        var axes = summary.Axes.Where(axis => items.Contains(axis.Item)).ToList();
        return axes is [var first, var second] && first.Axis != second.Axis
            ? PairChoice.PairOf(first, second, DegreesBetween(first, second))
            : null;
    }

    private void ReportLack(string segment, List<string> wanted, List<ItemReading> readings)
    {
        string? ReasonFor(string item) => readings.Find(reading => reading.Axis.Item == item) switch
        {
            null => $"{EventOf(item)} is not among the events",
            { Refusal: { } refusal } => $"it {refusal}",
            _ => null,
        };

        var reasons = wanted.Select(ReasonFor).OfType<string>().DefaultIfEmpty("the protocol has no two items for it");
        log.Fault(segment, KinematicsFlags.NotCalibrated, Poses.Topic, Verdict.Bad,
            $"{segment} could not be calibrated, so its angles are empty: {string.Join("; ", reasons)}.",
            "Correct those events so that each covers just its pose or movement, or record them again.");
    }

    /// <returns>Whether the pair can be used at all.</returns>
    private bool CheckPair(string segment, AxisPair pair, List<ItemReading> chosen)
    {
        chosen.ForEach(reading => Poses.CheckStill(segment, EventOf(reading.Axis.Item), reading.SwayDeg, log));
        var offSquareDeg = PairChoice.OffSquareDeg(pair);
        var vaf = chosen.Min(reading => reading.Axis.Vaf);
        var verdict = Verdict.Good;
        if (offSquareDeg > RefusedOffSquareDeg)
        {
            verdict = Verdict.Bad;
            log.Flag(segment, KinematicsFlags.NotCalibrated);
        }
        else if (offSquareDeg > DoubtfulOffSquareDeg || vaf < LeastVaf)
        {
            verdict = Verdict.Doubtful;
            log.Flag(segment, KinematicsFlags.PoorCalibration);
        }

        log.Check(Poses.Topic, verdict,
            $"The axes of {segment} from items {pair.FirstItem} and {pair.SecondItem} are {pair.AngleDeg:0.0}° apart (70 to 110 is good), "
                + $"with a VAF of {vaf:0.00} or more ({LeastVaf} is good).",
            "Check that those events are the right ones, or record them again.");
        return verdict != Verdict.Bad;
    }

    /// <summary>An item that was repeated after the trials shows whether the sensor stayed where it was.</summary>
    private void CheckRepeats(string segment, List<ItemReading> chosen)
    {
        static double ChangeDeg(ItemReading first, ItemReading again)
        {
            // A movement may have begun with its other phase.
            var degrees = first.Direction.DegreesTo(again.Direction);
            return first.Axis.IsMovement ? Math.Min(degrees, 180 - degrees) : degrees;
        }

        var changes = (
            from first in chosen
            from again in ReadingsOf(first.Axis.Item, segment).Skip(1)
            where again.Refusal is null
            select (first.Axis.Item, Deg: ChangeDeg(first, again))).ToList();
        if (changes.Count == 0)
        {
            return;
        }

        var (item, changeDeg) = changes.MaxBy(change => change.Deg);
        var hasSlipped = changeDeg > Poses.SlippedDeg;
        log.Check(Poses.Topic, hasSlipped ? Verdict.Doubtful : Verdict.Good,
            $"When {EventOf(item)} was repeated, the axis of {segment} had moved by {changeDeg:0.0}° (limit {Poses.SlippedDeg}°).",
            "The sensor may have slipped. Fasten it better, and treat the later trials with care.");
        if (hasSlipped)
        {
            log.Flag(segment, KinematicsFlags.SensorSlipped);
        }
    }
}
