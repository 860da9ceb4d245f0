using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Emg;

namespace Biomech.Report.Sections.Synergies;

/// <summary>One person's two arms in one task and condition, as the figures over a study see them.</summary>
internal sealed record InterlimbCase(Participant Person, Condition Condition, ComparedArms Arms, ComparedArms? Baseline)
{
    public const int MostListedPeople = 24;

    public static IReadOnlyList<Measure> Similarities { get; } =
        [InterlimbMeasures.WeightSimilarity, InterlimbMeasures.ActivationSimilarity, InterlimbMeasures.ActivationAgreement];

    public string Name => $"{Person.Site}/{Person.Id}";

    public string Cohort => StudyDesign.CohortOf(Person);

    public string Task => Arms.Comparison.Task;

    public Subgroup ByCondition => Subgroup.InWords("", Condition);

    public Subgroup ByCohortAndCondition => Subgroup.InWords(Cohort, Condition);

    /// <summary>Without the curves and the single muscles' values, so that a study's outputs are never all in memory.</summary>
    public static async Task<IEnumerable<InterlimbCase>> LoadAsync(
        StepContext context, StudyDesign design, ParticipantInput person, CancellationToken cancellation)
    {
        if (await context.FindOutputAsync(person.Upstream, SynergyAnalysisSteps.Interlimb, cancellation) is not { } output)
        {
            return [];
        }

        static ComparedArm Bare(ComparedArm arm) =>
            new() { Recording = arm.Recording, Synergies = { arm.Synergies.Select(_ => new Synergy()) } };
        static bool IsDrawn(OutcomeKey key) => key is { Target: "mean" or "all", Recording: "" }
            || (key.Target == "all" && ComparedArms.Crossings.Any(crossing => key.Measure == crossing.Ratio));

        var scores = new StepOutput { Outcomes = { output.Outcomes.Where(outcome => IsDrawn(outcome.Key)) } };
        var own = new List<ComparedArms>();
        foreach (var comparison in output.DetailsAs<InterlimbDetails>().Comparisons)
        {
            comparison.Reference = Bare(comparison.Reference);
            comparison.Other = Bare(comparison.Other);
            comparison.Synthetic.Clear();
            own.Add(new ComparedArms(comparison, scores));
        }

        return
            from arms in own
            let baseline = arms.Comparison.HasBaseline ? own[arms.Comparison.Baseline] : null
            select new InterlimbCase(person.Participant, design.ConditionOf(arms.Comparison.Labels), arms, baseline);
    }

    /// <summary>A panel for each of the similarities.</summary>
    public static Figure EachSimilarity(string caption, int columns, Func<Measure, Chart> draw) =>
        new(caption, [.. Similarities.Select(draw)]) { Columns = columns };

    /// <summary>The measure's mean over the synergies in each case that has it; by default grouped by cohort and condition.</summary>
    public static IEnumerable<Placed> Place(
        IEnumerable<InterlimbCase> cases,
        string measure,
        Func<InterlimbCase, string> categoryOf,
        Func<InterlimbCase, Subgroup>? groupOf = null) =>
        from entry in cases
        let value = entry.Arms.Value(measure)
        where double.IsFinite(value)
        select new Placed(categoryOf(entry), groupOf?.Invoke(entry) ?? entry.ByCohortAndCondition, value)
        {
            Levels =
            [
                ("participant", entry.Person.Id), ("cohort", entry.Cohort), ("task", entry.Task), ("measure", measure), ("target", "mean"),
                .. entry.Arms.Comparison.Labels.Select(label => (label.Key, label.Value)),
            ],
        };
}
