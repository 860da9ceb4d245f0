using Biomech.Contracts.V1;

namespace Biomech.SynergyAnalysis.Comparison;

/// <summary>How alike one arm is in two conditions, such as with two devices.</summary>
internal sealed record SameArmScores(ScoreAndChance Weights, ScoreAndChance Activations, bool AreInterchangeable)
{
    // Our own limit, the same as for the agreement of a factorisation's starts.
    private const double MinInterchangeableSimilarity = 0.9;

    /// <param name="pair">With the baseline as its reference.</param>
    public static SameArmScores Of(ArmPair pair, SynergyAnalysisSettings settings)
    {
        var scores = new InterlimbScores(settings);
        var shuffles = pair.Shuffles(settings, settings.MatchConditionsBy);
        var weights = ScoreAndChance.Of(pair, shuffles, arms => InterlimbScores.WeightSimilarity(arms).Average());
        var activations = ScoreAndChance.Of(pair, shuffles, arms => scores.ActivationSimilarity(arms).Average());
        var haveEqualRanks = pair.Reference.ByRule.Rank == pair.Other.ByRule.Rank;
        var areAlike = Math.Min(weights.Value, activations.Value) >= MinInterchangeableSimilarity;
        return new(weights, activations, haveEqualRanks && areAlike);
    }
}
