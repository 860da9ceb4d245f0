using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.SynergyAnalysis.Comparison;

/// <summary>What a condition, such as a mirror, changes between two arms (Urra).</summary>
internal static class ConditionScores
{
    private const double Ratio = 1.1, InterchangeableSimilarity = 0.9;

    /// <summary>The percentages of the movement in which each curve exceeds 1.1 times the other, in runs over a tenth long.</summary>
    public static (double First, double Second) Shares(double[] first, double[] second)
    {
        // Differences of the size of rounding errors are no differences.
        double Share(double[] larger, double[] smaller)
        {
            var runs = new IndexRun(0, first.Length).Where(point => larger[point] > (Ratio * smaller[point]) + 1e-9);
            return 100.0 * runs.Where(run => 10 * run.Length > first.Length).Sum(run => run.Length) / first.Length;
        }

        return (Share(first, second), Share(second, first));
    }

    /// <summary>
    /// Both pairs on their common muscles and points, with the synergies that they share first and in the baseline's order.
    /// Null when they have fewer than two muscles in common.
    /// </summary>
    public static (ArmPair Baseline, ArmPair Treated, Matching Matching)? Align(
        ArmPair baseline, ArmPair treated, SynergyAnalysisSettings settings)
    {
        string[] common = [.. baseline.Other.Muscles.Intersect(treated.Other.Muscles)];
        if (common.Length < 2)
        {
            return null;
        }

        var points = Math.Min(baseline.Other.Points, treated.Other.Points);
        ArmPair Cut(ArmPair pair) => pair with { Reference = pair.Reference.On(common, points), Other = pair.Other.On(common, points) };
        static Synergies BothArms(ArmPair pair) => new(
            Matrices.Mean([pair.Reference.Selected.Weights[..pair.Matched], pair.Other.Selected.Weights[..pair.Matched]]),
            Matrices.Mean([pair.Reference.Selected.Activations[..pair.Matched], pair.Other.Selected.Activations[..pair.Matched]]));
        (baseline, treated) = (Cut(baseline), Cut(treated));
        var matching = new Similarity(settings.MaxLagPercent).Match(BothArms(baseline), BothArms(treated), settings.MatchConditionsBy);
        if (baseline.Matched == treated.Matched && matching.NearlyTies)
        {
            treated = treated with { OwnFlags = [.. treated.OwnFlags, "ambiguous_match"] };
        }

        return (
            baseline.Leading(matching.Pairs.Select(pair => pair.First)),
            treated.Leading(matching.Pairs.Select(pair => pair.Second)),
            matching);
    }

    /// <summary>Takes pairs that have been aligned.</summary>
    public static void AddTo(StepOutput output, ArmPair baseline, ArmPair treated, SynergyAnalysisSettings settings)
    {
        var similarity = new Similarity(settings.MaxLagPercent);
        var sheet = Scoresheet.For(treated, output, baseline.Flags.Concat(baseline.Matched == treated.Matched ? [] : ["unequal_ranks"]));
        var shared = Math.Min(baseline.Matched, treated.Matched);
        T[] Each<T>(Arm one, Arm other, Func<double[], double[], T> score) =>
            [.. one.Selected.Activations.Zip(other.Selected.Activations, score).Take(shared)];
        double[][] Gaps(Arm one, Arm other) => Each(one, other, (first, second) => first.Zip(second, (a, b) => Math.Abs(a - b)).ToArray());

        var byArms = Gaps(baseline.Reference, baseline.Other).Zip(Gaps(treated.Reference, treated.Other), Shares).ToList();
        sheet.AddEach("feedback_raises_share", byArms.ConvertAll(shares => shares.First), "%");
        sheet.AddEach("feedback_lowers_share", byArms.ConvertAll(shares => shares.Second), "%");
        var (ofReference, ofOther) = (Gaps(baseline.Reference, treated.Reference), Gaps(baseline.Other, treated.Other));
        var (ofLeft, ofRight) = treated.Reference.Recording.Side == Side.Left ? (ofReference, ofOther) : (ofOther, ofReference);
        var bySides = ofLeft.Zip(ofRight, Shares).ToList();
        sheet.AddEach("feedback_left_share", bySides.ConvertAll(shares => shares.First), "%");
        sheet.AddEach("feedback_right_share", bySides.ConvertAll(shares => shares.Second), "%");

        void AddGain(string measure, Arm reference, Func<double[], double[], double> score, string? count = null)
        {
            double[] gains =
            [
                .. Each(reference, treated.Other, score)
                    .Zip(Each(baseline.Reference, baseline.Other, score), (after, before) => (100 * after / before) - 100),
            ];
            sheet.AddEach(measure, gains, "%");
            if (count is not null)
            {
                sheet.Add(count, "all", gains.Count(gain => gain > 1e-9));
            }
        }

        AddGain("similarity_improvement", treated.Reference, similarity.PeakCorrelation, "improved_synergies");
        AddGain("transfer_gain", baseline.Reference, similarity.RawCrossCorrelation, "transferred_synergies");
        AddGain("transfer_gain_with_feedback", treated.Reference, similarity.RawCrossCorrelation, "transferred_synergies_with_feedback");
        AddGain("transfer_gain_shape", baseline.Reference, similarity.PeakCorrelation);

        double Reduction(Func<ArmPair, double[]> difference) =>
            100 * (difference(baseline)[..shared].Average() - difference(treated)[..shared].Average());
        sheet.Add("weight_difference_reduction", "mean", Reduction(pair => pair.OfWeights(Similarity.Difference)), "%");
        sheet.Add("activation_difference_reduction", "mean", Reduction(pair => pair.OfActivations(Similarity.Difference)), "%");
        foreach (var (before, after) in InterlimbScores.Stages(baseline, settings).Zip(InterlimbScores.Stages(treated, settings)))
        {
            foreach (var (index, stage) in InterlimbScores.StageNames.Index())
            {
                sheet.Add($"{after.Measure}_{stage}_change", "mean", after.ByStage[index] - before.ByStage[index]);
            }
        }
    }

    /// <summary>How alike one arm is in two conditions, such as with two devices.</summary>
    /// <param name="pair">The baseline as its reference.</param>
    public static void AddSameArm(StepOutput output, ArmPair pair, SynergyAnalysisSettings settings)
    {
        var (similarity, sheet) = (new Similarity(settings.MaxLagPercent), Scoresheet.For(pair, output).Of(pair.Other));
        double Weights(ArmPair either) => either.OfWeights(Matching.ScalarProduct).Average();
        double Activations(ArmPair either) => either.OfActivations(similarity.PeakCorrelation).Average();
        var shuffles = pair.Shuffles(settings, settings.MatchConditionsBy);
        sheet.Add("condition_weight_similarity", "mean", Weights(pair));
        sheet.AddChance("condition_weight_similarity", "mean", shuffles.ConvertAll(Weights));
        sheet.Add("condition_activation_similarity", "mean", Activations(pair));
        sheet.AddChance("condition_activation_similarity", "mean", shuffles.ConvertAll(Activations));
        var agree =
            pair.Reference.ByRule.Rank == pair.Other.ByRule.Rank && Math.Min(Weights(pair), Activations(pair)) >= InterchangeableSimilarity;
        sheet.Add("conditions_interchangeable", "all", agree ? 1 : 0);
    }
}
