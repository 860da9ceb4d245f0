using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Fitting;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Evidence;

/// <summary>
/// The three turns of a joint, in the order in which they are made: about -y, about x, and about the long axis z.
/// </summary>
internal enum Turn
{
    Forward,
    Outward,
    Twist,
}

internal readonly record struct ExpectedTurn(double Deg, Tolerance Tolerance);

/// <summary>The posture that is expected in a calibration pose, joint by joint, with how sure each angle is.</summary>
internal sealed class ExpectedPose
{
    /// <summary>Over two SDs beyond how far healthy people bend their elbows in the pose.</summary>
    public const double BentElbowDeg = 30;

    /// <summary>Of an angle that is so by definition.</summary>
    private static readonly Tolerance Exact = Tolerance.Normal(0.1);

    /// <summary>Of an angle that was measured with a goniometer.</summary>
    private static readonly Tolerance Measured = Tolerance.Usual(4);

    /// <summary>Ten healthy people of one laboratory vary less than the people whom we will meet.</summary>
    private const double NormWidening = 1.3;

    private static readonly Dictionary<string, (string Segment, Turn Turn, int Sign)> TurnsOfAngles = new()
    {
        [ArmAngles.TrunkFlexion] = (Segments.Sternum, Turn.Forward, -1),
        [ArmAngles.TrunkLateralFlexion] = (Segments.Sternum, Turn.Outward, -1),
        [ArmAngles.ShoulderFlexion] = (Segments.UpperArm, Turn.Forward, 1),
        [ArmAngles.ShoulderAbduction] = (Segments.UpperArm, Turn.Outward, 1),
        [ArmAngles.ShoulderRotation] = (Segments.UpperArm, Turn.Twist, 1),
        [ArmAngles.ElbowFlexion] = (Segments.Forearm, Turn.Forward, 1),
        [ArmAngles.ElbowCarryingAngle] = (Segments.Forearm, Turn.Outward, 1),
        [ArmAngles.ForearmPronation] = (Segments.Forearm, Turn.Twist, -1),
        [ArmAngles.WristRadialDeviation] = (Segments.Hand, Turn.Forward, 1),
        [ArmAngles.WristFlexion] = (Segments.Hand, Turn.Outward, -1),
        [ArmAngles.ThumbFlexion] = (Segments.Thumb, Turn.Forward, -1),
        [ArmAngles.IndexFlexion] = (Segments.Index, Turn.Outward, -1),
        [ArmAngles.MiddleFlexion] = (Segments.Middle, Turn.Outward, -1),
    };

    // Ours, for what was not measured on people.
    private static readonly Dictionary<string, Norm> AtEase = new()
    {
        [ArmAngles.TrunkFlexion] = new(0, 4),
        [ArmAngles.TrunkLateralFlexion] = new(0, 4),
        [ArmAngles.ElbowCarryingAngle] = new(8, 10),
        [ArmAngles.WristFlexion] = new(0, 15),
        [ArmAngles.WristRadialDeviation] = new(0, 10),
        [ArmAngles.ThumbFlexion] = new(0, 25),
        [ArmAngles.IndexFlexion] = new(40, 25),
        [ArmAngles.MiddleFlexion] = new(40, 25),
    };

    // An elbow that cannot be straightened comes with a pronated forearm and a flexed wrist more often than not.
    private static readonly Dictionary<string, Norm> FlexorPattern = new()
    {
        [ArmAngles.ShoulderRotation] = new(-25, 20),
        [ArmAngles.ForearmPronation] = new(30, 35),
        [ArmAngles.WristFlexion] = new(10, 25),
    };

    private static readonly Dictionary<string, Norm> Seated = new()
    {
        [ArmAngles.TrunkFlexion] = new(0, 8),
        [ArmAngles.ShoulderFlexion] = new(5, 15),
        [ArmAngles.ShoulderAbduction] = new(12, 10),
        [ArmAngles.ShoulderRotation] = new(-20, 20),
        [ArmAngles.ElbowFlexion] = new(75, 20),
        [ArmAngles.ForearmPronation] = new(45, 40),
    };

    private readonly Dictionary<(string Segment, Turn Turn), ExpectedTurn> _turns;

