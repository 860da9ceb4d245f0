using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;

namespace Biomech.Kinematics.Calibration;

/// <summary>Runs the calibration that the settings ask for and the events allow.</summary>
internal sealed class Calibrator(TimeGrid grid, KinematicsSettings settings, IReadOnlyList<Trial> trials, Side side, QualityLog log)
{
    /// <param name="sensors">Those on body segments, from the trunk outwards.</param>
    public Alignment Calibrate(IReadOnlyList<Sensor> sensors)
    {
        var calibration = settings.Calibration;
        if (side == Side.Unspecified)
        {
            return Refuse(sensors, "The recording does not say which arm it is of", "Give it a 'side'.");
        }

        if (calibration.Method == SegmentCalibrationMethod.Aligned)
        {
            return sensors.FirstOrDefault(sensor => !sensor.KnowsNorth) is { } adrift
                ? Refuse(sensors, $"{adrift.Name} shares no heading with the other sensors", "Record a magnetometer or an n-pose.")
                : new Alignment(
                    sensors.ToDictionary(sensor => sensor.Name, _ => Quat.Identity),
                    [new HeadingAnchor(0, sensors.ToDictionary(sensor => sensor.Name,
                        _ => sensors[0].Orientations.FirstOrDefault(one => one.IsFinite).Twist))]);
        }

        var poses = trials.Where(trial => trial.Task == "n-pose").Select(grid.RunOf).ToList();
        var hasItems = trials.Any(trial => calibration.Items.Keys.Any(item => trial.Task == ItemCalibration.EventOf(item)));
        if (calibration.Method != SegmentCalibrationMethod.NPose && hasItems)
        {
            return ByItems(sensors);
        }

        if (poses.Count == 0 && calibration.OpeningPose && OpeningRest(sensors) is { } rest)
        {
            log.Output.Describe("The rest with which the recording opens was taken for the neutral pose.");
            poses.Add(rest);
        }

        return poses.Count > 0
            ? new NeutralPose(grid, calibration, side, log).Calibrate(sensors, poses)
            : Refuse(sensors, "The recording has no calibration",
                "Add an n-pose event, or its protocol's calibration events, to its events table.");
    }

    private Alignment ByItems(IReadOnlyList<Sensor> sensors)
    {
        var items = new ItemCalibration(grid, settings.Calibration, trials, side, log);
        var mountings = new Dictionary<string, Quat>();
        foreach (var sensor in sensors)
        {
            if (items.Mounting(sensor) is { } mounting)
            {
                mountings[sensor.Name] = mounting;
            }
        }

        log.Output.Describe(settings.Calibration.Method == SegmentCalibrationMethod.Bhagubai
            ? "Each sensor was aligned with its segment by two poses or movements (Bhagubai 2019)."
            : "Each sensor was aligned with its segment by the two poses or movements whose axes were nearest a right angle (Getrouw).");
        var anchors = new CommonHeading(grid, sensors, mountings, trials, log)
            .Find(settings.Calibration, atEachTrial: settings.Orientation == OrientationMethod.Strapdown);
        return new Alignment(mountings, anchors);
    }

    /// <summary>The first whole second or more, within the first ten, in which every sensor is still; at most three.</summary>
    private static IndexRun? OpeningRest(IReadOnlyList<Sensor> sensors)
    {
        var blocks = sensors[0].Samples.Blocks(0.25);
        return new IndexRun(0, Math.Min(blocks.Length, 40))
            .Where(block => sensors.All(sensor => Rests.IsStill(sensor.Samples, blocks[block], sensor.BiasRadS)))
            .Where(run => run.Length >= 4)
            .Select(run => (IndexRun?)new IndexRun(blocks[run.Start].Start, blocks[Math.Min(run.End, run.Start + 12) - 1].End))
            .FirstOrDefault();
    }

    private Alignment Refuse(IReadOnlyList<Sensor> sensors, string reason, string remedy)
    {
        sensors.ToList().ForEach(sensor => log.Flag(sensor.Name, KinematicsFlags.NotCalibrated));
        log.Output.AddCheck(Poses.Topic, Verdict.Bad,
            $"{reason}, so {string.Join(", ", sensors.Select(sensor => sensor.Name))} give orientations but no angles.", remedy);
        return Alignment.None;
    }
}
