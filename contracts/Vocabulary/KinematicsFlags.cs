namespace Biomech.Contracts.Vocabulary;

/// <summary>Doubts about joint angles, from their sensors, markers and calibration.</summary>
public static class KinematicsFlags
{
    public static readonly Flag MissingSensor = new("missing_sensor", "Sensor incomplete")
    {
        Meaning = "A sensor lacks its gyroscope's or its accelerometer's signal, so the angles that need it are "
            + "empty.",
        Source = Sources.Biomech,
    };

    public static readonly Flag ImplausibleGyroscope = new("implausible_gyroscope", "Gyroscope implausible")
    {
        Meaning = "A gyroscope disagrees with gravity, as with a wrong unit, range or order of axes. The angles "
            + "are empty, or kept if the fault is slight.",
        Source = Sources.Biomech,
    };

    public static readonly Flag ImplausibleAcceleration = new("implausible_acceleration", "Accelerometer implausible")
    {
        Meaning = "An accelerometer does not read gravity at rest, as with a wrong unit. The angles are empty, "
            + "or kept if the fault is slight.",
        Source = Sources.Biomech,
    };

    public static readonly Flag ImplausibleOrientation = new("implausible_orientation", "Orientation implausible")
    {
        Meaning = "A recorded orientation is no rotation, as when its columns are the wrong ones. The angles "
            + "are empty.",
        Source = Sources.Biomech,
    };

    public static readonly Flag SaturatedGyroscope = new("saturated_gyroscope", "Gyroscope clipped")
    {
        Meaning = "The limb turned faster than the gyroscope can measure, so the angles may fall short.",
        Source = Sources.Biomech,
    };

    public static readonly Flag DisturbedMagnetometer = new("disturbed_magnetometer", "Magnetic field disturbed")
    {
        Meaning = "Steel or a motor bent the magnetic field, so the direction in which a segment faces may be "
            + "wrong.",
        Source = Sources.Biomech,
    };

    public static readonly Flag NotCalibrated = new("not_calibrated", "Not calibrated")
    {
        Meaning = "It could not be found how a sensor sits on its segment, so the angles that need it are "
            + "empty.",
        Source = Sources.Biomech,
    };

    public static readonly Flag PoseNotStill = new("pose_not_still", "Pose not still")
    {
        Meaning = "The person moved during the calibration pose, so the zero of the angles is less sure.",
        Source = Sources.Biomech,
    };

    public static readonly Flag PoorCalibration = new("poor_calibration", "Poor calibration")
    {
        Meaning = "The calibration movements were not clean or not at right angles, so one angle may leak into "
            + "another.",
        Source = Sources.Biomech,
    };

    public static readonly Flag PoorHeading = new("poor_heading", "Poor common heading")
    {
        Meaning = "The arm swung during the forward bend that ties the sensors together, so flexion and "
            + "abduction may be mixed.",
        Source = Sources.Biomech,
    };

    public static readonly Flag AssumedMounting = new("assumed_mounting", "Mounting assumed")
    {
        Meaning = "Nothing showed which way a sensor faced on its segment, so the usual way was assumed. "
            + "Flexion and abduction may be mixed.",
        Source = Sources.Biomech,
    };

    public static readonly Flag AssumedHeading = new("assumed_heading", "Heading assumed")
    {
        Meaning = "Nothing showed which way the segments faced, so all were taken to face forward. Flexion, "
            + "abduction and rotation may be mixed.",
        Source = Sources.Biomech,
    };

    public static readonly Flag StartPoseDiffers = new("start_pose_differs", "Start pose differs")
    {
        Meaning = "A trial begins in another posture than the first, yet the filter restarted as if it were the "
            + "same.",
        Source = Sources.Biomech,
    };

    public static readonly Flag SensorSlipped = new("sensor_slipped", "Sensor slipped")
    {
        Meaning = "A sensor seems to have moved on its segment after the calibration, which shifts the angles "
            + "from then on.",
        Source = Sources.Biomech,
    };

    public static readonly Flag HeadingAfterGap = new("heading_after_gap", "Heading lost in a gap")
    {
        Meaning = "Samples were lost, and the direction in which the segment faced afterwards had to be "
            + "guessed.",
        Source = Sources.Biomech,
    };

    public static readonly Flag HeadingDrift = new("heading_drift", "Heading may have drifted")
    {
        Meaning = "The direction in which a segment faces may have drifted, which mixes flexion, abduction and "
            + "rotation.",
        Source = Sources.Biomech,
    };

    public static readonly Flag ImplausibleJoint = new("implausible_joint", "Joint implausible")
    {
        Meaning = "Two segments turn against each other in a way that their joint cannot. A sensor may have "
            + "slipped or be misnamed.",
        Source = Sources.Biomech,
    };

    public static readonly Flag ImplausibleAngle = new("implausible_angle", "Angle implausible")
    {
        Meaning = "The angle lies beyond what a human joint can reach.",
        Source = Sources.Biomech,
    };

    public static readonly Flag GimbalLock = new("gimbal_lock", "Angle ill-defined")
    {
        Meaning = "The limb came within 10° of a direction in which this angle is not defined, so it may jump "
            + "or fold back.",
        Source = Sources.Biomech,
    };

    public static readonly Flag PoseNotNeutral = new("pose_not_neutral", "Pose not neutral")
    {
        Meaning = "The elbow was clearly bent in a pose that was declared ideal. Its angle there was estimated "
            + "from the mounting and the movement instead.",
        Source = Sources.Biomech,
    };

    public static readonly Flag SkinMovement = new("skin_movement", "Skin movement")
    {
        Meaning = "The joint moved so far that the skin under its sensors is likely to have shifted the angle "
            + "by more than 7°.",
        Source = Sources.Biomech,
    };

    public static readonly Flag SensorsExchanged = new("sensors_exchanged", "Sensors exchanged")
    {
        Meaning = "The movement fits an arm far better with two sensors exchanged, so these angles are probably "
            + "those of other joints.",
        Source = Sources.Biomech,
    };

    public static readonly Flag WrongSide = new("wrong_side", "Wrong side")
    {
        Meaning = "The recording looks like the other arm than the one declared, so abduction, rotation and "
            + "pronation may have the wrong sign.",
        Source = Sources.Biomech,
    };

    public static readonly Flag ReversedAccelerometer = new("reversed_accelerometer", "Accelerometer reversed")
    {
        Meaning = "An accelerometer seems to read gravity downwards, which turns its segment upside down.",
        Source = Sources.Biomech,
    };

    public static readonly Flag MarkerMisplaced = new("marker_misplaced", "Marker misplaced")
    {
        Meaning = "The distance between two markers on one segment changed, so one of them was mislabelled, "
            + "reflected or loose.",
        Source = Sources.Biomech,
    };

    public static readonly Flag ImplausibleLength = new("implausible_length", "Length implausible")
    {
        Meaning = "The markers make the arm far too short or too long, as with a wrong unit. Angles hold, but "
            + "distances and speeds do not.",
        Source = Sources.Biomech,
    };
}
