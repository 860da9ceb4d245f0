using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Fitting;
using Biomech.Kinematics.Geometry;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Kinematics.Calibration;

/// <summary>The finished estimate: each sensor's mounting, its heading over time, and how sure they are.</summary>
internal sealed class BodyFit
{
    private const int MostSteps = 40;

    /// <summary>A step that gains less has moved the state by a small part of its uncertainty.</summary>
    private const double NegligibleGain = 0.005;

    /// <summary>
    /// No calibration knows a mounting better than this, whatever it takes for exact. A round value of ours.
    /// </summary>
    private const double UnmodelledMountingSdRad = 2 * Radians.Degree;

    /// <summary>Lets the headings of a search's best arm drift, and refines everything once more.</summary>
    public BodyFit(MountingSearch search)
    {
        Search = search;
        Model = new ModelBuilder(search.Problem, headingsDrift: true).Model;
        var found = search.Solutions[0].State;
        var start = Model.StartState() with { Mountings = found.Mountings };
        foreach (var (recording, tracks) in Model.Tracks.Index())
        {
            foreach (var (segment, track) in tracks)
            {
                var headingRad = found.Values[search.Model.Tracks[recording][segment].FirstUnknown];
                start.Values.AsSpan(track.FirstUnknown, track.Knots.Length).Fill(headingRad);
            }
        }

        State = Model.Refine(start, Model.Evidence, MostSteps, NegligibleGain).State;
        Covariance = Model.CovarianceAt(State);
        for (var unknown = 0; unknown < BodyState.MountingUnknowns; unknown++)
        {
            Covariance[unknown, unknown] += UnmodelledMountingSdRad * UnmodelledMountingSdRad;
        }
    }

    public MountingSearch Search { get; }

    public BodyModel Model { get; }

    public BodyState State { get; }

    /// <summary>Of the unknowns, in rad².</summary>
    public Matrix<double> Covariance { get; }

    public WornSensors Own => Search.Problem.Own;

    public IReadOnlyDictionary<string, SensorTrack> Tracks => Model.Tracks[0];

    /// <summary>A joint in the pose, in whichever recording has it.</summary>
    public static JointSample? InPose(CalibrationProblem problem, BodyModel model, string segment)
    {
        if (problem.Posed is not { } posed)
        {
            return null;
        }

        var tracks = model.Tracks[problem.Recordings.ToList().IndexOf(posed)];
        var proximal = posed.PoseSampleOf(tracks.GetValueOrDefault(Segments.ProximalTo(segment) ?? ""));
        return proximal is not null && posed.PoseSampleOf(tracks.GetValueOrDefault(segment)) is { } distal
            ? new JointSample(proximal, distal)
            : null;
    }

    /// <summary>
    /// The sample at which the trunk counts as facing forward: the latest anchor, else the pose, else the start.
    /// </summary>
    public int FacingIndexFor(int index)
    {
        var orientations = Tracks[Segments.Sternum].Sensor.Orientations;
        var wanted = Own.IsTied ? Own.ReferenceFor(index) : 0;
        var known = Array.FindIndex(orientations, Math.Min(wanted, orientations.Length - 1), orientation =>
            orientation.IsFinite);
        return known >= 0 ? known : Array.FindLastIndex(orientations, orientation => orientation.IsFinite);
    }

    public BodyTracks ToTracks()
    {
        var orientations = Tracks.Keys.ToDictionary(segment => segment, _ => new Quat[Own.Grid.Length]);
        var changes = Own.Anchors.Skip(1).Select(anchor => anchor.Index).Prepend(0).Append(Own.Grid.Length).ToList();
        foreach (var (start, end) in changes.Zip(changes.Skip(1)))
        {
            var facing = FacingAt(start);
            foreach (var (segment, track) in Tracks)
            {
                var own = orientations[segment];
                for (var index = start; index < end; index++)
                {
                    own[index] = facing * track.At(index).In(State);
                }
            }
        }

        return new BodyTracks(orientations);
    }

    private Quat FacingAt(int index)
    {
        if (!Tracks.TryGetValue(Segments.Sternum, out var trunk))
        {
            return Quat.Identity;
        }

        return Quat.AboutZ(-JointAngles.TrunkRotation(trunk.At(FacingIndexFor(index)).In(State)) * Radians.Degree);
    }
}
