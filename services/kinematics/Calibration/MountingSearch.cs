using Biomech.Kinematics.Evidence;
using Biomech.Kinematics.Fitting;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Calibration;

/// <summary>
/// Finds the most probable mountings and headings among the many that fit about as well locally, such as an arm and its
/// mirror image. Segments are added one by one from the elbow outwards, each from several starts, and the best few arms
/// so far are kept.
/// </summary>
internal sealed class MountingSearch
{
    private const int KeptArms = 5;
    private const int RefinedArms = 8;
    private const int RefinedElbows = 12;
    private const int MostSteps = 8;

    /// <summary>Enough to rank arms. The best is refined further afterwards.</summary>
    private const double NegligibleGain = 0.2;

    /// <summary>A start is not refined when it costs this much more than twice the best.</summary>
    private const double UnpromisingCost = 30;

    /// <summary>The starts of a facing or a heading lie 45° apart.</summary>
    private const int StartsPerTurn = 8;

    /// <summary>A link that is sharper needs no other start beside it.</summary>
    private const double SharpLinkDeg = 6;

    /// <summary>Arms that differ by less in every segment are one.</summary>
    private const double SameArmDeg = 25;

    /// <summary>An arm that fits worse by this much is over twenty thousand times less probable.</summary>
    private const double HopelessCost = 20;

    private static readonly string[] Order =
        [Segments.UpperArm, Segments.Forearm, Segments.Sternum,
            Segments.Hand, Segments.Thumb, Segments.Index, Segments.Middle];

    private readonly ModelBuilder _builder;
    private readonly List<string> _placed = [];

    /// <param name="costToBeat">The search is given up, at an infinite cost, once no arm can come below this.</param>
    public MountingSearch(CalibrationProblem problem, double costToBeat = double.PositiveInfinity)
    {
        Problem = problem;
        _builder = new ModelBuilder(problem, headingsDrift: false);
        Solutions = [new Solution(Model.StartState(), 0)];
        foreach (var segment in Order.Intersect(problem.SegmentNames))
        {
            Solutions = Add(segment);
            if (_placed.Count > 1 && Cost > costToBeat)
            {
                Solutions = [Solutions[0] with { Cost = double.PositiveInfinity }];
                break;
            }
        }
    }

    public CalibrationProblem Problem { get; }

    /// <summary>With one heading for each sensor in each recording.</summary>
    public BodyModel Model => _builder.Model;

    /// <summary>Distinct ones, the best first.</summary>
    public List<Solution> Solutions { get; }

    public double Cost => Solutions[0].Cost;

    private List<Solution> Add(string segment)
    {
        _placed.Add(segment);
        var place = Segments.PlaceOf(segment);
        var placed = EvidenceScope.Of(recording: null, _placed.Select(Segments.PlaceOf));
        var evidence = Model.Evidence.FindAll(piece => piece.Scope.LiesWithin(placed));
        var fresh = evidence.Where(piece => piece.Scope.Concerns(place)).ToLookup(piece => piece.Scope.Recording);
        var mountings = StartMountings(segment);
        var starts = Solutions.SelectMany(arm => mountings.Select(mounting => Start(arm, segment, mounting, fresh)))
            .OrderBy(start => start.Cost)
            .ToList();

        // The upper arm alone says little, so all its starts wait for the forearm.
        if (segment == Segments.UpperArm && Problem.SegmentNames.Intersect([Segments.Forearm, Segments.Sternum]).Any())
        {
            return starts;
        }

        var refined = starts.TakeWhile(start => start.Cost < (UnpromisingCost + (2 * starts[0].Cost)))
            .Take(_placed.Count == 2 ? RefinedElbows : RefinedArms)
            .Select(start => Model.Refine(start.State, evidence, MostSteps, NegligibleGain))
            .OrderBy(solution => solution.Cost)
            .ToList();
        var kept = new List<Solution>();
        foreach (var solution in refined.TakeWhile(solution => solution.Cost < refined[0].Cost + HopelessCost))
        {
            if (kept.Count < KeptArms && !kept.Exists(other => AreAlike(solution.State, other.State)))
            {
                kept.Add(solution);
            }
        }

        return kept;
    }

