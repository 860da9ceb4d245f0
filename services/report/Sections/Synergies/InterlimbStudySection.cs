using Biomech.Contracts.Steps;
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
    private static readonly string[] Stages = ["beginning", "consolidation", "end"];

    public StepScope Scope => StepScope.Study;

    public int Order => 500;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var cases = new List<InterlimbCase>();
        foreach (var person in context.Input.Participants)
        {
            cases.AddRange(await LoadAsync(context, person, cancellation));
        }

        var people = cases.DistinctBy(one => one.Name).Count();
        if (people < 2)
        {
            return null;
        }

        cases = [.. cases.OrderBy(one => one.Baseline is not null).ThenBy(one => one.Cohort, StringComparer.Ordinal)];
        var significance = new Significance((await StatisticsSection.LoadAsync(context, cancellation))?.Families ?? []);
        var overfitted = cases.Count(one => one.Arms.IsOverfitted);
        var overall = EachSimilarity(
            "Similarity of each person's two arms, over participants and tasks; the dashed line is the mean of shuffled synergies. "
            + "Boxes show quartiles, with whiskers to 1.5 interquartile ranges."
            + (overfitted == 0 ? "" : $" In {overfitted} of {cases.Count} cases, {ComparedArms.OverfittingDoubt}."),
            3,
            (measure, name) => Overview(cases, measure, name));
        List<Block> blocks =
        [
            overall with { IsHighlight = true },
            new Section("Similarity in detail", [.. Detail(cases, significance, listsPeople: people <= MostListedPeople)]),
            new Section("Reconstruction from the other arm", [CrossReconstruction(cases), .. Synthetic(cases)]),
        ];
        if (cases.FindAll(one => one.Baseline is not null) is { Count: > 0 } treated)
        {
            blocks.Add(new FeedbackFigures(treated, significance).ToSection());
        }

        return new Section("Synergies of the two arms", blocks);
    }

    /// <summary>The cohorts beside each other, with the chance level.</summary>
    private static BoxChart Overview(List<InterlimbCase> cases, string measure, string name)
    {
        var chance = Place(cases, $"{measure}_chance", _ => "").Select(one => one.Value).Mean();
        var boxes = Boxes("", name, Place(cases, measure, one => one.Cohort, one => one.Condition));
        return boxes with { HorizontalRules = double.IsFinite(chance) ? [new Rule(chance)] : [] };
    }

    private static IEnumerable<Block> Detail(List<InterlimbCase> cases, Significance significance, bool listsPeople)
    {
        Figure Starred(string caption, int columns, Func<InterlimbCase, string> category, Func<InterlimbCase, string>? group = null) =>
            EachSimilarity(
                $"{caption} {Significance.Legend}",
                columns,
                (measure, name) => significance.Bars(name, measure, [.. Place(cases, measure, category, group)]));
        IEnumerable<Placed> Differences(Func<InterlimbCase, string> row) =>
        [
            .. Place(cases, "weight_difference", row, one => Joined("Weights", one.Condition)),
            .. Place(cases, "activation_difference", row, one => Joined("Activations", one.Condition)),
        ];

        yield return Starred("By cohort: mean and SD over participants and tasks.", 3, one => one.Cohort, one => one.Condition);
        yield return Starred("By task: mean and SD over participants.", 1, one => one.Task);
        if (listsPeople)
        {
            yield return Starred("By participant: mean and SD over tasks.", 1, one => one.Name, one => one.Condition);
        }

        yield return MuscleTables.Summary(
            "Interlimb difference (%): mean (SD) over participants and tasks",
            "Of",
            [.. Differences(one => one.Cohort), .. listsPeople ? Differences(one => one.Name) : []],
            "0.0");

        BarChart ByStage(string measure, string name) =>
            Bars("", name, Stages.SelectMany(stage => Place(cases, $"{measure}_{stage}", _ => stage)));
        var learning = Similarities.Select(one => ByStage(one.Measure, one.Name)).Where(panel => panel.Categories.Count > 0).ToList();
        if (learning.Count > 0)
        {
            yield return new Figure("Learning: similarity in the three thirds of a set, as mean and SD.", learning) { Columns = 2 };
        }
    }

    private static Figure CrossReconstruction(List<InterlimbCase> cases)
    {
        BarChart Crossed(string part)
        {
            var ratios =
                from one in cases
                from arm in new[] { one.Arms.Comparison.Reference, one.Arms.Comparison.Other }
                let ratio = one.Arms.Value($"crossed_{part}_vaf_ratio", "all", arm.Recording)
                where double.IsFinite(ratio)
                select new Placed(one.Task, Joined(one.Cohort, one.Condition), ratio);
            return Bars($"The other arm's {part}", "VAF / own VAF", ratios);
        }

        const string caption = "Each arm's envelopes rebuilt with the other arm's weights or activations: mean and SD over the arms.";
        return new Figure(caption, Crossed("weights"), Crossed("activations")) { Columns = 2 };
    }

    /// <summary>Each cohort has its own line, since a difference between cohorts would pass for a correlation.</summary>
    private static IEnumerable<Figure> Synthetic(List<InterlimbCase> cases) => cases.GroupBy(one => one.Cohort).Select(cohort =>
        EachSimilarity(
            $"VAF of the synthetic activations against each similarity ({cohort.Key}), for each participant, task and condition.",
            3,
            (measure, name) => Scatter(cohort, measure, name)));

    private static XyChart Scatter(IGrouping<string, InterlimbCase> cohort, string measure, string name)
    {
        var points = cohort.Select(one => (X: one.Arms.Value(measure), Y: one.Arms.Value("synthetic_vaf", "all")))
            .Where(point => double.IsFinite(point.X + point.Y)).ToList();
        var (x, y) = (points.ConvertAll(point => point.X), points.ConvertAll(point => point.Y));
        var r = points.Count > 2 ? Correlation.Pearson(x, y) : double.NaN;
        return new(name, "Synthetic VAF", WithLine(new Trace("", x, y, Palette.OfGroup(cohort.Key), TraceStyle.Points)))
        {
            Title = double.IsFinite(r) ? $"r = {r:0.00}, R² = {r * r:0.00}" : "",
        };
    }
}
