using Biomech.Contracts.V1;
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
    private readonly ILookup<(string Measure, string Target, string Recording), Outcome> _outcomes = output.Outcomes
        .Where(outcome => outcome.Key.Task == comparison.Task)
        .Where(outcome =>
            outcome.Key.Recording == "" ? outcome.Key.Labels.Equals(comparison.Labels) : !outcome.Key.Labels.Except(comparison.Labels).Any()
        )
        .ToLookup(outcome => (outcome.Key.Measure, outcome.Key.Target, outcome.Key.Recording));

    public ArmComparison Comparison => comparison;

    public string Title => comparison.Labels.AfterTask(comparison.Task);

    public int Matched => Math.Min(comparison.Reference.Synergies.Count, comparison.Other.Synergies.Count);

    public IEnumerable<string> Flags => _outcomes[("weight_similarity", "mean", "")].SelectMany(outcome => outcome.Flags);

    private IEnumerable<string> Muscles => comparison.Other.Muscles.Select(muscle => muscle.Muscle);

    private (ComparedArm Arm, string Colour)[] Arms => [(comparison.Reference, Palette.Unaffected), (comparison.Other, Palette.Affected)];

    /// <summary>NaN when there is none.</summary>
    public double Value(string measure, string target = "mean", string recording = "") =>
        _outcomes[(measure, target, recording)].FirstOrDefault() is { HasValue: true } outcome ? outcome.Value : double.NaN;

    public Figure Structure()
    {
        var panels = Enumerable.Range(0, Arms.Max(one => one.Arm.Synergies.Count)).SelectMany(synergy =>
        {
            var present = Arms.Where(one => synergy < one.Arm.Synergies.Count).ToList();
            string Score(string measure) => Number(Value(measure, $"synergy_{synergy + 1}"));
            return new Chart[]
            {
                Weights(
                    $"Synergy {synergy + 1}: {(synergy < Matched ? $"scalar product {Score("weight_similarity")}" : "no partner")}",
                    Muscles,
                    [.. present.Select(one => WeightBars(one.Arm.Role, one.Arm.Synergies[synergy], one.Colour))]),
                Activations(
                    synergy < Matched ? $"Cross-correlation {Score("activation_similarity")}, 1 - ILD {Score("activation_agreement")}" : "",
                    [.. present.Select(one => OverCycle(one.Arm.Role, one.Arm.Synergies[synergy].Activation, one.Colour))]),
            };
        });
        return new Figure($"The two arms' matched synergies in {Title}.", [.. panels]) { Columns = 2, IsHighlight = true };
    }

    public Figure Maps() => new(
        "Activity maps: each arm's reconstructed envelopes, from their lowest to their highest value.",
        [.. Arms.Select(one => ActivityMap(one.Arm.Role, one.Arm.Muscles, one.Arm.Synergies))])
    { Columns = 2 };

    /// <summary>The other arm's envelopes end to end, with their crossed reconstructions, and the VAF of those in both arms.</summary>
    public Figure CrossReconstruction()
    {
        var (own, lender) = (comparison.Other, comparison.Reference);
        Trace EndToEnd(string name, Func<int, IEnumerable<double>> curve, string colour, TraceStyle style)
        {
            double[] values = [.. own.Muscles.SelectMany((_, muscle) => curve(muscle).Append(double.NaN))];
            return Trace.Sampled(name, 0, values.Length / (double)own.Muscles.Count, values, colour) with { Style = style };
        }

        Trace[] traces =
        [
            EndToEnd("Measured", muscle => own.Muscles[muscle].Values, Palette.Ink, TraceStyle.Line),
            EndToEnd("Crossed weights", muscle => Reconstruction(lender.Synergies, own.Synergies, muscle), Palette.Green, TraceStyle.Line),
            EndToEnd(
                "Crossed activations",
                muscle => Reconstruction(own.Synergies, lender.Synergies, muscle),
                Palette.Orange,
                TraceStyle.Line),
        ];
        var envelopes = new XyChart("One movement for each muscle", "Envelope", traces)
        {
            Bands = [.. Muscles.Select((muscle, place) => new Band(place + 0.02, place + 0.98, muscle))],
        };
        var ratios =
            from arm in new[] { lender, own }
            from part in (string[])["weights", "activations"]
            from muscle in Muscles.Append("all")
            select new Placed(muscle, $"{arm.Role}, crossed {part}", Value($"crossed_{part}_vaf_ratio", muscle, arm.Recording));
        return new Figure(
            $"The {own.Role} arm's envelopes rebuilt with the other arm's weights or activations, "
            + "and both arms' VAF as a share of their own fit's.",
            envelopes, Bars("", "VAF / own VAF", ratios));
    }

    public Figure Synthetic() => new(
        $"The activations with which the {comparison.Reference.Role} arm's weights come closest to the {comparison.Other.Role} arm "
        + $"(VAF {Number(Value("synthetic_vaf", "all"))}).",
        [.. Enumerable.Range(0, Matched).Select(synergy => Activations(
            $"Synergy {synergy + 1}",
            [
                .. Arms.Select(one => OverCycle(one.Arm.Role, one.Arm.Synergies[synergy].Activation, one.Colour)),
                OverCycle("synthetic", comparison.Synthetic[synergy].Activation, Palette.Ink, TraceStyle.Dashed),
            ]))])
    { Columns = 2 };

    /// <summary>For each synergy: where the arms' weights differ, the four activations, and their four differences.</summary>
    public Figure Against(ComparedArms baseline)
    {
        var (before, after) = (baseline.Comparison, comparison);
        var panels = Enumerable
            .Range(0, baseline.Matched > Matched ? 0 : baseline.Matched)
            .SelectMany(synergy =>
            {
                IReadOnlyList<double> H(ComparedArm arm) => arm.Synergies[synergy].Activation;
                double[] Gap(ComparedArm one, ComparedArm other) =>
                    [.. H(one).Zip(Numerics.Resampling.ToPoints([.. H(other)], H(one).Count), (a, b) => Math.Abs(a - b))];
                var weights = new[] { before, after }.SelectMany(pair =>
                    pair.Other.Muscles.Select(
                        (muscle, row) =>
                            new Placed(
                                muscle.Muscle,
                                pair.Labels.InWords(),
                                Math.Abs(pair.Other.Synergies[synergy].Weights[row] - pair.Reference.Synergies[synergy].Weights[row]))));
                return new Chart[]
                {
                    Bars($"Synergy {synergy + 1}", "Difference in weight", weights),
                    Activations(
                        "Dashed: baseline",
                        OverCycle("", H(before.Reference), Palette.Unaffected, TraceStyle.Dashed),
                        OverCycle("", H(before.Other), Palette.Affected, TraceStyle.Dashed),
                        OverCycle(after.Reference.Role, H(after.Reference), Palette.Unaffected),
                        OverCycle(after.Other.Role, H(after.Other), Palette.Affected)),
                    new XyChart(
                        Cycle,
                        new ChartAxis("Difference", 0),
                        [
                            OverCycle("arms at baseline", Gap(before.Reference, before.Other), Palette.Ink, TraceStyle.Dashed),
                            OverCycle("arms now", Gap(after.Reference, after.Other), Palette.Ink),
                            OverCycle($"change, {after.Reference.Role}", Gap(before.Reference, after.Reference), Palette.Unaffected),
                            OverCycle($"change, {after.Other.Role}", Gap(before.Other, after.Other), Palette.Affected),
                        ]),
                };
            });
        return new Figure(
            $"Against {before.Labels.InWords()}: the arms' differences in weight, the four activations, and their differences.",
            [.. panels])
        {
            Columns = 3,
        };
    }
}
