using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Reaching;
using Biomech.Numerics;
using static Biomech.Kinematics.Reaching.PointPath;

namespace Biomech.Kinematics.Drinking;

/// <summary>The four boundaries from taking the glass to putting it down, or why there are none.</summary>
internal sealed record Lift(IReadOnlyList<Boundary> Boundaries, Flag? Failure = null, bool HasSeveralSips = false)
{
    public static Lift Failed(Flag failure) => new([], failure);
}

/// <summary>Finds the lift of one attempt by each of the rules.</summary>
internal sealed class LiftRules(DrinkingPaths paths, IndexRun attempt, DrinkingSettings settings, ReachSettings reach)
{
    // Our own limits. No arm lifts further than this, so such a path is in another unit.
    private const double HighestLiftM = 2;

    // A glass that is lowered by more of its lift was put down, and not just held away between two sips.
    private const double PutDownShare = 2 / 3.0;

    // Tremor takes the glass in and out of the drinking zone, but not this far beyond it.
    private const double BetweenSipsM = 0.05;

    private PointPath Hand => paths.Hand;

    private double LeastLiftM => settings.LeastLiftMm * Millimetre;

    /// <summary>The markers that a rule needs beside the hand's. Null stands for one that was not recorded.</summary>
    public static IReadOnlyList<PointPath?> NeededBy(PhaseRule rule, DrinkingPaths paths) => rule switch
    {
        PhaseRule.Glass or PhaseRule.Zurich => [paths.Glass, paths.Face],
        PhaseRule.HandFace => [paths.Face],
        _ => [],
    };

    public Lift Find(PhaseRule rule)
    {
        var used = NeededBy(rule, paths).Append(Hand).ToList();
        if (used.Any(path => path?.IsNeverSeenIn(attempt) != false))
        {
            return Lift.Failed(SignalFlags.MissingSamples);
        }

        // What seems to be missing from a drink may have happened while a marker was hidden.
        var lift = FindInSeen(rule);
        var isInDoubt = lift.Failure is not null && lift.Failure != DrinkingFlags.SeveralLifts;
        return isInDoubt && !used.All(path => path!.IsSeenThroughout(attempt)) ? Lift.Failed(SignalFlags.MissingSamples) : lift;
    }

    private static Lift Joined(Boundary taken, Lift atMouth, Boundary putDown) =>
        atMouth.Failure is null ? atMouth with { Boundaries = [taken, .. atMouth.Boundaries, putDown] } : atMouth;

    /// <summary>From the first sample within a distance to the last.</summary>
    private static Lift Within(double limitM, Func<int, double> distanceM, IndexRun run, int nearest, params PointPath[] used)
    {
        if (run.Where(index => distanceM(index) < limitM) is not { Count: > 0 } visits)
        {
            return Lift.Failed(DrinkingFlags.PhaseNotFound);
        }

        var atMouth = new IndexRun(visits[0].Start, visits[^1].End);
        var isLimitGuessed = used.Any(path => path.IsHiddenAt(nearest));
        Boundary At(int index) => new Boundary(index).SeenIn(used).HiddenIf(isLimitGuessed);
        var hasSeveralSips = atMouth.Indices.Any(index => distanceM(index) > limitM + BetweenSipsM);
        return new Lift([At(atMouth.Start), At(atMouth.End - 1)], HasSeveralSips: hasSeveralSips);
    }

    private Lift FindInSeen(PhaseRule rule)
    {
        var tops = Lifts.TopsIn(Hand, attempt, LeastLiftM);
        if (tops.Count == 0)
        {
            return Lift.Failed(DrinkingFlags.NoLift);
        }

        var top = tops.MaxBy(index => Hand[index].Z);
        if (Hand[top].Z - Lifts.LowestM(Hand, attempt) > HighestLiftM)
        {
            return Lift.Failed(KinematicsFlags.ImplausibleLength);
        }

        var taking = TurnIn(new IndexRun(attempt.Start, top), top);
        var placing = TurnIn(new IndexRun(top, attempt.End), top);
        var tableM = Math.Min(Hand[taking].Z, Hand[placing].Z);
        tops.RemoveAll(other => other != top && Hand[other].Z < tableM + LeastLiftM);
        var putDownM = double.Lerp(Hand[top].Z, tableM, PutDownShare);
        if (Lifts.LowestM(Hand, new IndexRun(tops[0], tops[^1] + 1)) < putDownM && tops.Count > 1)
        {
            return Lift.Failed(DrinkingFlags.SeveralLifts);
        }

        var lift = rule is PhaseRule.Glass or PhaseRule.Zurich ? ByGlass(rule, paths.Glass!) : ByHand(rule, taking, top, placing);
        return lift with { HasSeveralSips = lift.HasSeveralSips || tops.Count > 1 };
    }

