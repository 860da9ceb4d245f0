using Biomech.Contracts.V1;

namespace Biomech.SynergyAnalysis.Comparison;

/// <summary>The arms' mean similarity in each third of the set. Empty when it was not cut into stages.</summary>
internal sealed record StageSimilarities(double[] Weights, double[] Activations);

/// <summary>Urra's scores of a pair of arms. An array has a value for each matched synergy.</summary>
internal sealed class InterlimbScores(SynergyAnalysisSettings settings)
{
    private readonly Similarity _similarity = new(settings.MaxLagPercent);

    public static double[] WeightSimilarity(ArmPair pair) => pair.OfWeights(Matching.ScalarProduct);

    public static double[] ActivationAgreement(ArmPair pair) => pair.OfActivations(Similarity.Agreement);

    public static double[] ActivationCorrelation(ArmPair pair) => pair.OfActivations(Similarity.Correlation);

    public static double[] WeightDifferencePercent(ArmPair pair) => pair.OfWeights(Similarity.DifferencePercent);

    public static double[] ActivationDifferencePercent(ArmPair pair) => pair.OfActivations(Similarity.DifferencePercent);

    /// <summary>Of one muscle, averaged over the synergies.</summary>
    public static double MuscleWeightDifferencePercent(ArmPair pair, int muscle) =>
        pair.OfWeights((reference, other) => 100 * Math.Abs(reference[muscle] - other[muscle])).Average();

    public static double SyntheticVaf(ArmPair pair) => Matrices.Vaf(pair.Other.Selected.Reconstruct(), pair.Synthetic().Reconstruct());

    /// <summary>Of the synthetic activations with those of each arm.</summary>
    public static (double[] WithOther, double[] WithReference) SyntheticAgreement(ArmPair pair)
    {
        var synthetic = pair.Synthetic().Activations[..pair.Matched];
        double[] With(Arm arm) => [.. synthetic.Zip(arm.Selected.Activations, Similarity.Agreement)];
        return (With(pair.Other), With(pair.Reference));
    }

    public static double MergingSimilarity(ArmPair pair) => Merging(pair).Average(combination => combination.Similarity);

    public double[] ActivationSimilarity(ArmPair pair) => pair.OfActivations(_similarity.PeakCorrelation);

    public double[] ActivationLagPercent(ArmPair pair) =>
        pair.OfActivations((reference, other) => _similarity.CrossCorrelation(reference, other).LagPercent);

    public int MergedCount(ArmPair pair) => CountClear(Merging(pair));

    public int FractionatedCount(ArmPair pair) =>
        CountClear(Combination.Fractionation(pair.Reference.ByRule.Weights, pair.Other.ByRule.Weights));

    /// <summary>Each stage's synergies are matched afresh.</summary>
    public StageSimilarities ByStage(ArmPair pair)
    {
        ArmPair PairOf(Synergies reference, Synergies other)
        {
            var stage = new ArmPair(pair.Reference with { Selected = reference }, pair.Other with { Selected = other }, pair.OwnFlags);
            return stage.Ordered(_similarity.Match(reference, other, settings.MatchBy));
        }

        var stages = pair.Reference.Stages.Zip(pair.Other.Stages, PairOf).ToArray();
        return new(
            Array.ConvertAll(stages, stage => WeightSimilarity(stage).Average()),
            Array.ConvertAll(stages, stage => ActivationSimilarity(stage).Average()));
    }

    private static Combination[] Merging(ArmPair pair) => Combination.Merging(pair.Reference.ByRule.Weights, pair.Other.ByRule.Weights);

    private int CountClear(Combination[] combinations) =>
        combinations.Count(combination => combination.Parts(settings.MergingCoefficient).Length > 0);
}
