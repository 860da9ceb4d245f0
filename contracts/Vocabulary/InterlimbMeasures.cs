namespace Biomech.Contracts.Vocabulary;

/// <summary>How alike the synergies of a person's two arms are.</summary>
public static class InterlimbMeasures
{
    public static readonly Measure WeightSimilarity = new("weight_similarity", MeasureUnits.None, "Weight similarity")
    {
        Meaning = "How alike the two arms' matched synergies are in the muscles that they use: the scalar product of "
            + "their weights, from 0 to 1.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure WeightSimilarityChance = WeightSimilarity.Chance();
    public static readonly Measure WeightSimilarityChance95 = WeightSimilarity.Chance95();
    public static readonly Measure WeightSimilarityBeginning = WeightSimilarity.At(SetStage.Beginning);
    public static readonly Measure WeightSimilarityConsolidation = WeightSimilarity.At(SetStage.Consolidation);
    public static readonly Measure WeightSimilarityEnd = WeightSimilarity.At(SetStage.End);
    public static readonly Measure WeightSimilarityLearning = WeightSimilarity.Learning();
    public static readonly Measure WeightSimilarityBeginningChange = WeightSimilarityBeginning.Change();
    public static readonly Measure WeightSimilarityConsolidationChange = WeightSimilarityConsolidation.Change();
    public static readonly Measure WeightSimilarityEndChange = WeightSimilarityEnd.Change();

    public static readonly Measure ActivationSimilarity = new(
        "activation_similarity", MeasureUnits.None, "Activation similarity")
    {
        Meaning = "How alike in shape the two arms' matched synergies are over time: their peak cross-correlation, from "
            + "0 to 1. It ignores a shift in time.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure ActivationSimilarityChance = ActivationSimilarity.Chance();
    public static readonly Measure ActivationSimilarityChance95 = ActivationSimilarity.Chance95();
    public static readonly Measure ActivationSimilarityBeginning = ActivationSimilarity.At(SetStage.Beginning);
    public static readonly Measure ActivationSimilarityConsolidation = ActivationSimilarity.At(SetStage.Consolidation);
    public static readonly Measure ActivationSimilarityEnd = ActivationSimilarity.At(SetStage.End);
    public static readonly Measure ActivationSimilarityLearning = ActivationSimilarity.Learning();
    public static readonly Measure ActivationSimilarityBeginningChange = ActivationSimilarityBeginning.Change();
    public static readonly Measure ActivationSimilarityConsolidationChange =
        ActivationSimilarityConsolidation.Change();
    public static readonly Measure ActivationSimilarityEndChange = ActivationSimilarityEnd.Change();

    public static readonly Measure ActivationAgreement = new(
        "activation_agreement", MeasureUnits.None, "Activation agreement")
    {
        Meaning = "One minus the mean absolute difference between the two arms' activations. It is 1 when they are "
            + "equal.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure ActivationAgreementChance = ActivationAgreement.Chance();
    public static readonly Measure ActivationAgreementChance95 = ActivationAgreement.Chance95();

    public static readonly Measure ActivationCorrelation = new(
        "activation_correlation", MeasureUnits.None, "Activation correlation")
    {
        Meaning = "Pearson's r between the two arms' activations, with no shift in time allowed.",
        Source = Sources.Biomech,
        Better = Better.Higher,
    };

    public static readonly Measure ActivationCorrelationChance = ActivationCorrelation.Chance();
    public static readonly Measure ActivationCorrelationChance95 = ActivationCorrelation.Chance95();

    public static readonly Measure ActivationLag = new("activation_lag", MeasureUnits.Percent, "Activation lag")
    {
        Meaning = "How much later the other arm's activation comes than the reference arm's, in percent of the "
            + "movement. The reference is the unaffected arm, else the dominant one, else the right.",
        Source = Sources.Biomech,
        Better = Better.NearerZero,
    };

    public static readonly Measure WeightDifference = new("weight_difference", MeasureUnits.Percent, "Weight difference")
    {
        Meaning = "Interlimb difference (ILD) of the weights: 100 times their mean absolute difference between the "
            + "arms.",
        Source = Sources.Urra,
        Better = Better.Lower,
    };

    public static readonly Measure ActivationDifference = new(
        "activation_difference", MeasureUnits.Percent, "Activation difference")
    {
        Meaning = "Interlimb difference (ILD) of the activations: 100 times their mean absolute difference between the "
            + "arms.",
        Source = Sources.Urra,
        Better = Better.Lower,
    };

    public static readonly Measure DifferenceGap = new("difference_gap", MeasureUnits.Percent, "Difference gap")
    {
        Meaning = "The weight difference minus the activation difference. It is positive when the arms differ more in "
            + "their muscles than in their timing.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure MuscleWeightDifference = new(
        "muscle_weight_difference", MeasureUnits.Percent, "Muscle weight difference")
    {
        Meaning = "How much one muscle's weight differs between the arms, averaged over the matched synergies.",
        Source = Sources.Urra,
        Better = Better.Lower,
    };

    public static readonly Measure CrossedWeightsVaf = new("crossed_weights_vaf", MeasureUnits.None, "Crossed-weights VAF")
    {
        Meaning = "The share of an arm's muscle activity that its own activations reproduce with the other arm's "
            + "weights. Nothing is refitted.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure CrossedWeightsVafChance = CrossedWeightsVaf.Chance();
    public static readonly Measure CrossedWeightsVafChance95 = CrossedWeightsVaf.Chance95();
    public static readonly Measure CrossedWeightsVafRatio = CrossedWeightsVaf.RatioToOwnFit();
    public static readonly Measure CrossedWeightsVafOfModel = CrossedWeightsVaf.OfOwnModel();

    public static readonly Measure CrossedActivationsVaf = new(
        "crossed_activations_vaf", MeasureUnits.None, "Crossed-activations VAF")
    {
        Meaning = "The share of an arm's muscle activity that its own weights reproduce with the other arm's "
            + "activations. Nothing is refitted.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure CrossedActivationsVafChance = CrossedActivationsVaf.Chance();
    public static readonly Measure CrossedActivationsVafChance95 = CrossedActivationsVaf.Chance95();
    public static readonly Measure CrossedActivationsVafRatio = CrossedActivationsVaf.RatioToOwnFit();
    public static readonly Measure CrossedActivationsVafOfModel = CrossedActivationsVaf.OfOwnModel();

    public static readonly Measure SyntheticVaf = new("synthetic_vaf", MeasureUnits.None, "Synthetic VAF")
    {
        Meaning = "How well the reference arm's weights can imitate what the other arm's synergies produce, when their "
            + "activations are free to change.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure SyntheticVafChance = SyntheticVaf.Chance();
    public static readonly Measure SyntheticVafChance95 = SyntheticVaf.Chance95();

    public static readonly Measure SyntheticAgreementOwn = new(
        "synthetic_agreement_own", MeasureUnits.None, "Synthetic agreement with own arm")
    {
        Meaning = "How closely the activations with which the reference arm's weights imitate the other arm agree with "
            + "that arm's own. It is 1 when they are equal.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure SyntheticAgreementReference = new(
        "synthetic_agreement_reference", MeasureUnits.None, "Synthetic agreement with reference arm")
    {
        Meaning = "How closely the activations with which the reference arm's weights imitate the other arm agree with "
            + "the reference arm's own. It is 1 when they are equal.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure MergedSynergies = new("merged_synergies", MeasureUnits.None, "Merged synergies")
    {
        Meaning = "How many of the other arm's synergies are clearly a sum of two or more of the reference arm's.",
        Source = Sources.Cheung2012,
        Better = Better.Lower,
    };

    public static readonly Measure FractionatedSynergies = new(
        "fractionated_synergies", MeasureUnits.None, "Fractionated synergies")
    {
        Meaning = "How many of the reference arm's synergies are clearly split into two or more in the other arm.",
        Source = Sources.Cheung2012,
        Better = Better.Neither,
    };

    public static readonly Measure MergingSimilarity = new("merging_similarity", MeasureUnits.None, "Merging similarity")
    {
        Meaning = "How well sums of the reference arm's synergies reproduce the other arm's, from 0 to 1.",
        Source = Sources.Cheung2012,
        Better = Better.Neither,
    };

    public static readonly Measure MergingSimilarityChance = MergingSimilarity.Chance();
    public static readonly Measure MergingSimilarityChance95 = MergingSimilarity.Chance95();
}
