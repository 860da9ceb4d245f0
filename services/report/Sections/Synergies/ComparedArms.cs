using Biomech.Contracts.Design;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Emg;
using static Biomech.Report.Sections.Emg.OutcomeCharts;
using static Biomech.Report.Sections.Sources.SourceCharts;
using static Biomech.Report.Sections.Synergies.SynergyCharts;

namespace Biomech.Report.Sections.Synergies;

/// <summary>One comparison of two arms with its outcomes, and the figures that show it.</summary>
internal sealed class ComparedArms(ArmComparison comparison, StepOutput output)
{
    public const string OverfittingDoubt =
        "an arm was forced to more synergies than it needs, so that slight changes in its EMG would change them and their scores";

    private readonly Dictionary<(string Measure, string Target, string Recording), double> _values = OutcomesOf(comparison, output)
        .Where(outcome => outcome.HasValue).DistinctBy(outcome => (outcome.Key.Measure, outcome.Key.Target, outcome.Key.Recording))
        .ToDictionary(outcome => (outcome.Key.Measure, outcome.Key.Target, outcome.Key.Recording), outcome => outcome.Value);

    /// <summary>What an arm borrows from the other, and the measure of how well it is then rebuilt.</summary>
    public static IReadOnlyList<(string Part, Measure Ratio)> Crossings { get; } =
        [("weights", InterlimbMeasures.CrossedWeightsVafRatio), ("activations", InterlimbMeasures.CrossedActivationsVafRatio)];

    public ArmComparison Comparison => comparison;

    public string Title => comparison.Labels.AfterTask(comparison.Task);

    public int Matched => Math.Min(comparison.Reference.Synergies.Count, comparison.Other.Synergies.Count);

    public IReadOnlyList<string> Flags { get; } =
    [
        .. OutcomesOf(comparison, output)
            .Where(outcome => outcome.Key.Measure == InterlimbMeasures.WeightSimilarity && outcome.Key is { Target: "mean", Recording: "" })
            .SelectMany(outcome => outcome.Flags),
    ];

    public bool IsOverfitted => Flags.Contains(SynergyFlags.RankAboveRule);

    private IEnumerable<string> Muscles => comparison.Other.Muscles.Select(muscle => muscle.Muscle);

    private (ComparedArm Arm, string Colour)[] Arms =>
        [(comparison.Reference, ColourOf(comparison.Reference)), (comparison.Other, ColourOf(comparison.Other))];

    /// <summary>NaN when there is none.</summary>
    public double Value(string measure, string target = "mean", string recording = "") =>
        _values.GetValueOrDefault((measure, target, recording), double.NaN);

    public Figure Structure()
    {
        var panels = Enumerable.Range(0, Arms.Max(side => side.Arm.Synergies.Count)).SelectMany(PanelsOf);
        var caption = $"The two arms' matched synergies in {Title}.";
        if (IsOverfitted)
        {
            caption += $" Here {OverfittingDoubt}.";
        }

        return new Figure(caption, [.. panels]) { Columns = 2, IsHighlight = true };
    }

    public Figure Maps() => new(
        "Activity maps: each arm's reconstructed envelopes, from their lowest to their highest value. Only the rows are measured; "
        + "the contours between them depend on the order of the muscles.",
        [.. Arms.Select(side => ActivityMap(side.Arm.Role, side.Arm.Muscles, side.Arm.Synergies))])
    { Columns = 2 };

