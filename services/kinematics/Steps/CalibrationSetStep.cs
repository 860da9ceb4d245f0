using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Kinematics.Calibration;

namespace Biomech.Kinematics.Steps;

internal sealed class CalibrationSetStep : IStep
{
    public StepDefinition Definition => KinematicsSteps.CalibrationSet;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var votes = new List<PairVote>();
        foreach (var input in context.Input.Recordings)
        {
            // A person votes once, with the first recording that shows any pairs.
            var voter = $"{input.Recording.Participant.Site}/{input.Recording.Participant.Id}";
            if (!votes.Exists(vote => vote.Voter == voter))
            {
                var found = await context.FindOutputAsync(input.Upstream, KinematicsSteps.Angles, cancellation);
                votes.AddRange(VotesOf(voter, found?.DetailsAs<JointAngleDetails>().Segments
                    ?? [], input.Settings.Kinematics.Calibration));
            }
        }

        if (PairVotes.Voters(votes) < 2)
        {
            return new StepOutput();
        }

        var commonest = votes.GroupBy(vote => vote.Segment)
            .Select(segment => PairVotes.Commonest([.. segment])).ToList();
        var pairs = new Table("calibration_pairs", "segment", "pair",
            "participants", "percent", "covered_by_either", "median_angle_deg");
        foreach (var pair in commonest.SelectMany(segment => segment))
        {
            pairs.Add(pair.Segment, pair.Pair, pair.Participants, pair.Percent, pair.Covered, pair.MedianAngleDeg);
        }

        var sets = new Table("calibration_sets", "items", "count", "summed_participants");
        foreach (var set in SmallestSets.Find(commonest.Select(segment => segment.ConvertAll(pair => pair.Items))))
        {
            sets.Add(string.Join(' ', set.Items), set.Items.Count, set.Participants);
        }

        return new StepOutput { Tables = { pairs, sets } };
    }

    private static IEnumerable<PairVote> VotesOf(
        string voter, IEnumerable<SegmentCalibration> segments, SegmentCalibrationSettings settings)
    {
        string ActOf(string item) =>
            settings.Items.GetValueOrDefault(item) is { HasSameAs: true } same ? same.SameAs : item;
        return
            from segment in segments
            from pair in segment.Pairs.Take(PairVotes.VotesPerSegment)
            let name = string.Join('+', PairChoice.InOrder([ActOf(pair.FirstItem), ActOf(pair.SecondItem)]))
            select new PairVote(voter, segment.Segment, name, pair.AngleDeg);
    }
}
