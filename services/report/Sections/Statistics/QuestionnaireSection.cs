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
            select (Cohort: Wording.Cohort(person.Participant), Item: Wording.Words(fact.Key[Prefix.Length..]), Score: score)).ToList();
        if (answers.Count == 0)
        {
            return Task.FromResult<Section?>(null);
        }

        var items = answers.Select(answer => answer.Item).Distinct().Order(StringComparer.Ordinal).ToList();
        var scores = answers.ToLookup(answer => (answer.Cohort, answer.Item), answer => answer.Score);
        var cohorts = Occasions.ByArm(answers.Select(answer => answer.Cohort)).ConvertAll(cohort =>
            new BarGroup(cohort, items.ConvertAll(item => scores[(cohort, item)].Mean()), Palette.OfGroup(cohort)));
        var (lowest, highest) = (Math.Floor(answers.Min(answer => answer.Score)), Math.Ceiling(answers.Max(answer => answer.Score)));
        var scale = new ChartAxis("Mean answer (points)", Math.Min(0, lowest), Math.Max(5, highest));
        Chart chart = items.Count is >= FewestSpokes and <= MostSpokes
            ? new RadarChart(scale, items, cohorts) { HeightPx = 360 }
            : new BarChart("", scale, items, cohorts) { HeightPx = 360 };
        return Task.FromResult<Section?>(new Section("Questionnaire", [new Figure("Each cohort's mean answer to each item.", chart)]));
    }
}