    /// <summary>The other arm's envelopes end to end, with their crossed reconstructions, and the VAF of those in both arms.</summary>
    public Figure CrossReconstruction()
    {
        var own = comparison.Other;
        var lender = comparison.Reference;
        Trace EndToEnd(string name, string colour, Func<int, IEnumerable<double>> curve)
        {
            double[] values = [.. own.Muscles.SelectMany((_, muscle) => curve(muscle).Append(double.NaN))];
            return Trace.Sampled(name, 0, values.Length / (double)own.Muscles.Count, values, colour);
        }

        Trace[] traces =
        [
            EndToEnd("Measured", Palette.Ink, muscle => own.Muscles[muscle].Values),
            EndToEnd("Crossed weights", Palette.Sky, muscle => Reconstruction(lender.Synergies, own.Synergies, muscle)),
            EndToEnd("Crossed activations", Palette.Orange, muscle => Reconstruction(own.Synergies, lender.Synergies, muscle)),
        ];
        var envelopes = new XyChart("Time (one movement for each muscle)", "Envelope (a.u.)", traces)
        {
            Bands = [.. Muscles.Select((muscle, place) => new Band(place + 0.02, place + 0.98, muscle))],
        };
        var ratios =
            from arm in new[] { lender, own }
            from crossing in Crossings
            let subgroup = new Subgroup($"{arm.Role}, crossed {crossing.Part}", arm.Role, Condition.None)
            from muscle in Muscles.Append("all")
            select new Placed(muscle, subgroup, Value(crossing.Ratio, muscle, arm.Recording));
        return new Figure(
            $"The {own.Role} arm's envelopes rebuilt with the other arm's weights or activations, "
            + "and both arms' VAF as a share of their own fit's.",
            envelopes, Bars("", "VAF / own VAF", ratios));
    }

    public Figure Synthetic() => new(
        $"The activations with which the {comparison.Reference.Role} arm's weights come closest to the {comparison.Other.Role} arm "
        + $"(VAF {Number(Value(InterlimbMeasures.SyntheticVaf, "all"))}).",
        [.. Enumerable.Range(0, Matched).Select(synergy => Activations(
            $"Synergy {synergy + 1}",
            [
                .. Arms.Select(side => OverCycle(side.Arm.Role, side.Arm.Synergies[synergy].Activation, side.Colour)),
                OverCycle("synthetic", comparison.Synthetic[synergy].Activation, Palette.Ink, TraceStyle.Dashed),
            ]))])
    { Columns = 2 };

    /// <summary>For each synergy: where the arms' weights differ, the four activations, and their four differences.</summary>
    public Figure Against(ComparedArms baseline, StudyDesign design)
    {
        var synergies = Enumerable.Range(0, baseline.Matched > Matched ? 0 : baseline.Matched);
        return new Figure(
            $"Against {baseline.Comparison.Labels.InWords()}: "
            + "the arms' differences in weight, the four activations, and their differences.",
            [.. synergies.SelectMany(synergy => Changes(baseline.Comparison, comparison, synergy, design))])
        {
            Columns = 3,
        };
    }

    /// <summary>
    /// The four activations under each number: as each recording's fit gave them, and after each of the two matching steps.
    /// </summary>
    public Figure MatchingSteps(ComparedArms baseline)
    {
        static int Place(ComparedArm arm, int synergy) => arm.OwnNumbers.IndexOf(synergy + 1);
        (string Name, Func<ArmComparison, ComparedArm, int, int> PlaceOf)[] steps =
        [
            ("as extracted", (_, arm, synergy) => Place(arm, synergy)),
            ("arms matched", (pair, _, synergy) => Place(pair.Reference, synergy)),
            ("conditions matched", (_, _, synergy) => synergy),
        ];
        var panels =
            from synergy in Enumerable.Range(0, Math.Min(Matched, baseline.Matched))
            from step in steps
            let traces =
                from pair in new[] { baseline.Comparison, comparison }
                from arm in new[] { pair.Reference, pair.Other }
                let found = arm.Synergies.ElementAtOrDefault(step.PlaceOf(pair, arm, synergy))
                where found is not null
                let style = pair == comparison ? TraceStyle.Line : TraceStyle.Dashed
                select OverCycle(Joined(arm.Role, pair.Labels.InWords()), found.Activation, ColourOf(arm), style)
            select Activations($"Synergy {synergy + 1}, {step.Name}", [.. traces]) with { HeightPx = 200 };
        return new Figure("Activations before and after each step of matching. At the end, each panel should hold one shape.", [.. panels])
        {
            Columns = steps.Length,
        };
    }

