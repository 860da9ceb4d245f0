using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Sensors;

/// <summary>Whether a sensor's readings can be what they are said to be.</summary>
internal static class SensorChecks
{
    public const string Topic = "Sensors";

    private const double CheckStepS = 0.05;

    /// <summary>Beyond the widest range of wearable gyroscopes, 4000 deg/s.</summary>
    private const double FastestRadS = 80;

    // How far an accelerometer may miss gravity, as a share: uncalibrated ones reach the first.
    private const double DoubtfulGravityError = 0.06;
    private const double RefusedGravityError = 0.25;

    /// <summary>Free acceleration stays below this while a limb hardly turns.</summary>
    private const double MostFreeAccelerationMS2 = 4;

    // How far gravity may wander in the gyroscope's frame. Vigorous movement reaches the first.
    private const double UsualWanderDeg = 4;
    private const double DoubtfulWanderDeg = 15;
    private const double RefusedWanderDeg = 30;

    /// <summary>A wrong scale is named when correcting it leaves at most this share of the wander.</summary>
    private const double MostWanderShareLeft = 1.0 / 3;

    // Over two seconds a limb's own acceleration averages out. A shorter last block is left out.
    private const double WanderBlockS = 2;
    private const double ShortestWanderBlockS = 1.5;

    private static readonly ScaleFault DegreesAsRadians =
        new(Math.PI / 180, "reads 57 times too high", "Its numbers are in deg/s: correct its unit.");

    private static readonly ScaleFault[] ScaleFaults =
    [
        DegreesAsRadians,
        new(180 / Math.PI, "reads 57 times too low", "Its numbers are in rad/s: correct its unit."),
        new(2, "reads about half of what gravity shows", "Check its range setting and its rate_hz."),
        new(0.5, "reads about twice what gravity shows", "Check its range setting and its rate_hz."),
        new(-1, "turns against gravity",
            "Check the signs of its axes, and that the accelerometer reads +9.81 m/s2 upwards at rest."),
    ];

    /// <summary>False, with a bad check, when no orientation can be trusted.</summary>
    public static bool Pass(string name, ImuSamples samples, Vec3 biasRadS, QualityLog log)
    {
        var slowestFirst = new IndexRun(0, samples.Length).Cut(samples.SamplesIn(CheckStepS))
            .Select(block => block.Start)
            .Where(samples.IsKnownAt)
            .OrderBy(index => samples.Gyr[index].LengthSquared)
            .ToArray();
        if (slowestFirst.Length == 0)
        {
            log.Fault(name, SignalFlags.MissingSamples, Topic, Verdict.Bad,
                $"{name} has no time at which both gyroscope and accelerometer were recorded.",
                    "Check its columns and its clock.");
            return false;
        }

        // Gravity shows best while the sensor turns least.
        var slowestQuarter = slowestFirst.Take(1 + (slowestFirst.Length / 4));
        var gravityMS2 = slowestQuarter.Select(index => samples.Acc[index].Length).Median();
        var topPercentileRadS = samples.Gyr[slowestFirst[(int)(0.99 * slowestFirst.Length)]].Length;
        return AccelerometerPasses(name, gravityMS2, log)
            && GyroscopePasses(name, samples, biasRadS, topPercentileRadS, log);
    }

    private static bool AccelerometerPasses(string name, double gravityMS2, QualityLog log)
    {
        var error = Math.Abs((gravityMS2 / ImuSamples.Gravity) - 1);
        if (error > DoubtfulGravityError)
        {
            var remedy = gravityMS2 switch
            {
                > 0.9 and < 1.1 => "Its numbers are in g: correct its unit.",
                < MostFreeAccelerationMS2 => "Export the acceleration with gravity, not the free acceleration.",
                _ => $"Check its unit, or correct it under kinematics.sensors.{name}.",
            };
            log.Fault(name, KinematicsFlags.ImplausibleAcceleration, Topic, error > RefusedGravityError
                ? Verdict.Bad
                : Verdict.Doubtful,
                $"The accelerometer of {name} reads {gravityMS2:G3} m/s2 at rest, where gravity gives 9.81.", remedy);
        }

        return error <= RefusedGravityError;
    }

