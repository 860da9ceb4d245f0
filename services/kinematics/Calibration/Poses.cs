using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;

namespace Biomech.Kinematics.Calibration;

/// <summary>A sensor during a calibration pose.</summary>
internal static class Poses
{
    public const string Topic = "Calibration";

    /// <summary>People repeat a pose or a calibration movement to within about half of this.</summary>
    public const double SlippedDeg = 12;

    // The root mean square of a sensor's turn away from its mean. Quiet standing gives about one degree.
    private const double DoubtfulSwayDeg = 4;
    private const double RefusedSwayDeg = 12;

    /// <summary>The samples of a run that the sensor has, or none when it lost more than half.</summary>
    public static int[] Known(Sensor sensor, IndexRun run)
    {
        var known = run.Indices.Where(sensor.Samples.IsKnownAt).ToArray();
        return known.Length >= Math.Max(2, run.Length / 2) ? known : [];
    }

    /// <summary>Null when the sensor lost more than half of the run.</summary>
    public static Quat? MeanOrientation(Sensor sensor, IndexRun run)
    {
        var known = Known(sensor, run);
        return known.Length > 0 ? MeanOrientation(sensor, known) : null;
    }

    public static double SwayDeg(Sensor sensor, int[] known)
    {
        var turns = TurnsFrom(MeanOrientation(sensor, known), sensor, known);
        return double.RadiansToDegrees(Rests.Spread(turns));
    }

    public static bool IsRefused(double swayDeg) => swayDeg > RefusedSwayDeg;

    /// <summary>Warns of a pose that was not still.</summary>
    /// <returns>Whether it was.</returns>
    public static bool CheckStill(string sensor, string pose, double swayDeg, QualityLog log)
    {
        if (swayDeg > DoubtfulSwayDeg)
        {
            log.Fault(sensor, KinematicsFlags.PoseNotStill, Topic, IsRefused(swayDeg) ? Verdict.Bad : Verdict.Doubtful,
                $"{sensor} was not still during {pose}: it swayed by {swayDeg:0.0}° (limit {DoubtfulSwayDeg}°).",
                "Narrow the event to the time in which the pose was held, or record it again.");
        }

        return swayDeg <= DoubtfulSwayDeg;
    }

    private static Quat MeanOrientation(Sensor sensor, int[] known)
    {
        var first = sensor.Orientations[known[0]];
        return first * Quat.Exp(Vec3.Mean(TurnsFrom(first, sensor, known)));
    }

    private static Vec3[] TurnsFrom(Quat origin, Sensor sensor, int[] known) =>
        Array.ConvertAll(known, index => (origin.Inverse * sensor.Orientations[index]).RotationVector);
}
