using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Reaching;
using Biomech.Numerics;
using static Biomech.Kinematics.Reaching.PointPath;

namespace Biomech.Kinematics.Drinking;

/// <summary>Finds the five phases of one attempt. What an analyst marked wins over what the rule finds.</summary>
internal sealed class PhaseFinder(DrinkingPaths paths, DrinkingSettings settings, ReachSettings reach)
{
    private static readonly Stage[] OfLift = [Stage.ForwardTransport, Stage.Drinking, Stage.BackTransport, Stage.Returning];

    private readonly RestSearch _rests = new(paths.Hand, reach);

    /// <summary>The rules to try, best first, as far as their markers were recorded.</summary>
    private IEnumerable<PhaseRule> Rules => settings.Rule is PhaseRule.Auto or PhaseRule.Unspecified
        ? new[] { PhaseRule.Glass, PhaseRule.HandFace, PhaseRule.Hand }.Where(rule => !LiftRules.NeededBy(rule, paths).Contains(null))
        : [settings.Rule];

    /// <param name="marks">The sample of each boundary that was marked.</param>
    public DrinkPhases Find(IndexRun attempt, IReadOnlyDictionary<Stage, int> marks)
    {
        if (marks.Count > 0 && WithMarks(attempt, marks) is { } marked)
        {
            return marked with { Flags = [.. marked.Flags, TrialFlags.Edited] };
        }

        var found = WithMarks(attempt, new Dictionary<Stage, int>())
            ?? DrinkPhases.Failed(Rules.First(), DrinkingFlags.PhaseNotFound);
        return marks.Count > 0 ? found with { Flags = [.. found.Flags, TrialFlags.MarkIgnored] } : found;
    }

    /// <summary>Without a face marker, the other drinks show where the mouth is, and a lift that ends well below it has failed.</summary>
    public DrinkPhases AmongItsLike(DrinkPhases drink, IEnumerable<DrinkPhases> alike)
    {
        if (drink.Rule != PhaseRule.Hand || drink.Flags.Contains(TrialFlags.Edited) || TopM(drink) is not { } topM)
        {
            return drink;
        }

        var isShort = topM < alike.Max(TopM) - (settings.LeastLiftMm * Millimetre);
        return isShort ? DrinkPhases.Failed(drink.Rule, DrinkingFlags.MouthNotReached) : drink;
    }

    private static bool IsInOrder(IReadOnlyList<int> indices) => indices.Zip(indices.Skip(1)).All(pair => pair.First < pair.Second);

    private double? TopM(DrinkPhases drink) =>
        drink.Between(Stage.Drinking, Stage.BackTransport)?.Indices.Max(index => paths.Hand[index].Z);

    /// <summary>Null when the boundaries are out of order.</summary>
    private DrinkPhases? WithMarks(IndexRun attempt, IReadOnlyDictionary<Stage, int> marks)
    {
        var first = marks.GetValueOrDefault(Stage.Reaching, attempt.Start);
        var last = marks.GetValueOrDefault(Stage.End, attempt.End - 1);
        if (first >= last)
        {
            return null;
        }

        var isLiftMarked = OfLift.All(marks.ContainsKey);
        var (rule, lift) = isLiftMarked ? (Rules.First(), new Lift([])) : FindLift(new IndexRun(first, last + 1));
        if (lift.Failure is { } failure)
        {
            return DrinkPhases.Failed(rule, failure);
        }

        var inner = OfLift.Select((stage, place) => marks.TryGetValue(stage, out var mark) ? new(mark) : lift.Boundaries[place]).ToList();
        var taken = inner[0].Index;
        var putDown = inner[^1].Index;
        if (!IsInOrder([first, .. inner.Select(boundary => boundary.Index), last]))
        {
            return null;
        }

        var hand = paths.Hand;
        var onset = marks.ContainsKey(Stage.Reaching) ? new(first) : Boundary.At(Onset(rule, taken, first)).SeenIn(hand);
        var end = marks.ContainsKey(Stage.End) ? new(last) : Boundary.At(_rests.Find(putDown, last)).SeenIn(hand);
        bool IsNoWay(Boundary atRest, Boundary atGlass) => atRest.IsKnown && atGlass.IsKnown
            && (atRest.Index == atGlass.Index || hand.DistanceM(atRest.Index, hand[atGlass.Index]) < settings.LeastReachMm * Millimetre);
        if (IsNoWay(onset, inner[0]) || IsNoWay(end, inner[^1]))
        {
            return DrinkPhases.Failed(rule, DrinkingFlags.PhaseNotFound);
        }

        return new DrinkPhases(rule, [onset, .. inner, end]) { Flags = lift.HasSeveralSips ? [DrinkingFlags.SeveralSips] : [] };
    }

    /// <summary>A rule gives way to the next only because its markers were hidden, never because it found the drink to fail.</summary>
    private (PhaseRule Rule, Lift Lift) FindLift(IndexRun attempt)
    {
        static bool IsSeen(Lift lift) => lift.Failure != SignalFlags.MissingSamples
            && lift.Boundaries.All(boundary => boundary.Doubt != SignalFlags.MissingSamples);
        var rules = new LiftRules(paths, attempt, settings, reach);
        var found = Rules.Select(rule => (Rule: rule, Lift: rules.Find(rule))).ToList();
        return found.FirstOrDefault(own => IsSeen(own.Lift), found[0]);
    }

    private Rest Onset(PhaseRule rule, int taken, int first)
    {
        if (rule != PhaseRule.Zurich)
        {
            return _rests.Find(taken, first);
        }

        var thresholdMPerS = settings.ZurichOnsetMmS * Millimetre;
        var rest = _rests.Find(taken, first, thresholdMPerS);
        var lasting = new IndexRun(rest.Index, taken).Where(index => paths.Hand.SpeedMPerS[index] > thresholdMPerS)
            .Where(run => run.Length >= paths.Hand.SamplesIn(settings.ZurichOnsetS));
        return rest with { Index = lasting.Select(run => run.Start).FirstOrDefault(rest.Index) };
    }
}
