using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;

namespace Biomech.Report.Sections.Drinking;

/// <summary>The drinking task over all participants: how it was measured where, and its leading measures by arm and visit.</summary>
internal sealed class DrinkingStudySection : ISection
{
    private static readonly (Measure Measure, string Target)[] Leading =
    [
        (MovementMeasures.Duration, Targets.Movement),
        (ReachMeasures.MovementUnits, DrinkingTargets.Total),
        (DrinkingMeasures.ElbowPeakSpeed, DrinkingTargets.Reaching),
        (MovementMeasures.HandPeakSpeed, DrinkingTargets.Reaching),
        (DrinkingMeasures.TrunkDisplacement, DrinkingTargets.Sternum),
        (DrinkingMeasures.GreatestShoulderAbduction, DrinkingTargets.Drinking),
    ];

    public StepScope Scope => StepScope.Study;

    public int Order => 205;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var design = new StudyDesign(context.Input.Recordings);
        var means = new List<PersonMean>();
        foreach (var person in context.Input.Participants)
        {
            var found = await context.FindOutputAsync(person.Upstream, KinematicsSteps.DrinkSummary, cancellation);
            means.AddRange(
                from mean in found?.DetailsAs<DrinkingSummary>().Means ?? []
                where Leading.Any(leading => leading.Measure == mean.Key.Measure && leading.Target == mean.Key.Target)
                let arm = person.Participant.Affected == Side.Unspecified ? StudyDesign.CohortOf(person.Participant) : mean.Arm
                select new PersonMean(person.Participant, arm, design.ConditionOf(Drink.WithoutMethod(mean.Key.Labels)), mean));
        }

        if (means.Count == 0)
        {
            return null;
        }

        var figures = means.GroupBy(mean => DrinkingWords.Method(mean.Mean.Key.Labels)).Select(method => FigureOf(method.Key, [.. method]));
        return new Section("Drinking", [await MethodsAsync(context, cancellation), .. figures]);
    }

    private static async Task<TextTable> MethodsAsync(StepContext context, CancellationToken cancellation)
    {
        var drinks = new List<(string Site, string Method, string Setup, bool IsComplete)>();
        foreach (var input in context.Input.Recordings)
        {
            var found = await context.FindFieldsAsync(
                input.Upstream, KinematicsSteps.Drinks, [StepOutput.DetailsFieldNumber], cancellation);
            var details = found?.DetailsAs<DrinkingDetails>() ?? new DrinkingDetails();
            drinks.AddRange(details.Drinks.Select(drink =>
                (input.Recording.Participant.Site, DrinkingWords.Method(drink.MethodLabels), details.Setup, drink.IsComplete)));
        }

        var rows =
            from drink in drinks
            group drink.IsComplete by (drink.Site, drink.Method, drink.Setup) into alike
            select new TextCell[]
            {
                alike.Key.Site, alike.Key.Method, DrinkingWords.Setup(alike.Key.Setup),
                $"{alike.Count()}", $"{alike.Count(isComplete => isComplete)}",
            };
        return new TextTable(
            "How the drinks were measured. Comparisons keep methods apart, but not set-ups, which change times and trunk movement too.",
            ["Site", "Method", "Set-up", "Attempted", "Completed"],
            [.. rows]);
    }

    private static Figure FigureOf(string method, List<PersonMean> means)
    {
        var visits = means.Select(mean => mean.Visit).Distinct().Order(Condition.VisitOrder).ToList();
        var arms = Subgroup.InOrder(means.Select(mean => Subgroup.OfGroup(mean.Arm)));

        // A control who drank with both arms is still one person.
        List<double> Values(IEnumerable<PersonMean> alike) =>
            [.. alike.GroupBy(mean => mean.Person).Select(person => person.Average(mean => mean.Mean.Mean))];
        BoxGroup Boxes(List<PersonMean> own, Subgroup arm) => new(
            arm.Name,
            visits.ConvertAll(visit => Values(own.Where(mean => mean.Arm == arm.Name && mean.Visit == visit))),
            arm.ColourAmong(arms));
        var panels =
            from leading in Leading
            let own = means.FindAll(mean => mean.Mean.Key.Measure == leading.Measure)
            where own.Count > 0
            select new BoxChart(
                "", Wording.Heading(leading.Measure), visits.ConvertAll(visit => visit.Levels), arms.ConvertAll(arm => Boxes(own, arm)));
        return new Figure($"Each person's mean drink, by the {method}.", [.. panels]) { Columns = 3, IsHighlight = true };
    }

    /// <param name="Arm">For someone without an affected side, the cohort.</param>
    private sealed record PersonMean(Participant Person, string Arm, Condition Visit, DrinkingMean Mean);
}
