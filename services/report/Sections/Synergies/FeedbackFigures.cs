using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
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

    private static readonly (Measure Gain, Measure Count)[] Gains =
    [
        (SynergyContrastMeasures.SimilarityImprovement, SynergyContrastMeasures.ImprovedSynergies),
        (SynergyContrastMeasures.TransferGain, SynergyContrastMeasures.TransferredSynergies),
        (SynergyContrastMeasures.TransferGainWithFeedback, SynergyContrastMeasures.TransferredSynergiesWithFeedback),
    ];

    private static readonly string[] Classes = ["all synergies", "some", "none"];

    public Section ToSection()
    {
        var cohorts = treated.GroupBy(entry => entry.ByCohortAndCondition.Name).ToList();
        var detail = cohorts.ConvertAll<Block>(cohort => Shares($"{cohort.Key}, by task", [.. cohort], entry => entry.Task));
        if (treated.DistinctBy(entry => entry.Name).Count() <= MostListedPeople)
        {
            detail.AddRange(cohorts.Select(cohort => Shares($"{cohort.Key}, by participant", [.. cohort], entry => entry.Name)));
        }

        return new Section("Effect of feedback",
        [
            Shares("by cohort", treated, entry => entry.ByCohortAndCondition.Name),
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
        static string ClassOf(InterlimbCase entry, string count) => entry.Arms.Value(count, "all") switch
        {
            0 => Classes[2],
            var rose when rose < entry.Arms.Matched => Classes[1],
            _ => Classes[0],
        };
        var frequencies =
            from gain in Gains
            from name in Classes
            let count = cases.Count(entry => ClassOf(entry, gain.Count) == name)
            select new Placed(name, gain.Gain.Title, 100.0 * count / cases.Count);
        return Bars(title, "Cases (%)", frequencies);
    }

    private static BarChart GainSizes(string title, IEnumerable<InterlimbCase> cases)
    {
        var sound = cases.Where(entry => !entry.Arms.IsOverfitted && entry.Baseline is { IsOverfitted: false });
        var gains = Gains.SelectMany(gain => Place(sound, gain.Gain, _ => "", _ => gain.Gain.Title));
        return Bars(title, "Gain (%)", gains.Where(gain => gain.Value > 0));
    }

    private static string KindOf(InterlimbCase entry) => entry.Person switch
    {
        { Affected: Side.Unspecified } or { Dominant: Side.Unspecified } => entry.Cohort,
        var person => person.Affected == person.Dominant ? "dominant arm affected" : OtherArm,
    };

    private Figure Shares(string which, List<InterlimbCase> cases, Func<InterlimbCase, string> category)
    {
        BarChart Opposites(string title, params (string Measure, Subgroup Subgroup)[] shares)
        {
            var measures = string.Join(", ", shares.Select(share => share.Measure));
            var values = shares.SelectMany(share => Place(cases, share.Measure, category, _ => share.Subgroup));
            return significance.Bars("Share of the movement (%)", measures, [.. values]) with { Title = title };
        }

        return new Figure(
            $"For how much of the movement feedback brings the arms' activations closer, and which arm it changes more ({which}): "
            + $"mean and SD. {Significance.Legend}",
            Opposites(
                "Effect",
                (SynergyContrastMeasures.FeedbackRaisesShare, "closer"),
                (SynergyContrastMeasures.FeedbackLowersShare, "further apart")),
            Opposites(
                "Laterality",
                (SynergyContrastMeasures.FeedbackLeftShare, Subgroup.OfGroup("left")),
                (SynergyContrastMeasures.FeedbackRightShare, Subgroup.OfGroup("right"))))
        {
            Columns = 2,
        };
    }

    private XyChart Slopes(Measure measure)
    {
        var lines =
            from kind in treated.GroupBy(KindOf)
            from person in kind.GroupBy(entry => entry.Name).Take(MostListedPeople).Index()
            let colour = Palette.OfGroup(kind.Key) ?? Palette.Pale(Palette.Stroke, kind.Key == OtherArm ? Subgroup.PalestShare : 0)
            let before = person.Item.Average(entry => entry.Baseline?.Value(measure) ?? double.NaN)
            let after = person.Item.Average(entry => entry.Arms.Value(measure))
            select new Trace(person.Index == 0 ? kind.Key : "", [0, 1], [before, after], colour, TraceStyle.LineAndPoints);
        return new(new ChartAxis("Feedback", -0.2, 1.2), measure.Title, [.. lines]) { HeightPx = 300 };
    }
}
