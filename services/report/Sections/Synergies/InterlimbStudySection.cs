using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Emg;
using Biomech.Report.Sections.Statistics;
using MathNet.Numerics.Statistics;
using static Biomech.Report.Sections.Emg.OutcomeCharts;

namespace Biomech.Report.Sections.Synergies;

/// <summary>Interlimb similarity over the study, and what a condition such as a mirror does to it.</summary>
internal sealed class InterlimbStudySection : ISection
{
    private const int MostListedPeople = 24;
    private const string OtherArm = "other arm affected";

    private static readonly (string Measure, string Name)[] Similarities =
        [("weight_similarity", "Scalar product"), ("activation_similarity", "Cross-correlation"), ("activation_agreement", "1 - ILD")];

    private static readonly (string Gain, string Count, string Name)[] Gains =
    [
        ("similarity_improvement", "improved_synergies", "Improvement"), ("transfer_gain", "transferred_synergies", "Transfer"),
        ("transfer_gain_with_feedback", "transferred_synergies_with_feedback", "Transfer, both with feedback"),
    ];

    private static readonly string[] Stages = ["beginning", "consolidation", "end"], Classes = ["all synergies", "some", "none"];

    public StepScope Scope => StepScope.Study;

    public int Order => 500;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var cases = new List<Case>();
        foreach (var person in context.Input.Participants)
        {
            var own = await ScoresAsync(context, person, cancellation);
            cases.AddRange(
                own.Select(arms => new Case(person.Participant, arms, arms.Comparison.HasBaseline ? own[arms.Comparison.Baseline] : null)));
        }

        var people = cases.DistinctBy(one => one.Name).Count();
        if (people < 2)
        {
            return null;
        }