    /// <summary>
    /// The hand turns at the glass, which is where it is farthest from the line through its start and its top. A lift in a wide arc
    /// may bulge further, and then the glass is where the hand stops at the far end of its detour.
    /// </summary>
    private int TurnIn(IndexRun run, int top)
    {
        var farthest = run.Indices.MaxBy(index => OffLineM(index, top));
        var corner = run.Indices.MaxBy(index => Hand.DistanceM(index, Hand[attempt.Start]) + Hand.DistanceM(index, Hand[top]));
        double SlowestMPerS(int turn) => ZoneAround(turn, run).Min(index => Hand.SpeedMPerS[index]);
        var isElsewhere = Hand.DistanceM(corner, Hand[farthest]) > settings.GlassZoneMm * Millimetre;
        var stopsThere = SlowestMPerS(corner) < Math.Max(SlowestMPerS(farthest), settings.GraspSpeedMmS * Millimetre);
        return isElsewhere && stopsThere && OffLineM(corner, top) >= settings.LeastReachMm * Millimetre ? corner : farthest;
    }

    private List<int> ZoneAround(int turn, IndexRun run) =>
        [.. run.Indices.Where(index => Hand.DistanceM(index, Hand[turn]) < settings.GlassZoneMm * Millimetre)];

    private double OffLineM(int index, int top)
    {
        var start = Hand[attempt.Start];
        return (Hand[index] - start).Cross((Hand[top] - start).Unit).Length;
    }

    private Lift ByHand(PhaseRule rule, int taking, int top, int placing)
    {
        var turnsAtGlass = Math.Min(OffLineM(taking, top), OffLineM(placing, top)) >= settings.LeastReachMm * Millimetre;
        if (!turnsAtGlass
            || SlowAtGlass(new IndexRun(attempt.Start, top), taking) is not [.., var taken]
            || SlowAtGlass(new IndexRun(top, attempt.End), placing) is not [var putDown, ..])
        {
            return Lift.Failed(DrinkingFlags.PhaseNotFound);
        }

        var carrying = new IndexRun(taken, putDown);
        var atMouth = rule == PhaseRule.HandFace
            ? NearFace(Hand, carrying, settings.HandFaceRatio)
            : NearTop(top, Hand[taking], carrying);
        return Joined(
            new Boundary(taken).SeenIn(Hand).HiddenIf(Hand.IsHiddenAt(taking)),
            atMouth,
            new Boundary(putDown).SeenIn(Hand).HiddenIf(Hand.IsHiddenAt(placing)));
    }

    /// <summary>The slow samples near the turn, else the slowest. None when the hand sweeps through, as in a mere curve.</summary>
    private List<int> SlowAtGlass(IndexRun run, int turn)
    {
        var zone = ZoneAround(turn, run);
        var slowest = Hand.Slowest(zone);
        var speed = Hand.SpeedMPerS;
        var peakBefore = Hand.Fastest(new IndexRun(run.Start, slowest + 1));
        var peakAfter = Hand.Fastest(new IndexRun(slowest, run.End));
        if (speed[slowest] > settings.GraspSpeedShare * Math.Min(speed[peakBefore], speed[peakAfter]))
        {
            return [];
        }

        return [.. zone.Where(index => speed[index] < settings.GraspSpeedMmS * Millimetre).DefaultIfEmpty(slowest)];
    }

    private Lift NearTop(int top, Vec3 glass, IndexRun carrying)
    {
        var toShoulder = paths.Shoulder?[top] - Hand[top];
        if (toShoulder?.Z > settings.BelowShoulderMm * Millimetre || toShoulder?.Length > settings.ShoulderDistanceMm * Millimetre)
        {
            return Lift.Failed(DrinkingFlags.MouthNotReached);
        }

        var radiusM = settings.MouthZoneShare * Hand.DistanceM(top, glass);
        return Within(radiusM, index => Hand.DistanceM(index, Hand[top]), carrying, top, Hand);
    }

    private Lift NearFace(PointPath carried, IndexRun run, double ratio)
    {
        var face = paths.Face!;
        double DistanceM(int index) => carried.DistanceM(index, face[index]);
        var nearest = run.Indices.MinBy(DistanceM);
        if (DistanceM(nearest) > settings.FaceDistanceMm * Millimetre)
        {
            return Lift.Failed(DrinkingFlags.MouthNotReached);
        }

        var half = carried.SamplesIn(settings.SteadyS / 2);
        var steadyM = new IndexRun(nearest - half, nearest + half + 1).Within(run).Indices.Average(DistanceM);
        return Within(ratio * steadyM, DistanceM, run, nearest, carried, face);
    }

    private Lift ByGlass(PhaseRule rule, PointPath glass)
    {
        if (Lifts.TopsIn(glass, attempt, LeastLiftM).Count == 0)
        {
            return Lift.Failed(DrinkingFlags.NoLift);
        }

        var isZurich = rule == PhaseRule.Zurich;
        var atMouth = isZurich ? NearFace(Hand, attempt, settings.HandFaceRatio) : NearFace(glass, attempt, settings.GlassFaceRatio);
        if (atMouth.Boundaries is not [var arrived, var left])
        {
            return atMouth;
        }

        var search = new RestSearch(glass, reach);
        var startMmS = isZurich ? settings.ZurichGlassStartMmS : settings.GlassStartMmS;
        var taken = search.Find(arrived.Index, attempt.Start, startMmS * Millimetre);
        var putDown = search.Find(left.Index, attempt.End - 1, settings.GlassStopMmS * Millimetre);
        return Joined(Boundary.At(taken).SeenIn(glass), atMouth, Boundary.At(putDown).SeenIn(glass));
    }
}
