using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Calibration;

/// <summary>That a pair of items, such as <c>12+19</c>, was among a participant's best for a segment.</summary>
internal sealed record PairVote(string Voter, string Segment, string Pair, double AngleDeg);

/// <param name="Covered">The participants whom this pair or the segment's other common one serves.</param>
internal sealed record PopularPair(string Segment, string Pair, int Participants,
    double Percent, int Covered, double MedianAngleDeg)
{
    public CommonPair Items => new(Pair.Split('+')[0], Pair.Split('+')[^1], Participants);
}

/// <summary>
/// Getrouw's search for the fewest calibration items: each participant's three best pairs, then each segment's two
/// commonest.
/// </summary>
internal static class PairVotes
{
    public const int VotesPerSegment = 3;

    private const int PairsPerSegment = 2;

    public static int Voters(IEnumerable<PairVote> votes) => votes.DistinctBy(vote => vote.Voter).Count();

    /// <param name="votes">Those for one segment.</param>
    public static List<PopularPair> Commonest(IReadOnlyList<PairVote> votes)
    {
        var commonest = votes.GroupBy(vote => vote.Pair)
            .OrderByDescending(Voters)
            .ThenBy(pair => pair.Average(vote => Math.Abs(vote.AngleDeg - 90)))
            .Take(PairsPerSegment)
            .ToList();
        var covered = Voters(commonest.SelectMany(pair => pair));
        return commonest.ConvertAll(pair => new PopularPair(
            votes[0].Segment, pair.Key, Voters(pair), 100.0 * Voters(pair) / Voters(votes),
                covered, pair.Select(vote => vote.AngleDeg).Median()));
    }
}
