using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;

namespace Biomech.Kinematics.Calibration;

/// <summary>
/// Finds and reads the neutral pose of each recording. A recording's first pose calibrates; later ones show slips.
/// </summary>
internal static class NeutralPoses
{
    // The rest with which a recording opens: from half a second to three, within the first ten.
    private const double BlockS = 0.1;
    private const int FewestBlocks = 5;
    private const int MostBlocks = 30;
    private const int LatestBlock = 100;

    /// <summary>
    /// A person may settle by this much before standing still. After more, the rest is a posture that was taken up.
    /// </summary>
    private const double MostSettlingDeg = 10;

    /// <param name="recordings">The one whose angles are wanted, and then those that calibrate it.</param>
    public static List<WornSensors> Read(IReadOnlyList<WornSensors> recordings, QualityLog log)
    {
        // A trial that is calibrated by another recording opens in whatever posture its task starts from.
        var posed = recordings.Select((worn, index) =>
            Read(worn, mayOpenWithPose: index > 0 || recordings.Count == 1, log)).ToList();
        foreach (var segment in recordings[0].Sensors.Select(sensor => sensor.Name))
        {
            CheckRepeats(segment, posed, log);
        }

        return posed;
    }

    private static WornSensors Read(WornSensors worn, bool mayOpenWithPose, QualityLog log)
    {
        var pose = worn.Recording.NeutralPoses.Cast<IndexRun?>().FirstOrDefault();
        if (pose is null && mayOpenWithPose && worn.Recording.Settings.Calibration.OpeningPose && worn.Sensors.Count > 0)
        {
            pose = OpeningRest(worn.Sensors, log);
        }

        if (pose is not { } run)
        {
            return worn;
        }

        var sensors = worn.Sensors.Select(sensor => sensor with { InPose = OrientationIn(run, sensor, log) }).ToList();
        return sensors.Exists(sensor => sensor.InPose is not null) ? worn with { Pose = run, Sensors = sensors } : worn;
    }

    private static Quat? OrientationIn(IndexRun pose, Sensor sensor, QualityLog log)
    {
        if (sensor.Name == Segments.Shoulder)
        {
            return null;
        }

        var known = Poses.Known(sensor, pose);
        if (known.Length == 0)
        {
            log.Fault(sensor.Name, KinematicsFlags.AssumedMounting, Poses.Topic, Verdict.Doubtful,
                $"{sensor.Name} has no samples in the n-pose, so it was calibrated from its mounting and the movement alone.",
                "Move the event to a time at which it was recorded.");
            return null;
        }

        var swayDeg = Poses.SwayDeg(sensor, known);
        if (Poses.CheckStill(sensor.Name, "the n-pose", swayDeg, log))
        {
            log.Check(Poses.Topic, Verdict.Good, $"{sensor.Name} swayed by {swayDeg:0.0}° in the n-pose.");
        }

        return Poses.IsRefused(swayDeg) ? null : Poses.MeanOrientation(sensor, pose);
    }

    private static IndexRun? OpeningRest(IReadOnlyList<Sensor> sensors, QualityLog log)
    {
        var blocks = sensors[0].Samples.Blocks(BlockS);
        IndexRun? RestOf(IEnumerable<Sensor> all)
        {
            var still = new IndexRun(0, Math.Min(blocks.Length, LatestBlock))
                .Where(block => all.All(sensor => Rests.IsStill(sensor.Samples, blocks[block], sensor.BiasRadS)))
                .Find(run => run.Length >= FewestBlocks);
            if (still.Length == 0 || all.Any(sensor => HasMovedBefore(blocks[still.Start].Start, sensor)))
            {
                return null;
            }

            return new IndexRun(
                blocks[still.Start].Start, blocks[Math.Min(still.End, still.Start + MostBlocks) - 1].End);
        }

        if (RestOf(sensors) is { } rest)
        {
            log.Describe("The rest with which the recording opens was taken for the neutral pose.");
            return rest;
        }

        var restless = sensors.Where(sensor => RestOf([sensor]) is null)
            .Select(sensor => sensor.Name).DefaultIfEmpty("the arm");
        log.Check(Poses.Topic, Verdict.Doubtful,
            $"The recording does not open with half a second of rest of {string.Join(", ", restless)}, so it has no neutral pose.",
            "Mark the pose with an n-pose event, or name a recording that has one under 'calibration'.");
        return null;
    }

    private static bool HasMovedBefore(int index, Sensor sensor) =>
        sensor.Orientations.Take(index).Any(earlier => earlier.DegreesTo(sensor.Orientations[index]) > MostSettlingDeg);

    /// <summary>Only poses that were declared alike are compared.</summary>
    private static void CheckRepeats(string segment, List<WornSensors> recordings, QualityLog log)
    {
        if (recordings.Find(worn => worn.SensorOn(segment)?.InPose is not null) is not { } first)
        {
            return;
        }

        var declared = first.Recording.Settings.Calibration;
        var up = first.SensorOn(segment)!.InPose!.Value.Up;
        var changesDeg =
            from worn in recordings
            let settings = worn.Recording.Settings.Calibration
            where settings.Posture == declared.Posture && settings.PoseDeg.Equals(declared.PoseDeg)
            let sensor = worn.SensorOn(segment)
            where sensor is not null
            from pose in worn.Recording.NeutralPoses
            select Poses.MeanOrientation(sensor, pose)?.Up.DegreesTo(up) ?? 0;
        var changeDeg = changesDeg.DefaultIfEmpty().Max();
        if (changeDeg > Poses.SlippedDeg)
        {
            log.Fault(segment, KinematicsFlags.SensorSlipped, Poses.Topic, Verdict.Doubtful,
                $"When the n-pose was repeated, {segment} had tilted by {changeDeg:0}° (limit {Poses.SlippedDeg}°).",
                "The sensor may have slipped. Fasten it better.");
        }
    }
}