    private List<Quat> StartMountings(string segment)
    {
        if (Problem.KnownMountings is { } known)
        {
            return [Problem.Mirror.Of(known[segment])];
        }

        var forward = Problem.ForwardAxisOf(segment);
        var square = Strapping.SquareMountings.Where(mounting =>
            forward is not { } axis || (mounting.XAxis - axis).Length < 0.5).ToList();
        if (Problem.Recordings.FirstOrDefault(worn => worn.SensorOn(segment)?.InPose is not null) is not { } posed)
        {
            return square;
        }

        // The pose leaves open only which way the segment faced. The usual mountings stand by, in case the pose was not
        // as expected.
        var sensorInPose = Problem.Mirror.Of(posed.SensorOn(segment)!.InPose!.Value);
        var byPose = Turns()
            .Select(facingRad => sensorInPose.Inverse * Quat.AboutZ(facingRad) * posed.Expected.InRoom(segment));
        var outwards = Strapping.UsualOutwards(segment, Problem.Norms).ToList();
        var usual = square.Where(mounting =>
            forward is not null || outwards.Exists(outward => (mounting * outward).Z > 0.5))
            .Where(mounting => (sensorInPose * mounting).Up.Dot(posed.Expected.InRoom(segment).Up) > -0.5);
        return [.. byPose, .. usual];
    }

    private static IEnumerable<double> Turns() =>
        Enumerable.Range(0, StartsPerTurn).Select(step => Math.Tau * step / StartsPerTurn);

    /// <summary>An arm with one more segment, whose heading in each recording is the best of a few.</summary>
    private Solution Start(Solution arm, string segment, Quat mounting, ILookup<int?, IEvidence> fresh)
    {
        var state = arm.State.Copy();
        state.Mountings[Segments.PlaceOf(segment)] = mounting;
        var cost = arm.Cost + BodyModel.CostOf(state, fresh[null]);
        foreach (var (recording, tracks) in Model.Tracks.Index())
        {
            if (tracks.TryGetValue(segment, out var track))
            {
                (double HeadingRad, double Cost) Tried(double headingRad)
                {
                    state.Values[track.FirstUnknown] = headingRad;
                    return (headingRad, BodyModel.CostOf(state, fresh[recording]));
                }

                var best = StartHeadings(track, recording, state).Select(Tried).MinBy(tried => tried.Cost);
                state.Values[track.FirstUnknown] = best.HeadingRad;
                cost += best.Cost;
            }
        }

        return new Solution(state, cost);
    }

    private List<double> StartHeadings(SensorTrack track, int recording, BodyState state)
    {
        bool IsPlaced(SensorTrack other) => other != track && _placed.Contains(other.Sensor.Name);
        var link = _builder.Links[recording]
            .Where(link => (link.To == track && IsPlaced(link.From)) || (link.From == track && IsPlaced(link.To)))
            .MinBy(link => link.Tolerance.SdDeg);
        var headings = new List<double>();
        if (link is not null)
        {
            headings.Add(link.To == track
                ? state.Values[link.From.FirstUnknown] + link.DifferenceRad
                : state.Values[link.To.FirstUnknown] - link.DifferenceRad);
        }

        var placed = Model.Tracks[recording].Values.Where(IsPlaced).ToList();
        if (HeadingByPose(track, placed, Problem.Recordings[recording], state) is { } byPose)
        {
            headings.Add(byPose);
        }
        else if (placed.Count > 0 && !(link?.Tolerance.SdDeg < SharpLinkDeg))
        {
            headings.AddRange(Turns());
        }

        return headings.Count > 0 ? headings : [0];
    }

    /// <summary>The heading at which a segment faces as a placed one does in the pose.</summary>
    private static double? HeadingByPose(SensorTrack track, List<SensorTrack> placed, WornSensors worn, BodyState state)
    {
        var segment = track.Sensor.Name;
        var neighbour = placed.Find(other => other.Sensor.Name == Segments.ProximalTo(segment))
            ?? placed.FirstOrDefault();
        if (worn.PoseSampleOf(track) is not { } own || worn.PoseSampleOf(neighbour) is not { } other)
        {
            return null;
        }

        var wanted = other.In(state) * worn.Expected.InRoom(
            neighbour!.Sensor.Name).Inverse * worn.Expected.InRoom(segment);
        return (wanted * (own.SensorOrientation * state.Mountings[own.Segment]).Inverse).Twist;
    }

    private bool AreAlike(BodyState first, BodyState second)
    {
        var tracks = _placed.ConvertAll(segment => Model.Tracks[0][segment]);
        double HeadingChangeRad(SensorTrack track) =>
            first.Values[track.FirstUnknown] - second.Values[track.FirstUnknown];
        return tracks.TrueForAll(track =>
            first.Mountings[track.Segment].DegreesTo(second.Mountings[track.Segment]) < SameArmDeg
            && Math.Abs(Radians.Wrapped(
            HeadingChangeRad(track) - HeadingChangeRad(tracks[0]))) < SameArmDeg * Radians.Degree);
    }
}