    private Chart[] PanelsOf(int synergy)
    {
        var present = Arms.Where(side => synergy < side.Arm.Synergies.Count).ToList();
        string Score(Measure measure) => Number(Value(measure, $"synergy_{synergy + 1}"));
        var ofWeights = "no partner";
        var ofActivations = "";
        if (synergy < Matched)
        {
            ofWeights = $"scalar product {Score(InterlimbMeasures.WeightSimilarity)}";
            ofActivations = $"Cross-correlation {Score(InterlimbMeasures.ActivationSimilarity)}, "
                + $"1 - ILD {Score(InterlimbMeasures.ActivationAgreement)}";
        }

        var bars = present.ConvertAll(side => WeightBars(side.Arm.Role, side.Arm.Synergies[synergy], side.Colour));
        var traces = present.ConvertAll(side => OverCycle(side.Arm.Role, side.Arm.Synergies[synergy].Activation, side.Colour));
        return [Weights($"Synergy {synergy + 1}: {ofWeights}", Muscles, bars), Activations(ofActivations, traces)];
    }

    private static Chart[] Changes(ArmComparison before, ArmComparison after, int synergy, StudyDesign design)
    {
        IReadOnlyList<double> Curve(ComparedArm arm) => arm.Synergies[synergy].Activation;
        double[] Gap(ComparedArm first, ComparedArm second) =>
            [.. Curve(first).Zip(Numerics.Resampling.ToPoints([.. Curve(second)], Curve(first).Count), (a, b) => Math.Abs(a - b))];
        var weights =
            from pair in new[] { before, after }
            from row in pair.Other.Muscles.Zip(pair.Other.Synergies[synergy].Weights, pair.Reference.Synergies[synergy].Weights)
            let subgroup = Subgroup.InWords("", design.ConditionOf(pair.Labels))
            select new Placed(row.First.Muscle, subgroup, Math.Abs(row.Second - row.Third));
        Trace[] gaps =
        [
            OverCycle("arms at baseline", Gap(before.Reference, before.Other), Palette.Ink, TraceStyle.Dashed),
            OverCycle("arms now", Gap(after.Reference, after.Other), Palette.Ink),
            OverCycle($"change, {after.Reference.Role}", Gap(before.Reference, after.Reference), ColourOf(after.Reference)),
            OverCycle($"change, {after.Other.Role}", Gap(before.Other, after.Other), ColourOf(after.Other)),
        ];
        return
        [
            Bars($"Synergy {synergy + 1}", "Difference in weight (a.u.)", weights),
            Activations(
                "Dashed: baseline",
                OverCycle("", Curve(before.Reference), ColourOf(after.Reference), TraceStyle.Dashed),
                OverCycle("", Curve(before.Other), ColourOf(after.Other), TraceStyle.Dashed),
                OverCycle(after.Reference.Role, Curve(after.Reference), ColourOf(after.Reference)),
                OverCycle(after.Other.Role, Curve(after.Other), ColourOf(after.Other))),
            new XyChart(Cycle, new ChartAxis("Difference in activation (a.u.)", 0), gaps),
        ];
    }

    private static string ColourOf(ComparedArm arm) => Palette.OfGroup(arm.Role) ?? Palette.Ink;

    private static IEnumerable<Outcome> OutcomesOf(ArmComparison comparison, StepOutput output) => output.Outcomes.Where(outcome =>
        outcome.Key.Task == comparison.Task
        && (outcome.Key.Recording == ""
            ? outcome.Key.Labels.Equals(comparison.Labels)
            : !outcome.Key.Labels.Except(comparison.Labels).Any()));
}
