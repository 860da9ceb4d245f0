using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Calibration;

/// <summary>
/// Getrouw's search for the fewest calibration items: each participant's three best pairs, then each segment's two commonest.
/// </summary>
internal sealed class CalibrationSetStep : IStep
{
    public StepDefinition Definition => KinematicsSteps.CalibrationSet;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var votes = new List<Vote>();
        foreach (var input in context.Input.Recordings.DistinctBy(
            input => (input.Recording.Participant.Site, input.Recording.Participant.Id)))
        {
            var items = input.Settings.Kinematics.Calibration.Items;
            string Act(string item) => items.GetValueOrDefault(item) is { HasSameAs: true } same ? same.SameAs : item;

            var found = await context.FindOutputAsync(input.Upstream, KinematicsSteps.Angles, cancellation);
            votes.AddRange(
                from segment in found?.DetailsAs<JointAngleDetails>().Segments ?? []
                from pair in segment.Pairs.Take(3)
                let name = string.Join('+', PairChoice.InOrder([Act(pair.FirstItem), Act(pair.SecondItem)]))
                select new Vote(input.Recording.Id, segment.Segment, name, pair.AngleDeg));
        }

        if (votes.DistinctBy(vote => vote.Voter).Count() < 2)
        {
            return new StepOutput();
        }

        var pairs = new Table("calibration_pairs", "segment", "pair", "participants", "percent", "covered_by_either", "median_angle_deg");
        var candidates = new List<IReadOnlyList<CommonPair>>();
        foreach (var segment in votes.GroupBy(vote => vote.Segment))
        {
            var commonest = segment.GroupBy(vote => vote.Pair).OrderByDescending(Voters)
                .ThenBy(pair => pair.Average(vote => Math.Abs(vote.AngleDeg - 90))).Take(2).ToList();
            commonest.ForEach(pair => pairs.Add(segment.Key, pair.Key, Voters(pair), 100.0 * Voters(pair) / Voters(segment),
                Voters(commonest.SelectMany(either => either)), pair.Select(vote => vote.AngleDeg).Median()));
            candidates.Add(commonest.ConvertAll(pair => new CommonPair(pair.Key.Split('+')[0], pair.Key.Split('+')[^1], Voters(pair))));
        }

        var sets = new Table("calibration_sets", "items", "count", "summed_participants");
        SmallestSets.Find(candidates).ForEach(set => sets.Add(string.Join(' ', set.Items), set.Items.Count, set.Participants));
        return new StepOutput { Tables = { pairs, sets } };
    }

    private static int Voters(IEnumerable<Vote> votes) => votes.DistinctBy(vote => vote.Voter).Count();

    private sealed record Vote(string Voter, string Segment, string Pair, double AngleDeg);
}
