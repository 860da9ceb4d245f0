using Biomech.Kinematics.Evidence;
using Biomech.Kinematics.Fitting;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;

namespace Biomech.Kinematics.Calibration;

/// <summary>
/// A moment at which it was known which way the person faced, as an azimuth in each sensor's own earth frame.
/// </summary>
internal sealed record HeadingAnchor(int Index, IReadOnlyDictionary<string, double> ForwardRad);

/// <summary>The sensors on the body in one recording, with its pose and anchors where it has any.</summary>
/// <param name="Sensors">From the trunk outwards.</param>
/// <param name="Expected">The posture of its pose.</param>
internal sealed record WornSensors(MovementRecording Recording, IReadOnlyList<Sensor> Sensors, ExpectedPose Expected)
{
    // Shared by the copies in which sensors are tried under other names.
    private readonly Dictionary<Orientation.ImuSamples, Compass?> _compasses = [];

    public IndexRun? Pose { get; init; }

    /// <summary>In order of time.</summary>
    public IReadOnlyList<HeadingAnchor> Anchors { get; init; } = [];

    public JointCentres Centres { get; } = new();

    public TimeGrid Grid => Recording.Grid;

    /// <summary>Whether a pose or an anchor ties the trunk's heading to the arm's.</summary>
    public bool IsTied => Pose is not null || Anchors.Count > 0;

    /// <summary>The sample from which drift is counted: the latest anchor, else the pose, else the middle.</summary>
    public int ReferenceFor(int index)
    {
        if (Anchors.Count > 0)
        {
            return (Anchors.LastOrDefault(anchor => anchor.Index <= index) ?? Anchors[0]).Index;
        }

        return (Pose ?? Grid.All).Middle();
    }

    public Sensor? SensorOn(string segment) => Sensors.FirstOrDefault(sensor => sensor.Name == segment);

    public SegmentSample? PoseSampleOf(SensorTrack? track) =>
        Pose is { } pose && track?.Sensor.InPose is { } orientation ? track.Sample(orientation, pose.Middle()) : null;

    public Compass? CompassOf(Sensor sensor)
    {
        if (!_compasses.TryGetValue(sensor.Samples, out var compass))
        {
            compass = Magnetometers.CompassOf(sensor, Sensors);
            _compasses[sensor.Samples] = compass;
        }

        return compass;
    }

    public WornSensors WithExchanged(string first, string second)
    {
        var names = new Dictionary<string, string> { [first] = second, [second] = first };
        var renamed = Sensors.Select(sensor =>
            sensor with { Name = names.GetValueOrDefault(sensor.Name, sensor.Name) });
        return this with { Sensors = [.. renamed.OrderBy(sensor => Segments.PlaceOf(sensor.Name))] };
    }
}
