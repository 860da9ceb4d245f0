using Biomech.Contracts.V1;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Reaching;
using Biomech.Numerics;
using MathNet.Numerics.Statistics;
using static Biomech.Kinematics.Reaching.PointPath;

namespace Biomech.Kinematics.Drinking;

/// <summary>
/// Cuts a set into attempts to drink. An attempt is whatever the hand does between two visits to its resting place, so one that
/// fails is found too. Only places count, since an ataxic or hurried hand is never still.
/// </summary>
internal sealed class DrinkFinder(PointPath hand, DrinkingSettings settings)
{
    /// <summary>An attempt takes at most this much of the rest on either side, so that fidgeting stays out of it.</summary>
    private const double LongestRestS = 2;

    /// <summary>Of the lifts' heights: above those that fail, and below a stray one to the hair.</summary>
    private const double MouthQuantile = 0.75;

    // Our own choices. Between two drinks the hand goes at least this share as low as it ever does, and between two sips it does not.
    private const double DeepShare = 0.6;

    // A way from one drink to the next that is this much longer than the shortest holds a failed attempt.
    private const double DirectRatio = 1.25;

    // An end of the set outvotes one half-way place, but not two.
    private const double VotesOfAnEnd = 1.5;

    private double LeastLiftM => settings.LeastLiftMm * Millimetre;

    private double RestingZoneM => settings.RestingZoneMm * Millimetre;

    /// <summary>In order of time. None when the hand is never lifted.</summary>
    public List<IndexRun> AttemptsIn(IndexRun set)
    {
        var tops = Lifts.TopsIn(hand, set, LeastLiftM);
        if (tops.Count == 0)
        {
            return [];
        }

        // A lift that stops short, or a hand that rests higher than the glass, has a top too.
        var mouthHeightM = tops.Select(top => hand[top].Z).QuantileCustom(MouthQuantile, QuantileDefinition.EmpiricalInvCDF);
        var atMouth = tops.FindAll(top => hand[top].Z > mouthHeightM - LeastLiftM);
        List<IndexRun> gaps = [.. atMouth.Prepend(set.Start).Zip(atMouth.Append(set.End), (from, to) => new IndexRun(from, to))];
        var home = RestingPlace(gaps);
        tops.RemoveAll(top => hand[top].Z < home.Z + LeastLiftM);
        var rests = gaps.SelectMany(gap => RestsIn(gap, home)).ToList();
        var longest = hand.SamplesIn(LongestRestS);
        var starts = rests.Select(rest => hand.Slowest(rest.Indices.TakeLast(longest))).Prepend(set.Start);
        var ends = rests.Select(rest => hand.Slowest(rest.Indices.Take(longest)) + 1).Append(set.End);
        var attempts = starts.Zip(ends, (start, end) => new IndexRun(start, end)).ToList();

        // Before the first rest and after the last, the arm may be on its way from a pose or to the lap.
        bool IsDrink(IndexRun run) => run.Indices.Any(index => tops.Contains(index) || hand[index].Z > mouthHeightM - (LeastLiftM / 2));
        return [.. attempts.Where((run, place) => (place > 0 && place < rests.Count) || IsDrink(run))];
    }

    /// <summary>
    /// The hand rests at the ends of the set, and half-way from one drink to the next. A pose or a cut spoils an end, and a failed
    /// attempt or a second sip a half-way place. So of the places that it keeps coming back to, the one with most votes is taken.
    /// </summary>
    private Vec3 RestingPlace(List<IndexRun> gaps)
    {
        double DepthM(IndexRun gap) => hand[gap.Start].Z - Lifts.LowestM(hand, gap);
        var deepestM = gaps.Skip(1).Max(DepthM);
        var betweenDrinks = gaps[1..^1].FindAll(gap => DepthM(gap) > deepestM * DeepShare);
        var shortestM = betweenDrinks.Select(hand.LengthM).DefaultIfEmpty().Min();
        List<(Vec3 Place, double Votes)> candidates =
        [
            (hand[gaps[0].Start], VotesOfAnEnd),
            (hand[gaps[^1].End - 1], VotesOfAnEnd),
            .. betweenDrinks.Where(gap => hand.LengthM(gap) < DirectRatio * shortestM).Select(gap => (HalfWay(gap), 1)),
        ];
        var toVisit = betweenDrinks.Count > 0 ? betweenDrinks : gaps;
        return candidates.Select(candidate => candidate.Place)
            .OrderByDescending(place => 2 * toVisit.Count(gap => NearestM(gap, place) < RestingZoneM) > toVisit.Count)
            .ThenByDescending(place => candidates.Where(other => (other.Place - place).Length < RestingZoneM).Sum(other => other.Votes))
            .First();
    }

    private Vec3 HalfWay(IndexRun run)
    {
        var remainingM = hand.LengthM(run) / 2;
        var index = run.Start;
        for (; remainingM > 0; index++)
        {
            remainingM -= hand.DistanceM(index + 1, hand[index]);
        }

        return hand[index];
    }

    private double NearestM(IndexRun run, Vec3 place) => run.Indices.Min(index => hand.DistanceM(index, place));

    /// <summary>Counted from the hand's nearest approach, since it never comes back to quite the same place.</summary>
    private List<IndexRun> RestsIn(IndexRun gap, Vec3 home)
    {
        var nearestM = NearestM(gap, home);
        if (nearestM > RestingZoneM)
        {
            return [];
        }

        double AwayM(int index) => hand.DistanceM(index, home) - nearestM;
        return
        [
            .. from visit in gap.Where(index => AwayM(index) < RestingZoneM)
               let near = visit.Where(index => AwayM(index) < settings.LeastReachMm * Millimetre)
               where near.Count > 0
               select new IndexRun(near[0].Start, near[^1].End),
        ];
    }
}
