using Biomech.Contracts.Design;
using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Emg;
using Biomech.Report.Sections.Statistics;
using MathNet.Numerics.Statistics;
using static Biomech.Report.Sections.Emg.OutcomeCharts;
using static Biomech.Report.Sections.Synergies.InterlimbCase;

namespace Biomech.Report.Sections.Synergies;

/// <summary>Interlimb similarity over the study.</summary>
internal sealed class InterlimbStudySection : ISection
{
    public StepScope Scope => StepScope.Study;

    public int Order => 500;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var design = new StudyDesign(context.Input.Recordings);
        var cases = new List<InterlimbCase>();
        foreach (var person in context.Input.Participants)
        {
            cases.AddRange(await LoadAsync(context, design, person, cancellation));
        }

        var people = cases.DistinctBy(entry => entry.Name).Count();
        if (people < 2)
        {
            return null;
        }

        cases = [.. cases.OrderBy(entry => entry.Baseline is not null).ThenBy(entry => entry.Cohort, StringComparer.Ordinal)];
        var significance = new Significance((await StatisticsSection.LoadAsync(context, cancellation))?.Families ?? []);
        var overfitted = cases.Count(entry => entry.Arms.IsOverfitted);
        var caption = "Similarity of each person's two arms, over participants and tasks; the dashed line is the mean of shuffled "
            + "synergies. Boxes show quartiles, with whiskers to 1.5 interquartile ranges.";
        if (overfitted > 0)
        {
            caption += $" In {overfitted} of {cases.Count} cases, {ComparedArms.OverfittingDoubt}.";
        }

        var overall = EachSimilarity(caption, 3, measure => Overview(cases, measure));
        List<Block> blocks =
        [
            overall with { IsHighlight = true },
            new Section("Similarity in detail", [.. Detail(cases, significance, listsPeople: people <= MostListedPeople)]),
            new Section("Reconstruction from the other arm", [CrossReconstruction(cases), .. Synthetic(cases)]),
        ];
        if (cases.FindAll(entry => entry.Baseline is not null) is { Count: > 0 } treated)
        {
            blocks.Add(new FeedbackFigures(treated, significance).ToSection());
        }

        return new Section("Synergies of the two arms", blocks);
    }

    /// <summary>The cohorts beside each other, with the chance level.</summary>
    private static BoxChart Overview(List<InterlimbCase> cases, Measure measure)
    {
        var chance = Place(cases, measure.Chance(), _ => "").Select(placed => placed.Value).Mean();
        var boxes = Boxes("", measure.Title, Place(cases, measure, entry => entry.Cohort, entry => entry.ByCondition));
        return boxes with { HorizontalRules = [new Rule(chance)] };
    }

    private static IEnumerable<Block> Detail(List<InterlimbCase> cases, Significance significance, bool listsPeople)
    {
        Figure Starred(string caption, int columns, Func<InterlimbCase, string> category, Func<InterlimbCase, Subgroup>? group = null) =>
            EachSimilarity(
                $"{caption} {Significance.Legend}",
                columns,
                measure => significance.Bars(measure.Title, measure, [.. Place(cases, measure, category, group)]));
        IEnumerable<Placed> Differences(Func<InterlimbCase, string> row) =>
        [
            .. Place(cases, InterlimbMeasures.WeightDifference, row, entry => Joined("Weights", entry.Condition.InWords)),
            .. Place(cases, InterlimbMeasures.ActivationDifference, row, entry => Joined("Activations", entry.Condition.InWords)),
        ];

        yield return Starred("By cohort: mean and SD over participants and tasks.", 3, entry => entry.Cohort, entry => entry.ByCondition);
        yield return Starred("By task: mean and SD over participants.", 1, entry => entry.Task);
        var differences = Differences(entry => entry.Cohort);
        if (listsPeople)
        {
            differences = differences.Concat(Differences(entry => entry.Name));
            yield return Starred("By participant: mean and SD over tasks.", 1, entry => entry.Name, entry => entry.ByCondition);
        }

        yield return MuscleTables.Summary("Interlimb difference (%): mean (SD) over participants and tasks", "Of", differences, "0.0");

        BarChart ByStage(Measure measure) => Bars(
            "",
            measure.Title,
            Enum.GetValues<SetStage>().SelectMany(stage => Place(cases, measure.At(stage), _ => SettingNames.Of(stage))));
        var learning = Similarities.Select(ByStage).Where(panel => panel.Categories.Count > 0).ToList();
        if (learning.Count > 0)
        {
            yield return new Figure("Learning: similarity in the three thirds of a set, as mean and SD.", learning) { Columns = 2 };
        }
    }

    private static Figure CrossReconstruction(List<InterlimbCase> cases)
    {
        BarChart Crossed((string Part, Measure Ratio) crossing)
        {
            var ratios =
                from entry in cases
                from arm in new[] { entry.Arms.Comparison.Reference, entry.Arms.Comparison.Other }
                let ratio = entry.Arms.Value(crossing.Ratio, "all", arm.Recording)
                where double.IsFinite(ratio)
                select new Placed(entry.Task, entry.ByCohortAndCondition, ratio);
            return Bars($"The other arm's {crossing.Part}", "VAF / own VAF", ratios);
        }

        const string caption = "Each arm's envelopes rebuilt with the other arm's weights or activations: mean and SD over the arms.";
        return new Figure(caption, [.. ComparedArms.Crossings.Select(Crossed)]) { Columns = 2 };
    }

    /// <summary>Each cohort apart and each person once, since cohorts or one person's many tasks would pass for a correlation.</summary>
    private static IEnumerable<Figure> Synthetic(List<InterlimbCase> cases) => cases.GroupBy(entry => entry.Cohort).Select(cohort =>
        EachSimilarity(
            $"VAF of the synthetic activations against each similarity ({cohort.Key}): each person's mean over tasks and conditions.",
            3,
            measure => Scatter(cohort, measure)));

    private static XyChart Scatter(IGrouping<string, InterlimbCase> cohort, Measure measure)
    {
        var people = (
            from entry in cohort
            let point = (X: entry.Arms.Value(measure), Y: entry.Arms.Value(InterlimbMeasures.SyntheticVaf, "all"))
            where double.IsFinite(point.X + point.Y)
            group point by entry.Name).ToList();
        var x = people.ConvertAll(person => person.Average(point => point.X));
        var y = people.ConvertAll(person => person.Average(point => point.Y));
        var points = new Trace("", x, y, Palette.OfGroup(cohort.Key), TraceStyle.Points);
        return new XyChart(measure.Title, InterlimbMeasures.SyntheticVaf.Title, [points]);
    }
}
