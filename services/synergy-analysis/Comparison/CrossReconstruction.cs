namespace Biomech.SynergyAnalysis.Comparison;

/// <param name="RatioToOwnFit">Its VAF over that of the arm's own synergies.</param>
internal sealed record MuscleReconstruction(string Muscle, double Vaf, double RatioToOwnFit);

/// <summary>
/// How well a pair's reference arm is reconstructed with weights or activations that its other arm lends, as variance accounted
/// for (VAF). Nothing is refitted (Urra).
/// </summary>
/// <param name="VafOfOwnModel">Against what the arm's own synergies produce, and not against its envelopes.</param>
internal sealed record CrossReconstruction(
    ScoreAndChance Vaf, double RatioToOwnFit, double VafOfOwnModel, IReadOnlyList<MuscleReconstruction> Muscles)
{
    public static CrossReconstruction WithOtherWeights(ArmPair pair, List<ArmPair> shuffles) =>
        Of(pair, shuffles, arms => arms.Crossed(weights: arms.Other, activations: arms.Reference));

    public static CrossReconstruction WithOtherActivations(ArmPair pair, List<ArmPair> shuffles) =>
        Of(pair, shuffles, arms => arms.Crossed(weights: arms.Reference, activations: arms.Other));

    private static CrossReconstruction Of(ArmPair pair, List<ArmPair> shuffles, Func<ArmPair, double[][]> reconstruct)
    {
        var envelopes = pair.Reference.Envelopes;
        var ownModel = pair.Reference.Selected.Reconstruct();
        var crossedModel = reconstruct(pair);
        MuscleReconstruction OfMuscle(string muscle, int row)
        {
            var muscleVaf = Matrices.Vaf([envelopes[row]], [crossedModel[row]]);
            return new(muscle, muscleVaf, muscleVaf / Matrices.Vaf([envelopes[row]], [ownModel[row]]));
        }

        var vaf = ScoreAndChance.Of(pair, shuffles, arms => Matrices.Vaf(envelopes, reconstruct(arms)));
        return new(
            vaf,
            RatioToOwnFit: vaf.Value / Matrices.Vaf(envelopes, ownModel),
            VafOfOwnModel: Matrices.Vaf(ownModel, crossedModel),
            [.. pair.Reference.Muscles.Select(OfMuscle)]);
    }
}
