using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Formats.Text;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using MathNet.Numerics.Statistics;

namespace Biomech.Report.Sections.Statistics;

/// <summary>Urra's self-report: each cohort's mean answers to the facts named <c>questionnaire_ITEM</c>.</summary>
internal sealed class QuestionnaireSection : ISection
{
    private const string Prefix = "questionnaire_";
    private const int FewestSpokes = 3, MostSpokes = 12;

    // Of a five-point Likert scale.
    private const int UsualTopScore = 5;

    public StepScope Scope => StepScope.Study;

    public int Order => 520;

    public Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var answers = (
            from person in context.Input.Participants
            from fact in person.Participant.Facts
            where fact.Key.StartsWith(Prefix, StringComparison.Ordinal)
            let score = Dialect.NumberIn(fact.Value) ?? double.NaN
            where double.IsFinite(score)
            let cohort = StudyDesign.CohortOf(person.Participant)
            select (Cohort: cohort, Item: Wording.Words(fact.Key[Prefix.Length..]), Score: score)).ToList();
        if (answers.Count == 0)
        {
            return Task.FromResult<Section?>(null);
        }

        var items = answers.Select(answer => answer.Item).Distinct().Order(StringComparer.Ordinal).ToList();
        var scores = answers.ToLookup(answer => (answer.Cohort, answer.Item), answer => answer.Score);
        var cohorts = Subgroup.InOrder(answers.Select(answer => Subgroup.OfGroup(answer.Cohort))).ConvertAll(cohort =>
            new BarGroup(cohort.Name, items.ConvertAll(item => scores[(cohort.Name, item)].Mean()), Palette.OfGroup(cohort.Group)));
        var lowest = Math.Floor(answers.Min(answer => answer.Score));
        var highest = Math.Ceiling(answers.Max(answer => answer.Score));
        var scale = new ChartAxis("Mean answer (points)", Math.Min(0, lowest), Math.Max(UsualTopScore, highest));
        Chart chart = items.Count is >= FewestSpokes and <= MostSpokes
            ? new RadarChart(scale, items, cohorts) { HeightPx = 360 }
            : new BarChart("", scale, items, cohorts) { HeightPx = 360 };
        return Task.FromResult<Section?>(new Section("Questionnaire", [new Figure("Each cohort's mean answer to each item.", chart)]));
    }
}
