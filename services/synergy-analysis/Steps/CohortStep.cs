using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.SynergyAnalysis.Steps;

internal sealed class CohortStep : IStep
{
    public StepDefinition Definition => SynergyAnalysisSteps.Cohort;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var output = new StepOutput();
        var details = new CohortDetails();
        var comparison = new CohortComparison(context.Input.Recordings[0].Settings.SynergyAnalysis, output);
        var arms = await context.LoadArmsAsync(cancellation);
        foreach (var group in arms.GroupBy(arm => (arm.Protocol, arm.Situation, Arm: StudyDesign.ArmOrSideOf(arm.Recording))))
        {
            cancellation.ThrowIfCancellationRequested();
            var people = group.DistinctBy(arm => (arm.Recording.Participant.Site, arm.Recording.Participant.Id)).ToList();

            // One person's dead channel must not take that muscle from everyone else.
            var usual = people.GroupBy(arm => string.Join('\0', arm.Muscles.Order(StringComparer.Ordinal)))
                .OrderByDescending(same => same.Count()).First().First().Muscles;
            var complete = people.FindAll(arm => !usual.Except(arm.Muscles).Any());
            if (complete.Count < 2)
            {
                continue;
            }

            if (complete.Count < people.Count)
            {
                output.Warnings.Add(
                    $"{string.Join(", ", people.Except(complete).Select(arm => arm.Recording.Id))}: left out of the clusters "
                        + $"of {group.Key.Situation}, for lack of a muscle that the others have.");
            }

            var points = complete.Min(arm => arm.Points);
            details.Cohorts.Add(comparison.Add(complete.ConvertAll(arm => arm.On(usual, points)), group.Key.Arm));
        }

        if (details.Cohorts.Count > 0)
        {
            output.Tables.Add([comparison.Members, comparison.Pairs]);
            output.Methods.Add(
                "Different people's synergies were clustered by average linkage on the Euclidean distance of their unit-length "
                    + "weights, and each person's were assigned to the clusters one to one (after Urra).");
        }

        output.Details = Any.Pack(details);
        return output;
    }
}
