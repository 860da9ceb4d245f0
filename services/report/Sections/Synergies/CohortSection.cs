using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Emg;
using static Biomech.Report.Sections.Emg.OutcomeCharts;
using static Biomech.Report.Sections.Synergies.SynergyCharts;

namespace Biomech.Report.Sections.Synergies;

/// <summary>The synergies that different people share.</summary>
internal sealed class CohortSection : ISection
{
    public StepScope Scope => StepScope.Study;

    public int Order => 510;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var output = await context.FindOutputAsync(context.UpstreamAt(Scope), SynergyAnalysisSteps.Cohort, cancellation);
        if (output?.DetailsAs<CohortDetails>().Cohorts is not { Count: > 0 } cohorts)
        {
            return null;
        }

        BarChart Between(string measure, string name) => Bars("", name,
        [
            .. output.Of(measure).Select(outcome => new Placed(outcome.Key.Task, "between people", outcome.Value)),
            .. output.Of($"{measure}_chance").Select(outcome => new Placed(outcome.Key.Task, "chance", outcome.Value)),
        ]);
        return new Section("Synergies across participants",
        [
            new Figure(
                "How alike different people's synergies are in the same arm and condition, beside shuffled synergies: mean and SD.",
                Between("between_people_weight_similarity", "Scalar product"), Between("between_people_activation_similarity", "Cross-correlation"))
            { Columns = 2 },
            .. cohorts.GroupBy(cohort => cohort.Labels.AfterTask(cohort.Task)).Select(situation => new Section(
                $"Clusters of {situation.Key}",
                [.. situation.GroupBy(cohort => (IsPatient: Palette.OfArm(cohort.Arm) is not null, Joined(cohort.Muscles))).Select(arms => Clusters([.. arms]))])
            { Folded = true }),
        ]);
    }

    private static Figure Clusters(List<SynergyCohort> arms)
    {
        var panels = Enumerable.Range(0, arms.Max(arm => arm.Clusters.Count)).SelectMany(index =>
        {
            var present = arms.Select((arm, place) => (Name: $"{arm.Arm} (n = {arm.People})".Trim(), Colour: Palette.OfArm(arm.Arm) ?? Palette.Series(place), arm.Clusters))
                .Where(arm => index < arm.Clusters.Count).Select(arm => (arm.Name, arm.Colour, arm.Clusters[index].Mean, arm.Clusters[index].Sd)).ToList();
            static double[] Shifted(IEnumerable<double> mean, IEnumerable<double> sd, int sign) => [.. mean.Zip(sd, (middle, spread) => middle + (sign * spread))];
            return new Chart[]
            {
                Weights($"Cluster {index + 1}", arms[0].Muscles, [.. present.Select(arm => WeightBars(arm.Name, arm.Mean, arm.Colour) with
                {
                    Errors = [.. Shifted(arm.Mean.Weights, arm.Sd.Weights, -1).Zip(Shifted(arm.Mean.Weights, arm.Sd.Weights, 1))],
                })]),
                Activations("", [.. present.Select(arm => OverCycle(arm.Name, arm.Mean.Activation, arm.Colour) with
                {
                    Spread = (Shifted(arm.Mean.Activation, arm.Sd.Activation, -1), Shifted(arm.Mean.Activation, arm.Sd.Activation, 1)),
                })]),
            };
        });
        return new Figure("Mean and SD of each cluster's synergies. Each arm is clustered on its own, and numbered by when its activations peak.", [.. panels])
        {
            Columns = 2,
        };
    }
}
