using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Calibration;
using Biomech.Kinematics.Fitting;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;

namespace Biomech.Kinematics.Evidence;

/// <summary>What the movement of one recording says, at evenly spread moments.</summary>
/// <param name="headingIndexOf">The sample whose heading a moment speaks for.</param>
internal sealed class MovementEvidence(
    WornSensors worn, int recording, BodyModel model, IndexRun window, int mostMoments, Func<int, int> headingIndexOf)
{
    /// <summary>Well within the second for which a joint's play lasts.</summary>
    private const double StepS = 0.4;

    // An arm is back in its pose when it is still and both its segments are tilted as they were then.
    private const double AlikeTiltDeg = 15;
    private const double StillRadS = 20 * Radians.Degree;

    /// <summary>An arm that comes back to its pose is twisted about as it was then.</summary>
    private static readonly Tolerance BackInPose = Tolerance.Unreliable(8);

    /// <summary>A lever is believed where the heading that came with it is this sharp.</summary>
    private const double MostLeverSdRad = 6 * Radians.Degree;

    /// <summary>A joint that stays stiff could have its centre anywhere.</summary>
    private const double LeastBendRad = 15 * Radians.Degree;

    /// <summary>About how far a sensor lies off the bone. That turns a short lever far, and hides a shorter one.</summary>
    private const double OffTheBoneM = 0.04;

    private const double LeastLeverSdDeg = 20;

    private readonly Dictionary<string, SensorTrack> _tracks = model.Tracks[recording];
    private readonly int[] _moments = window.Spread(worn.Grid.SamplesIn(StepS), mostMoments);

    /// <param name="habits">Each with the unknown of its personal value, where it has one.</param>
    /// <param name="limitsWeight">Whether <see cref="JointHabit.MostObservations"/> applies.</param>
    public void AddHabits(IEnumerable<(JointHabit Habit, int? Unknown)> habits, bool limitsWeight)
    {
        var durationS = window.Length / worn.Grid.RateHz;
        AngleExpectation Expectation(JointHabit habit, int? unknown)
        {
            var observations = Math.Min(durationS / habit.MemoryS, limitsWeight
                ? habit.MostObservations
                : double.PositiveInfinity);
            return new AngleExpectation(habit.AngleDeg, habit.Tolerance, Math.Min(1, observations / _moments.Length))
            {
                LowDeg = habit.RangeDeg.Low,
                HighDeg = habit.RangeDeg.High,
                HabitUnknown = unknown,
            };
        }

        foreach (var joint in habits.GroupBy(own => (own.Habit.Segment, own.Habit.IsAgainstRoom)))
        {
            var proximal = joint.Key.IsAgainstRoom ? null : Segments.ProximalTo(joint.Key.Segment);
            Add(proximal, joint.Key.Segment, _moments, [.. joint.Select(own => Expectation(own.Habit, own.Unknown))]);
        }
    }

    /// <summary>
    /// Ties the trunk to the arm in a recording without a pose, through the moments at which the arm rests as it did in
    /// one.
    /// </summary>
    /// <param name="posed">The recording with the pose.</param>
    /// <param name="unknown">The shoulder's rotation at rest.</param>
    public void AddReturnsToPose(WornSensors posed, int unknown)
    {
        bool IsAsInPose(string segment, int index) => _tracks.GetValueOrDefault(segment)?.Sensor is { } sensor
            && posed.SensorOn(segment)?.InPose is { } pose
            && sensor.Orientations[index].Up.DegreesTo(pose.Up) < AlikeTiltDeg
            && sensor.RateAt(index).Length < StillRadS;

        // A forearm may be pronated, which tilts its sensor only if the elbow is bent.
        var returns = Array.FindAll(_moments, index => IsAsInPose(Segments.UpperArm, index)
            && (!_tracks.ContainsKey(Segments.Forearm) || IsAsInPose(Segments.Forearm, index)));
        var expectation = new AngleExpectation(JointAngles.ShoulderTwist, BackInPose, 1.0 / returns.Length)
        {
            HabitUnknown = unknown,
        };
        Add(Segments.Sternum, Segments.UpperArm, returns, [expectation]);
    }

    /// <summary>A joint's centre lies at the end of each of its segments. That tells a limb's two ends apart.</summary>
    public void AddLevers()
    {
        foreach (var (proximal, distal) in Segments.Joints.Where(joint => joint.Proximal is Segments.UpperArm or Segments.Forearm))
        {
            if (!_tracks.TryGetValue(proximal, out var near) || !_tracks.TryGetValue(distal, out var far))
            {
                continue;
            }

            var sharpest = worn.Centres.Between(near.Sensor, far.Sensor)
                .Where(found => BendRad(near.Sensor, far.Sensor, found.Window, found.Fit.HeadingRad) > LeastBendRad)
                .Select(found => found.Fit)
                .MinBy(fit => fit.SdRad);
            if (sharpest?.SdRad < MostLeverSdRad)
            {
                AddLever(near, sharpest.ProximalLeverM, -Vec3.UnitZ);
                AddLever(far, sharpest.DistalLeverM, Vec3.UnitZ);
            }
        }
    }

    /// <summary>The root mean square by which a joint turns within a window.</summary>
    private double BendRad(Sensor near, Sensor far, IndexRun run, double headingRad)
    {
        var joints = Array.ConvertAll(
            run.Spread(worn.Grid.SamplesIn(StepS), mostMoments),
            index => near.Orientations[index].Inverse * Quat.AboutZ(headingRad) * far.Orientations[index]);
        return Rests.Spread(Array.ConvertAll(joints, joint => (joints[0].Inverse * joint).RotationVector));
    }

    private void AddLever(SensorTrack track, Vec3 leverM, Vec3 inSegment)
    {
        if (leverM.Length > OffTheBoneM)
        {
            var tolerance = Tolerance.Normal(Math.Max(LeastLeverSdDeg, JointAngles.Asin(OffTheBoneM / leverM.Length)));
            var inSensor = track.Mirror.Of(leverM.Unit);
            model.Evidence.Add(MountingEvidence.Pointing(track.Segment, inSensor, inSegment, tolerance));
        }
    }

    private void Add(string? proximal, string distal, int[] moments, AngleExpectation[] expectations)
    {
        var near = proximal is null ? null : _tracks.GetValueOrDefault(proximal);
        if (!_tracks.TryGetValue(distal, out var far) || (proximal is not null && near is null))
        {
            return;
        }

        SegmentSample SampleOf(SensorTrack track, int index) =>
            track.Sample(track.Sensor.Orientations[index], headingIndexOf(index));
        var samples = moments.Where(index => far.IsKnownAt(index) && near?.IsKnownAt(index) != false)
            .Select(index => new JointSample(near is null ? null : SampleOf(near, index), SampleOf(far, index)));
        var scope = EvidenceScope.Of(recording, far.Segment, (near ?? far).Segment);
        model.Evidence.Add(new JointEvidence(scope, [.. samples], expectations));
    }
}