    private ExpectedPose(CalibrationPosture posture, Dictionary<(string, Turn), ExpectedTurn> turns)
    {
        Posture = posture;
        _turns = turns;
    }

    public CalibrationPosture Posture { get; }

    public bool IsIdeal => Posture == CalibrationPosture.Ideal;

    public ExpectedTurn this[string segment, Turn turn] =>
        _turns.GetValueOrDefault((segment, turn), new ExpectedTurn(0, Unstated(turn)));

    /// <exception cref="BadInputException"><c>pose_deg</c> names no angle that a pose can have.</exception>
    public static ExpectedPose Of(SegmentCalibrationSettings settings, ArmNorms norms)
    {
        var pose = new ExpectedPose(settings.Posture, []);
        if (!pose.IsIdeal)
        {
            pose.Expect(AtEase, widening: 1);
            pose.Expect(norms.RelaxedPose, NormWidening);
        }

        if (!pose.IsIdeal && settings.PoseDeg.GetValueOrDefault(ArmAngles.ElbowFlexion) > BentElbowDeg)
        {
            pose.Expect(FlexorPattern, widening: 1);
        }

        if (settings.Posture == CalibrationPosture.Seated)
        {
            pose.Expect(Seated, widening: 1);
        }

        foreach (var (angle, degrees) in settings.PoseDeg)
        {
            if (!TurnsOfAngles.TryGetValue(angle, out var named) || !(Math.Abs(degrees) <= 180))
            {
                throw new BadInputException($"kinematics.calibration.pose_deg has '{angle}: {degrees}'. "
                    + $"Give -180 to 180 degrees for any of {string.Join(", ", TurnsOfAngles.Keys)}.");
            }

            pose.Expect(angle, degrees, pose.IsIdeal ? pose.Unstated(named.Turn) : Measured);
        }

        return pose;
    }

    /// <summary>How people really stand when the ideal pose is asked of them.</summary>
    public static ExpectedPose AsPeopleStand(MovementRecording recording, ArmNorms norms)
    {
        var settings = recording.Settings.Calibration.Clone();
        settings.Posture = CalibrationPosture.Relaxed;
        return Of(settings, norms);
    }

    /// <summary>This pose with an elbow that could not be straightened.</summary>
    public ExpectedPose WithBentElbow()
    {
        var bent = new ExpectedPose(Posture, new(_turns));
        bent.Expect(ArmAngles.ElbowFlexion, 50, Tolerance.Normal(30));
        return bent;
    }

    /// <summary>The joint's first two turns, which point the segment.</summary>
    public Quat SwingOf(string segment) =>
        Quat.AboutY(-RadOf(segment, Turn.Forward)) * Quat.AboutX(RadOf(segment, Turn.Outward));

    /// <summary>The segment's rotation in the one that it hangs from.</summary>
    public Quat JointOf(string segment) => SwingOf(segment) * Quat.AboutZ(RadOf(segment, Turn.Twist));

    /// <summary>The segment's orientation, with the person facing along x.</summary>
    public Quat InRoom(string segment) =>
        Segments.ProximalTo(segment) is { } proximal ? InRoom(proximal) * JointOf(segment) : JointOf(segment);

    private double RadOf(string segment, Turn turn) => this[segment, turn].Deg * Radians.Degree;

    /// <summary>Gravity does not see a twist, so even an ideal pose leaves it a little free.</summary>
    private Tolerance Unstated(Turn turn) => (IsIdeal, turn) switch
    {
        (false, _) => Tolerance.Usual(20),
        (true, Turn.Twist) => Tolerance.Usual(3),
        _ => Exact,
    };

    private void Expect(IReadOnlyDictionary<string, Norm> norms, double widening)
    {
        foreach (var (angle, norm) in norms)
        {
            Expect(angle, norm.MeanDeg, Tolerance.Usual(widening * norm.SdDeg));
        }
    }

    private void Expect(string angle, double degrees, Tolerance tolerance)
    {
        var (segment, turn, sign) = TurnsOfAngles[angle];
        _turns[(segment, turn)] = new ExpectedTurn(sign * degrees, tolerance);
    }
}
