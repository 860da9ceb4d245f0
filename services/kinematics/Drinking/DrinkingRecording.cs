using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Measures;
using Biomech.Kinematics.Reaching;
using Biomech.Numerics;

namespace Biomech.Kinematics.Drinking;

/// <summary>A curve that values are read from, with the names of the points and angles whose flags it has.</summary>
internal sealed record Track<T>(T[] Values, params string[] Sources);

/// <summary>The smoothed paths and angles of a recording of drinks. Those that it lacks are null.</summary>
internal sealed class DrinkingRecording
{
    private readonly RecordedMovement _recorded;

    /// <param name="recorded">With the hand's path in the room.</param>
    public DrinkingRecording(RecordedMovement recorded)
    {
        _recorded = recorded;
        Paths = new DrinkingPaths(PathOf(RoomPoint.Hand)!, PathOf(RoomPoint.Glass), PathOf(RoomPoint.Face), PathOf(RoomPoint.Shoulder));
        Sternum = SmoothPoints(RoomPoint.Sternum);
        ShoulderFlexionDeg = SmoothAngle(ArmAngles.ShoulderFlexion);
        ShoulderAbductionDeg = SmoothAngle(ArmAngles.ShoulderAbduction);
        ElbowFlexionDeg = ElbowBetweenLines();
        TrunkAxis = TrunkAxisFromAngles();
    }

    public TimeGrid Grid => _recorded.Grid;

    public DrinkingPaths Paths { get; }

    public Track<Vec3>? Sternum { get; }

    public Track<Vec3>? TrunkAxis { get; }

    public Track<double>? ShoulderFlexionDeg { get; }

    public Track<double>? ShoulderAbductionDeg { get; }

    public Track<double>? ElbowFlexionDeg { get; }

    public IEnumerable<string> FlagsOf(IEnumerable<string> sources, IndexRun run) =>
        sources.SelectMany(source => _recorded.FlagsOf(source, run));

    private Vec3[]? Recorded(RoomPoint point) =>
        point.Channels.All(_recorded.Channels.ContainsKey) ? Vec3.Zip([.. point.Channels.Select(axis => _recorded.Channels[axis])]) : null;

    private PointPath? PathOf(RoomPoint point) =>
        Recorded(point) is { } points ? new PointPath(points, Grid.RateHz, _recorded.CutoffHz) : null;

    private Track<Vec3>? SmoothPoints(RoomPoint point) => Recorded(point) is { } points
        ? new(Vec3.Zip(Array.ConvertAll(Vec3.Unzip(points), LowPassed)), point.Source)
        : null;

    private double[] LowPassed(double[] values) => PointPath.LowPassed(values, Grid.RateHz, _recorded.CutoffHz);

    private Track<double>? SmoothAngle(Angle angle) =>
        _recorded.Channels.ContainsKey(angle) ? new(_recorded.Smooth(angle, Grid.All), angle) : null;

    /// <summary>The task's own definition, which unlike the joint's flexion includes the carrying angle.</summary>
    private Track<double>? ElbowBetweenLines()
    {
        if (SmoothPoints(RoomPoint.Shoulder) is not { } shoulder
            || SmoothPoints(RoomPoint.Elbow) is not { } elbow
            || SmoothPoints(RoomPoint.Wrist) is not { } wrist)
        {
            return null;
        }

        var degrees = elbow.Values.Select((centre, index) => (centre - shoulder.Values[index]).DegreesTo(wrist.Values[index] - centre));
        return new([.. degrees], [.. shoulder.Sources, .. elbow.Sources, .. wrist.Sources, ArmAngles.ElbowFlexion]);
    }

    private Track<Vec3>? TrunkAxisFromAngles()
    {
        if (SmoothAngle(ArmAngles.TrunkFlexion) is not { } forward || SmoothAngle(ArmAngles.TrunkLateralFlexion) is not { } sideways)
        {
            return null;
        }

        // Both angles are in the trunk's own heading, so a heading that drifts adds no lean.
        var axes = forward.Values.Zip(sideways.Values, (flexionDeg, lateralDeg) => JointAngles.TrunkOf(flexionDeg, lateralDeg, 0).ZAxis);
        return new([.. axes], [.. forward.Sources, .. sideways.Sources]);
    }
}
