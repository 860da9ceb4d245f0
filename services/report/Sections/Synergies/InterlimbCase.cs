using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Emg;
using Biomech.Report.Sections.Statistics;

namespace Biomech.Report.Sections.Synergies;

/// <summary>One person's two arms in one task and condition, as the figures over a study see them.</summary>
internal sealed record InterlimbCase(Participant Person, ComparedArms Arms, ComparedArms? Baseline)
{
    public const int MostListedPeople = 24;

    public static IReadOnlyList<(string Measure, string Name)> Similarities { get; } =
        [("weight_similarity", "Scalar product"), ("activation_similarity", "Cross-correlation"), ("activation_agreement", "1 - ILD")];

    public string Name => $"{Person.Site}/{Person.Id}";

    public string Cohort => Wording.Cohort(Person);

    public string Task => Arms.Comparison.Task;

    public string Condition => Arms.Comparison.Labels.InWords();

    /// <summary>Without the curves and the single muscles' values, so that a study's outputs are never all in memory.</summary>
    public static async Task<IEnumerable<InterlimbCase>> LoadAsync(
        StepContext context, ParticipantInput person, CancellationToken cancellation)
    {
        if (await context.FindOutputAsync(person.Upstream, SynergyAnalysisSteps.Interlimb, cancellation) is not { } output)
        {
            return [];
        }

        static ComparedArm Bare(ComparedArm arm) =>
            new() { Recording = arm.Recording, Synergies = { arm.Synergies.Select(_ => new Synergy()) } };
        static bool IsDrawn(OutcomeKey key) => key is { Target: "mean" or "all", Recording: "" }
            || (key.Target == "all" && key.Measure.EndsWith("_ratio", StringComparison.Ordinal));

        var scores = new StepOutput { Outcomes = { output.Outcomes.Where(outcome => IsDrawn(outcome.Key)) } };
        var own = new List<ComparedArms>();
        foreach (var comparison in output.DetailsAs<InterlimbDetails>().Comparisons)
        {
            (comparison.Reference, comparison.Other) = (Bare(comparison.Reference), Bare(comparison.Other));
            comparison.Synthetic.Clear();
            own.Add(new ComparedArms(comparison, scores));
        }

        return own.Select(arms =>
            new InterlimbCase(person.Participant, arms, arms.Comparison.HasBaseline ? own[arms.Comparison.Baseline] : null));
    }

    /// <summary>A panel for each of the similarities, drawn from its measure and its name.</summary>
    public static Figure EachSimilarity(string caption, int columns, Func<string, string, Chart> draw) =>
        new(caption, [.. Similarities.Select(similarity => draw(similarity.Measure, similarity.Name))]) { Columns = columns };

    /// <summary>The measure's mean over the synergies in each case that has it; by default grouped by cohort and condition.</summary>
    public static IEnumerable<Placed> Place(
        IEnumerable<InterlimbCase> cases,
        string measure,
        Func<InterlimbCase, string> categoryOf,
        Func<InterlimbCase, string>? groupOf = null) =>
        from one in cases
        let value = one.Arms.Value(measure)
        where double.IsFinite(value)
        select new Placed(categoryOf(one), groupOf?.Invoke(one) ?? OutcomeCharts.Joined(one.Cohort, one.Condition), value)
        {
            Levels =
            [
                ("participant", one.Person.Id), ("cohort", one.Cohort), ("task", one.Task), ("measure", measure), ("target", "mean"),
                .. one.Arms.Comparison.Labels.Select(label => (label.Key, label.Value)),
            ],
        };
}