    private static bool GyroscopePasses(
        string name, ImuSamples samples, Vec3 biasRadS, double fastestRadS, QualityLog log)
    {
        var wanderDeg = GravityWanderDeg(samples, biasRadS, 1);
        var fault = fastestRadS > FastestRadS ? DegreesAsRadians : ScaleFaultBehind(wanderDeg, samples, biasRadS);
        if (fault is not null)
        {
            log.Fault(name, KinematicsFlags.ImplausibleGyroscope, Topic, Verdict.Bad,
                $"The gyroscope of {name} {fault.Finding}.", fault.Remedy);
            return false;
        }

        // Clipping explains the disagreement, and has its own message.
        if (wanderDeg <= DoubtfulWanderDeg || samples.Clipped.Count > 0)
        {
            return true;
        }

        var offsetRemedy = biasRadS == Vec3.Zero
            ? $" It never rests, so an offset cannot be seen: give any in kinematics.sensors.{name}.gyroscope_bias_deg_s."
            : "";
        log.Fault(name, KinematicsFlags.ImplausibleGyroscope, Topic, wanderDeg > RefusedWanderDeg
            ? Verdict.Bad
            : Verdict.Doubtful,
            $"The gyroscope and accelerometer of {name} disagree by {wanderDeg:0}° within two seconds.",
            $"Check that both list the same sensor's x, y and z in the same order, and the gyroscope's unit and range.{offsetRemedy}");
        return wanderDeg <= RefusedWanderDeg;
    }

    private static ScaleFault? ScaleFaultBehind(double wanderDeg, ImuSamples samples, Vec3 biasRadS)
    {
        if (wanderDeg <= UsualWanderDeg)
        {
            return null;
        }

        // On a sensor that hardly turns, a bias that was not found explains the wander as well as any scale does.
        var meanRadS = Vec3.Mean([.. samples.Gyr.Where(rate => rate.IsFinite)]);
        if (GravityWanderDeg(samples, meanRadS, 1) <= MostWanderShareLeft * wanderDeg)
        {
            return null;
        }

        var (best, leftDeg) = ScaleFaults
            .Select(fault => (Fault: fault, LeftDeg: GravityWanderDeg(samples, biasRadS, fault.Correction)))
            .MinBy(tried => tried.LeftDeg);
        return leftDeg <= MostWanderShareLeft * wanderDeg ? best : null;
    }

    /// <summary>
    /// Seen from the frame that a sound gyroscope holds still, gravity stays put. This is how far it moves between
    /// two-second means, as the root mean square of the worst tenth.
    /// </summary>
    private static double GravityWanderDeg(ImuSamples samples, Vec3 biasRadS, double factor)
    {
        var orientation = Quat.Identity;
        var gravities = new List<Vec3>();
        foreach (var block in samples.Blocks(WanderBlockS).Where(block => block.Length >= samples.SamplesIn(ShortestWanderBlockS)))
        {
            var sum = Vec3.Zero;
            for (var index = block.Start; index < block.End; index++)
            {
                var turned = orientation * Quat.Exp(factor / samples.RateHz * (samples.Gyr[index] - biasRadS));
                sum += turned * samples.Acc[index];
                if (turned.IsFinite)
                {
                    orientation = turned;
                }
            }

            gravities.Add(sum);
        }

        var stepsDeg = gravities.Zip(gravities.Skip(1), (before, after) => before.DegreesTo(after))
            .Where(double.IsFinite).ToList();
        return stepsDeg.OrderDescending().Take(1 + (stepsDeg.Count / 10)).DefaultIfEmpty().RootMeanSquare();
    }

    /// <param name="Correction">The factor that would mend the readings.</param>
    private sealed record ScaleFault(double Correction, string Finding, string Remedy);
}
