using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Sensors;

/// <summary>Whether a sensor's readings can be what they are said to be.</summary>
internal static class SensorChecks
{
    private const string Topic = "Sensors";
    private const double FastestRadS = 80;

    private static readonly (double Factor, string Finding, string Remedy)[] GyroscopeFaults =
    [
        (Math.PI / 180, "reads 57 times too high", "Its numbers are in deg/s: correct its unit."),
        (180 / Math.PI, "reads 57 times too low", "Its numbers are in rad/s: correct its unit."),
        (2, "reads about half of what gravity shows", "Check its range setting and its rate_hz."),
        (0.5, "reads about twice what gravity shows", "Check its range setting and its rate_hz."),
        (-1, "turns against gravity", "Check the signs of its axes, and that the accelerometer reads +9.81 m/s2 upwards at rest."),
    ];

    /// <summary>False, with a bad check, when no orientation can be trusted.</summary>
    public static bool Pass(string name, ImuSamples samples, Vec3 biasRadS, QualityLog log)
    {
        var known = Enumerable.Range(0, samples.Length).Where(index => index % samples.SamplesIn(0.05) == 0 && samples.IsKnownAt(index))
            .OrderBy(index => samples.Gyr[index].LengthSquared).ToArray();
        if (known.Length == 0)
        {
            log.Fault(name, "missing_samples", Topic, Verdict.Bad,
                $"{name} has no time at which both gyroscope and accelerometer were recorded.", "Check its columns and its clock.");
            return false;
        }

        // Gravity shows best while the sensor turns least.
        var gravity = known.Take(1 + (known.Length / 4)).Select(index => samples.Acc[index].Length).Median();
        var error = Math.Abs((gravity / ImuSamples.Gravity) - 1);
        if (error > 0.06)
        {
            log.Fault(name, KinematicsFlags.ImplausibleAcceleration, Topic, error > 0.25 ? Verdict.Bad : Verdict.Doubtful,
                $"The accelerometer of {name} reads {gravity:G3} m/s2 at rest, where gravity gives 9.81.",
                Math.Abs(gravity - 1) < 0.1 ? "Its numbers are in g: correct its unit."
                : gravity < 4 ? "Export the acceleration with gravity, not the free acceleration."
                : $"Check its unit, or correct it under kinematics.sensors.{name}.");
        }

        var fastestRadS = samples.Gyr[known[(int)(0.99 * known.Length)]].Length;
        return error <= 0.25 && GyroscopePasses(name, samples, biasRadS, fastestRadS, log);
    }

    private static bool GyroscopePasses(string name, ImuSamples samples, Vec3 biasRadS, double fastestRadS, QualityLog log)
    {
        var wanderDeg = GravityWanderDeg(samples, biasRadS, 1);
        if (wanderDeg > 4 || fastestRadS > FastestRadS)
        {
            var (fault, bestDeg) = fastestRadS > FastestRadS
                ? (GyroscopeFaults[0], 0)
                : GyroscopeFaults.Select(one => (one, GravityWanderDeg(samples, biasRadS, one.Factor))).MinBy(one => one.Item2);
            if (bestDeg <= wanderDeg / 3)
            {
                log.Fault(name, KinematicsFlags.ImplausibleGyroscope, Topic, Verdict.Bad, $"The gyroscope of {name} {fault.Finding}.",
                    fault.Remedy);
                return false;
            }
        }

        if (wanderDeg > 15)
        {
            log.Fault(name, KinematicsFlags.ImplausibleGyroscope, Topic, wanderDeg > 30 ? Verdict.Bad : Verdict.Doubtful,
                $"The gyroscope and accelerometer of {name} disagree by {wanderDeg:0}° within two seconds.",
                "Check that both list the same sensor's x, y and z in the same order, and the gyroscope's unit and range.");
        }

        var limit = samples.Gyr.Where(rate => rate.IsFinite).Max(Largest);
        if (limit > double.DegreesToRadians(240)
            && samples.Gyr.Count(rate => Largest(rate) >= limit * 0.9999) > 10 + (0.0005 * samples.Length)
            && new Numerics.IndexRun(0, samples.Length).Where(index => Largest(samples.Gyr[index]) == limit).Any(run => run.Length >= 5))
        {
            log.Fault(name, KinematicsFlags.SaturatedGyroscope, Topic, Verdict.Doubtful,
                $"The gyroscope of {name} is clipped at {double.RadiansToDegrees(limit):0} deg/s.", "Record with a wider range.");
        }

        return wanderDeg <= 30;
    }

    private static double Largest(Vec3 rate) => Math.Max(Math.Abs(rate.X), Math.Max(Math.Abs(rate.Y), Math.Abs(rate.Z)));

    /// <summary>
    /// Seen from the frame that a sound gyroscope holds still, gravity stays put. This is how far it moves between two-second means,
    /// as the root mean square of the worst tenth.
    /// </summary>
    private static double GravityWanderDeg(ImuSamples samples, Vec3 biasRadS, double factor)
    {
        var (orientation, means) = (Quat.Identity, new List<Vec3>());
        foreach (var block in samples.Blocks(2).Where(block => block.Length >= samples.SamplesIn(1.5)))
        {
            var sum = default(Vec3);
            for (var index = block.Start; index < block.End; index++)
            {
                var turned = orientation * Quat.Exp(factor / samples.RateHz * (samples.Gyr[index] - biasRadS));
                orientation = turned.IsFinite ? turned : orientation;
                sum += turned * samples.Acc[index];
            }

            means.Add(sum);
        }

        var steps = means.Zip(means.Skip(1), (before, after) => before.DegreesTo(after)).Where(double.IsFinite).OrderDescending().ToArray();
        return steps.Take(1 + (steps.Length / 10)).DefaultIfEmpty().RootMeanSquare();
    }
}
