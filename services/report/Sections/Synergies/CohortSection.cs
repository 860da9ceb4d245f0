using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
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
        // Its table of pairs is many times the size of the rest.
        int[] drawn = [StepOutput.OutcomesFieldNumber, StepOutput.DetailsFieldNumber];
        var output = await context.FindFieldsAsync(context.UpstreamAt(Scope), SynergyAnalysisSteps.Cohort, drawn, cancellation);
        if (output?.DetailsAs<CohortDetails>().Cohorts is not { Count: > 0 } cohorts)
        {
            return null;
        }

        BarChart Between(Measure measure) => Bars("", measure.Title,
        [
            .. output.Of(measure).Select(outcome => new Placed(outcome.Key.Task, "between people", outcome.Value)),
            .. output.Of(measure.Chance()).Select(outcome => new Placed(outcome.Key.Task, Subgroup.Chance, outcome.Value)),
        ]);
        var similarity = new Figure(
            "How alike different people's synergies are in the same arm and condition, beside shuffled synergies: mean and SD.",
            Between(SynergyContrastMeasures.BetweenPeopleWeightSimilarity),
            Between(SynergyContrastMeasures.BetweenPeopleActivationSimilarity));
        var situations = cohorts.GroupBy(cohort => cohort.Labels.AfterTask(cohort.Task))
            .OrderBy(situation => situation.Key, StringComparer.Ordinal)
            .Select(Situation);
        return new Section(
            "Synergies across participants", [similarity with { Columns = 2 }, new Section("Clusters", [.. situations]) { Folded = true }]);
    }

    /// <summary>Patients' two arms share a figure, and so do healthy people's.</summary>
    private static Section Situation(IGrouping<string, SynergyCohort> cohorts)
    {
        var caption = $"Clusters in {cohorts.Key}: mean and SD. Each arm is clustered on its own, and numbered by its activations' peaks.";
        var figures =
            from arms in cohorts.GroupBy(cohort => (IsPatient: IsPatientArm(cohort.Arm), Joined(cohort.Muscles)))
            let clusters = Enumerable.Range(0, arms.Max(arm => arm.Clusters.Count))
            select new Figure(caption, [.. clusters.SelectMany(index => Cluster([.. arms], index))]) { Columns = 2 };
        return new Section(cohorts.Key, [.. figures]) { Folded = true };
    }

    private static bool IsPatientArm(string arm) => arm is ArmNames.Affected or ArmNames.Unaffected;

    private static Chart[] Cluster(List<SynergyCohort> arms, int index)
    {
        static double[] Shifted(IEnumerable<double> mean, IEnumerable<double> sd, int sign) =>
            [.. mean.Zip(sd, (middle, spread) => middle + (sign * spread))];
        var bars = new List<BarGroup>();
        var traces = new List<Trace>();
        foreach (var (place, arm) in arms.Index().Where(entry => index < entry.Item.Clusters.Count))
        {
            var mean = arm.Clusters[index].Mean;
            var sd = arm.Clusters[index].Sd;
            var name = $"{arm.Arm} (n = {arm.Clusters[index].Members})".Trim();
            var colour = Palette.OfGroup(arm.Arm) ?? Palette.Series(place);
            var errors = Shifted(mean.Weights, sd.Weights, -1).Zip(Shifted(mean.Weights, sd.Weights, 1));
            var spread = (Shifted(mean.Activation, sd.Activation, -1), Shifted(mean.Activation, sd.Activation, 1));
            bars.Add(WeightBars(name, mean, colour) with { Errors = [.. errors] });
            traces.Add(OverCycle(name, mean.Activation, colour) with { Spread = spread });
        }

        return [Weights($"Cluster {index + 1}", arms[0].Muscles, bars), Activations("", traces)];
    }
}