        cases = [.. cases.OrderBy(one => one.Baseline is not null)];
        var significance = new Significance((await StatisticsSection.LoadAsync(context, cancellation))?.Families ?? []);
        Figure Starred(string caption, int columns, Func<Case, string> category, Func<Case, string>? group = null) => Each(
            $"{caption} {Significance.Legend}",
            columns,
            (measure, name) => significance.Bars(name, measure, [.. Placed(cases, measure, category, group)]));
        List<Block> detail =
        [
            Starred("By cohort: mean and SD over participants and tasks.", 3, one => one.Cohort, one => one.Condition),
            Starred("By task: mean and SD over participants.", 1, one => one.Arms.Comparison.Task),
            .. people > MostListedPeople
                ? Array.Empty<Block>()
                : [Starred("By participant: mean and SD over tasks.", 1, one => one.Name, one => one.Condition)],
            Each(
                "VAF of the synthetic activations against each similarity, for each participant and task.",
                3,
                (measure, name) => Scatter(cases, measure, name)),
            MuscleTables.Summary("Interlimb difference (%): mean (SD) over participants and tasks", "Measure",
                [.. Placed(cases, "weight_difference", _ => "Weights"), .. Placed(cases, "activation_difference", _ => "Activations")],
                "0.0"),
            .. Learning(cases),
        ];
        var overall = Each(
            "Similarity of each person's two arms, over participants and tasks; the dashed line is the mean of shuffled synergies. "
            + "Boxes show quartiles, with whiskers to 1.5 interquartile ranges.",
            3,
            (measure, name) => Overview(cases, measure, name));
        var treated = cases.FindAll(one => one.Baseline is not null);
        return new Section("Synergies of the two arms",
        [
            overall with { IsHighlight = true },
            new Section("Similarity in detail", detail),
            .. treated.Count == 0 ? Array.Empty<Block>() : [new Section("Effect of feedback", [.. Feedback(treated)])],
        ]);
    }

    private static bool IsKnown(Placed placed) => double.IsFinite(placed.Value);

    private static Figure Each(string caption, int columns, Func<string, string, Chart> draw) =>
        new(caption, [.. Similarities.Select(similarity => draw(similarity.Measure, similarity.Name))]) { Columns = columns };

    /// <summary>Without the curves and the single muscles' values, so that a study's outputs are never all in memory.</summary>
    private static async Task<List<ComparedArms>> ScoresAsync(StepContext context, ParticipantInput person, CancellationToken cancellation)
    {
        if (await context.FindOutputAsync(person.Upstream, SynergyAnalysisSteps.Interlimb, cancellation) is not { } output)
        {
            return [];
        }

        static ComparedArm Bare(ComparedArm arm) => new() { Synergies = { arm.Synergies.Select(_ => new Synergy()) } };
        var scores = new StepOutput { Outcomes = { output.Outcomes.Where(one => one.Key is { Target: "mean" or "all", Recording: "" }) } };
        var comparisons = output.DetailsAs<InterlimbDetails>().Comparisons;
        foreach (var comparison in comparisons)
        {
            (comparison.Reference, comparison.Other) = (Bare(comparison.Reference), Bare(comparison.Other));
            comparison.Synthetic.Clear();
        }

        return [.. comparisons.Select(comparison => new ComparedArms(comparison, scores))];
    }

    private static IEnumerable<Placed> Placed(
        List<Case> cases, string measure, Func<Case, string> category, Func<Case, string>? group = null) =>
        cases.Select(one => new Placed(category(one), group?.Invoke(one) ?? Joined(one.Cohort, one.Condition), one.Arms.Value(measure))
        {
            Levels = one.Levels,
        }).Where(IsKnown);

    private static XyChart Scatter(List<Case> cases, string measure, string name)
    {
        var points = cases
            .Select(one => (X: one.Arms.Value(measure), Y: one.Arms.Value("synthetic_vaf", "all")))
            .Where(point => double.IsFinite(point.X + point.Y))
            .ToList();
        var trace = new Trace(
            "",
            points.ConvertAll(point => point.X),
            points.ConvertAll(point => point.Y),
            Palette.Green,
            TraceStyle.Points);
        var r = points.Count > 2 ? Correlation.Pearson(trace.X, trace.Y) : double.NaN;
        return new(name, "Synthetic VAF", WithLine(trace)) { Title = double.IsFinite(r) ? $"r = {r:0.00}, R² = {r * r:0.00}" : "" };
    }

    private static IEnumerable<Block> Learning(List<Case> cases)
    {
        var panels = Similarities
            .Select(similarity =>
                Bars("", similarity.Name, Stages.SelectMany(stage => Placed(cases, $"{similarity.Measure}_{stage}", _ => stage))))
            .Where(panel => panel.Categories.Count > 0).ToList();
        return panels.Count == 0
            ? []
            : [new Figure("Learning: similarity in the three thirds of a set, as mean and SD.", panels) { Columns = 2 }];
    }

    private static IEnumerable<Block> Feedback(List<Case> treated)
    {
        BarChart Shares(string title, params (string Measure, string Name)[] classes) =>
            Bars(title, "Share of the movement (%)", classes.SelectMany(one => Placed(treated, one.Measure, _ => one.Name)));
        yield return new Figure(
            "For how much of the movement feedback brings the arms' activations closer, and which arm it changes more: mean and SD.",
            Shares("Effect", ("feedback_raises_share", "closer"), ("feedback_lowers_share", "further apart")),
            Shares("Laterality", ("feedback_left_share", "left"), ("feedback_right_share", "right")))
        { Columns = 2 };

        static string ClassOf(Case one, string count) =>
            one.Arms.Value(count, "all") is var rose && rose == 0 ? Classes[2]
            : rose < one.Arms.Matched ? Classes[1]
            : Classes[0];
        var frequencies = Gains.SelectMany(
            _ => Classes,
            (gain, name) => new Placed(name, gain.Name, 100.0 * treated.Count(one => ClassOf(one, gain.Count) == name) / treated.Count));
        var sound = treated.FindAll(one => !one.Arms.Flags.Concat(one.Baseline!.Flags).Contains("rank_above_rule"));
        var gains = Gains.SelectMany(gain => sound.Select(one => new Placed(one.Cohort, gain.Name, one.Arms.Value(gain.Gain))))
            .Where(gain => gain.Value > 0);
        yield return new Figure(
            "In how many cases cross-correlation rose, and the gain where it did: mean and SD, without fits that were forced"
            + " to more synergies than they need.",
            Bars("", "Cases (%)", frequencies),
            Bars("", "Gain (%)", gains))
        { Columns = 2 };

        yield return Each(
            $"Each person (at most {MostListedPeople} of a kind) at baseline (0) and with feedback (1).",
            3,
            (measure, name) => Slopes(treated, measure, name));
    }

    private static XyChart Slopes(List<Case> treated, string measure, string name)
    {
        var lines =
            from kind in treated.GroupBy(one => one.Kind).Index()
            from person in kind.Item.GroupBy(one => one.Name).Take(MostListedPeople).Index()
            let own = person.Item
            let colour = Palette.OfGroup(kind.Item.Key) ?? Palette.Pale(Palette.Stroke, kind.Item.Key == OtherArm ? 0.55 : 0)
            let means = new[] { own.Average(one => one.Baseline!.Value(measure)), own.Average(one => one.Arms.Value(measure)) }
            select new Trace(person.Index == 0 ? kind.Item.Key : "", [0, 1], means, colour, TraceStyle.LineAndPoints);
        return new(new ChartAxis("Feedback", -0.2, 1.2), name, [.. lines]) { HeightPx = 300 };
    }

    /// <summary>The cohorts beside each other, with the chance level.</summary>
    private static BoxChart Overview(List<Case> cases, string measure, string name)
    {
        var chance = Placed(cases, $"{measure}_chance", _ => "").Select(one => one.Value).Mean();
        var boxes = Boxes("", name, cases.Select(one => new Placed(one.Cohort, one.Condition, one.Arms.Value(measure))).Where(IsKnown));
        return boxes with { HorizontalRules = double.IsFinite(chance) ? [new Rule(chance)] : [] };
    }

    /// <summary>One person in one task and condition.</summary>
    private sealed record Case(Participant Person, ComparedArms Arms, ComparedArms? Baseline)
    {
        public string Name => $"{Person.Site}/{Person.Id}";

        public string Cohort => Wording.Cohort(Person);

        public (string, string)[] Levels =>
        [
            ("participant", Person.Id), ("cohort", Cohort), ("task", Arms.Comparison.Task), ("target", "mean"),
            .. Arms.Comparison.Labels.Select(label => (label.Key, label.Value)),
        ];

        public string Condition => Arms.Comparison.Labels.InWords();

        public string Kind => Person.Affected == Side.Unspecified || Person.Dominant == Side.Unspecified
            ? Cohort
            : Person.Affected == Person.Dominant ? "dominant arm affected" : OtherArm;
    }
}
