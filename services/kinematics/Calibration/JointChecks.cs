using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Sensors;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Calibration;

/// <summary>Whether the two sides of each joint move as parts of one arm.</summary>
internal static class JointChecks
{
    private const string Topic = "Joints";
    private const double StepS = 0.25;
    private const int MostMoments = 2000;

    // A reversed accelerometer is named where undoing it leaves this share of a disagreement that was well above the
    // noise.
    private const double MostDisagreementLeft = 0.4;
    private const double LeastDisagreementMS2 = 0.25;

    // A slip is a lasting step. Skin alone shifts the joint as far, but only while the arm is held twisted.
    private const double SlipDeg = 20;
    private const double ShortestSideOfSlipS = 15;
    private const int SlipTrials = 20;

    // The limits of the median miss. A sensor on the skin of the forearm misses part of its pronation, which shows at
    // the wrist.
    private static readonly (string Segment, Func<Quat, double> MissDeg, double LimitDeg)[] Constraints =
    [
        (Segments.Forearm, JointAngles.CarryingAngle, 35),
        (Segments.Hand, JointAngles.WristTwist, 40),
        (Segments.Index, JointAngles.WristTwist, 40),
        (Segments.Middle, JointAngles.WristTwist, 40),
    ];

    /// <returns>Whether one was found.</returns>
    public static bool CheckAccelerometerSigns(WornSensors worn, QualityLog log)
    {
        var joints = Segments.Joints.Where(joint =>
            worn.SensorOn(joint.Proximal) is not null && worn.SensorOn(joint.Distal) is not null);
        var mirrored = joints.Where(joint =>
            AreMirrorImages(worn, worn.SensorOn(joint.Proximal)!, worn.SensorOn(joint.Distal)!)).ToList();
        if (mirrored.Count == 0)
        {
            return false;
        }

        // The sensor that all the odd joints share is the one. A single joint cannot tell which of its sides it is.
        var sides = mirrored.SelectMany(joint => new[] { joint.Proximal, joint.Distal })
            .CountBy(segment => segment).ToList();
        var suspects = sides.Where(side => side.Value == sides.Max(other => other.Value))
            .Select(side => side.Key).ToList();
        suspects.ForEach(segment => log.Flag(segment, KinematicsFlags.ReversedAccelerometer));
        log.Check(SensorChecks.Topic, Verdict.Bad,
            $"The accelerometer of {string.Join(" or ", suspects)} seems reversed: it moves as the mirror image of its neighbour.",
            "It must read +9.81 m/s2 upwards at rest. Give it kinematics.sensors.NAME.accelerometer_gain: [-1, -1, -1].");
        return true;
    }

    public static void CheckConstraints(BodyTracks body, TimeGrid grid, QualityLog log)
    {
        foreach (var (segment, missDeg, limitDeg) in Constraints)
        {
            var proximal = Segments.ProximalTo(segment)!;
            if (!body.Has(proximal) || !body.Has(segment))
            {
                continue;
            }

            var misses = grid.All.Spread(grid.SamplesIn(StepS), MostMoments)
                .Select(index => (TimeS: grid.TimeOf(index), Deg: missDeg(body.RealJointAt(segment, index))))
                .Where(miss => double.IsFinite(miss.Deg))
                .ToArray();
            var medianDeg = misses.Select(miss => Math.Abs(miss.Deg)).Median();
            if (medianDeg > limitDeg)
            {
                log.Fault(segment, KinematicsFlags.ImplausibleJoint, Topic, Verdict.Doubtful,
                    $"{segment} turns against {proximal} by {medianDeg:0}° in a way that the joint cannot (limit {limitDeg}°).",
                    "One of the two sensors may have slipped or be misnamed; check them and the calibration.");
            }
            else if (SlipIn(misses) is var (timeS, stepDeg))
            {
                // The estimate is a compromise between before and after, so neither is sound.
                log.Flag(proximal, KinematicsFlags.SensorSlipped);
                log.Fault(segment, KinematicsFlags.SensorSlipped, Topic, Verdict.Doubtful,
                    $"From about {timeS:0} s on, {segment} sits {stepDeg:0}° differently against {proximal} (limit {SlipDeg}°).",
                    "One of the two sensors may have slipped. Fasten it better, and calibrate again after a slip.");
            }
        }
    }

    private static bool AreMirrorImages(WornSensors worn, Sensor proximal, Sensor distal)
    {
        // A magnetic field that dips down at one and up at the other tells it at once.
        if (proximal.Field is { } near && distal.Field is { } far && near.UsualShape.Unit.Z * far.UsualShape.Unit.Z < -0.25)
        {
            return true;
        }

        var asRecorded = worn.Centres.Between(proximal, distal)
            .Select(found => found.Fit.RmsMS2).DefaultIfEmpty().RootMeanSquare();
        return asRecorded > LeastDisagreementMS2
            && worn.Centres.WithDistalReversed(proximal, distal).Select(found => found.Fit.RmsMS2).RootMeanSquare()
                < MostDisagreementLeft * asRecorded;
    }

    /// <summary>The moment that best parts the misses into two sets whose middle halves do not overlap.</summary>
    private static (double TimeS, double StepDeg)? SlipIn((double TimeS, double Deg)[] misses)
    {
        (double TimeS, double StepDeg)? slip = null;
        var widestGapDeg = SlipDeg / 2;
        foreach (var split in Enumerable.Range(1, SlipTrials - 1)
            .Select(trial => trial * misses.Length / SlipTrials).Where(split => split > 0))
        {
            var timeS = misses[split].TimeS;
            if (timeS - misses[0].TimeS < ShortestSideOfSlipS || misses[^1].TimeS - timeS < ShortestSideOfSlipS)
            {
                continue;
            }

            var before = misses[..split].Select(miss => miss.Deg).FiveNumberSummary();
            var after = misses[split..].Select(miss => miss.Deg).FiveNumberSummary();
            var gapDeg = Math.Max(after[1] - before[3], before[1] - after[3]);
            var stepDeg = Math.Abs(after[2] - before[2]);
            if (stepDeg > SlipDeg && gapDeg > widestGapDeg)
            {
                slip = (timeS, stepDeg);
                widestGapDeg = gapDeg;
            }
        }

        return slip;
    }
}
