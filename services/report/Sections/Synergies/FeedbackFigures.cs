using Biomech.Contracts.V1;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Emg;
using Biomech.Report.Sections.Statistics;
using static Biomech.Report.Sections.Emg.OutcomeCharts;
using static Biomech.Report.Sections.Synergies.InterlimbCase;

namespace Biomech.Report.Sections.Synergies;

/// <summary>What a condition such as a mirror does to the two arms, over the cases that have a baseline.</summary>
internal sealed class FeedbackFigures(List<InterlimbCase> treated, Significance significance)
{
    private const string OtherArm = "other arm affected";

    private static readonly (string Gain, string Count, string Name)[] Gains =
    [
        ("similarity_improvement", "improved_synergies", "Improvement"),
        ("transfer_gain", "transferred_synergies", "Transfer"),
        ("transfer_gain_with_feedback", "transferred_synergies_with_feedback", "Transfer, both with feedback"),
    ];

    private static readonly string[] Classes = ["all synergies", "some", "none"];

    public Section ToSection()
    {
        var cohorts = treated.GroupBy(one => Joined(one.Cohort, one.Condition)).ToList();
        var detail = cohorts.ConvertAll<Block>(cohort => Shares($"{cohort.Key}, by task", [.. cohort], one => one.Task));
        if (treated.DistinctBy(one => one.Name).Count() <= MostListedPeople)
        {
            detail.AddRange(cohorts.Select(cohort => Shares($"{cohort.Key}, by participant", [.. cohort], one => one.Name)));
        }

        return new Section("Effect of feedback",
        [
            Shares("by cohort", treated, one => Joined(one.Cohort, one.Condition)),
            new Section("By task and by participant", detail) { Folded = true },
            new Figure(
                "In how many cases cross-correlation rose, and the gain where it did: mean and SD, without fits that were forced"
                + " to more synergies than they need.",
                [.. cohorts.SelectMany(cohort => new[] { Frequencies(cohort.Key, [.. cohort]), GainSizes(cohort.Key, cohort) })])
            {
                Columns = 2,
            },
            EachSimilarity($"Each person (at most {MostListedPeople} of a kind) at baseline (0) and with feedback (1).", 3, Slopes),
        ]);
    }

    private static BarChart Frequencies(string title, List<InterlimbCase> cases)
    {
        static string ClassOf(InterlimbCase one, string count) => one.Arms.Value(count, "all") switch
        {
            0 => Classes[2],
            var rose when rose < one.Arms.Matched => Classes[1],
            _ => Classes[0],
        };
        var frequencies =
            from gain in Gains
            from name in Classes
            select new Placed(name, gain.Name, 100.0 * cases.Count(one => ClassOf(one, gain.Count) == name) / cases.Count);
        return Bars(title, "Cases (%)", frequencies);
    }

    private static BarChart GainSizes(string title, IEnumerable<InterlimbCase> cases)
    {
        var sound = cases.Where(one => !one.Arms.IsOverfitted && one.Baseline is { IsOverfitted: false });
        var gains = Gains.SelectMany(gain => Place(sound, gain.Gain, _ => "", _ => gain.Name));
        return Bars(title, "Gain (%)", gains.Where(gain => gain.Value > 0));
    }

    private static string KindOf(InterlimbCase one) => one.Person switch
    {
        { Affected: Side.Unspecified } or { Dominant: Side.Unspecified } => one.Cohort,
        var person => person.Affected == person.Dominant ? "dominant arm affected" : OtherArm,
    };

    private Figure Shares(string which, List<InterlimbCase> cases, Func<InterlimbCase, string> category)
    {
        BarChart Opposites(string title, params (string Measure, string Name)[] classes) => significance.Bars(
            "Share of the movement (%)",
            string.Join(", ", classes.Select(one => one.Measure)),
            [.. classes.SelectMany(one => Place(cases, one.Measure, category, _ => one.Name))]) with
        { Title = title };

        return new Figure(
            $"For how much of the movement feedback brings the arms' activations closer, and which arm it changes more ({which}): "
            + $"mean and SD. {Significance.Legend}",
            Opposites("Effect", ("feedback_raises_share", "closer"), ("feedback_lowers_share", "further apart")),
            Opposites("Laterality", ("feedback_left_share", "left"), ("feedback_right_share", "right")))
        {
            Columns = 2,
        };
    }

    private XyChart Slopes(string measure, string name)
    {
        var lines =
            from kind in treated.GroupBy(KindOf)
            from person in kind.GroupBy(one => one.Name).Take(MostListedPeople).Index()
            let colour = Palette.OfGroup(kind.Key) ?? Palette.Pale(Palette.Stroke, kind.Key == OtherArm ? 0.55 : 0)
            let before = person.Item.Average(one => one.Baseline?.Value(measure) ?? double.NaN)
            let after = person.Item.Average(one => one.Arms.Value(measure))
            select new Trace(person.Index == 0 ? kind.Key : "", [0, 1], [before, after], colour, TraceStyle.LineAndPoints);
        return new(new ChartAxis("Feedback", -0.2, 1.2), name, [.. lines]) { HeightPx = 300 };
    }
}
