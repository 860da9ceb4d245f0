namespace Biomech.Contracts.Vocabulary;

/// <summary>How synergies differ between conditions, such as with and without a mirror, and between people.</summary>
public static class SynergyContrastMeasures
{
    public static readonly Measure FeedbackRaisesShare = new(
        "feedback_raises_share", MeasureUnits.Percent, "Share made more alike")
    {
        Meaning = "The share of the movement in which the arms' activations are clearly closer in this condition than "
            + "at baseline.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure FeedbackLowersShare = new(
        "feedback_lowers_share", MeasureUnits.Percent, "Share made less alike")
    {
        Meaning = "The share of the movement in which the arms' activations are clearly further apart in this condition "
            + "than at baseline.",
        Source = Sources.Urra,
        Better = Better.Lower,
    };

    public static readonly Measure FeedbackLeftShare = new(
        "feedback_left_share", MeasureUnits.Percent, "Share changed more on the left")
    {
        Meaning = "The share of the movement in which the condition changed the left arm's activation clearly more than "
            + "the right's.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure FeedbackRightShare = new(
        "feedback_right_share", MeasureUnits.Percent, "Share changed more on the right")
    {
        Meaning = "The share of the movement in which the condition changed the right arm's activation clearly more "
            + "than the left's.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure SimilarityImprovement = new(
        "similarity_improvement", MeasureUnits.Percent, "Similarity improvement")
    {
        Meaning = "The gain in the arms' activation similarity, in percent of that at baseline.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure ImprovedSynergies = new("improved_synergies", MeasureUnits.None, "Improved synergies")
    {
        Meaning = "How many synergies have a higher activation similarity in this condition than at baseline.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure TransferGain = new("transfer_gain", MeasureUnits.Percent, "Transfer gain")
    {
        Meaning = "How much more the other arm's activation in this condition resembles the reference arm's at baseline "
            + "than it did, by their raw cross-correlation. It also grows with mere amplitude.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure TransferredSynergies = new(
        "transferred_synergies", MeasureUnits.None, "Transferred synergies")
    {
        Meaning = "How many synergies have a positive transfer gain.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure TransferGainWithFeedback = new(
        "transfer_gain_with_feedback", MeasureUnits.Percent, "Transfer gain with feedback")
    {
        Meaning = "The gain in the raw cross-correlation of the arms' activations when both are in this condition, in "
            + "percent of that at baseline. It also grows with mere amplitude.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure TransferredSynergiesWithFeedback = new(
        "transferred_synergies_with_feedback", MeasureUnits.None, "Transferred synergies with feedback")
    {
        Meaning = "How many synergies have a positive transfer gain with feedback.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure TransferGainShape = new(
        "transfer_gain_shape", MeasureUnits.Percent, "Transfer gain in shape")
    {
        Meaning = "The transfer gain by normalised cross-correlation, which amplitude does not affect.",
        Source = Sources.Biomech,
        Better = Better.Higher,
    };

    public static readonly Measure WeightDifferenceReduction = new(
        "weight_difference_reduction", MeasureUnits.Percent, "Weight difference reduction")
    {
        Meaning = "The arms' weight difference at baseline minus that in this condition.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure ActivationDifferenceReduction = new(
        "activation_difference_reduction", MeasureUnits.Percent, "Activation difference reduction")
    {
        Meaning = "The arms' activation difference at baseline minus that in this condition.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure ConditionWeightSimilarity = new(
        "condition_weight_similarity", MeasureUnits.None, "Weight similarity between conditions")
    {
        Meaning = "How alike one arm's weights are in this condition and at baseline, from 0 to 1.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure ConditionWeightSimilarityChance = ConditionWeightSimilarity.Chance();
    public static readonly Measure ConditionWeightSimilarityChance95 = ConditionWeightSimilarity.Chance95();

    public static readonly Measure ConditionActivationSimilarity = new(
        "condition_activation_similarity", MeasureUnits.None, "Activation similarity between conditions")
    {
        Meaning = "How alike one arm's activations are in this condition and at baseline, from 0 to 1.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure ConditionActivationSimilarityChance = ConditionActivationSimilarity.Chance();
    public static readonly Measure ConditionActivationSimilarityChance95 = ConditionActivationSimilarity.Chance95();

    public static readonly Measure ConditionsInterchangeable = new(
        "conditions_interchangeable", MeasureUnits.None, "Conditions interchangeable")
    {
        Meaning = "1 when an arm has as many synergies in this condition as at baseline and both similarities are at "
            + "least 0.9, else 0.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure BetweenPeopleWeightSimilarity = new(
        "between_people_weight_similarity", MeasureUnits.None, "Weight similarity between people")
    {
        Meaning = "How alike a person's weights are to those of other people on the same arm and task, from 0 to 1.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure BetweenPeopleWeightSimilarityChance = BetweenPeopleWeightSimilarity.Chance();
    public static readonly Measure BetweenPeopleWeightSimilarityChance95 = BetweenPeopleWeightSimilarity.Chance95();

    public static readonly Measure BetweenPeopleActivationSimilarity = new(
        "between_people_activation_similarity", MeasureUnits.None, "Activation similarity between people")
    {
        Meaning = "How alike a person's activations are to those of other people on the same arm and task, from 0 to 1.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure BetweenPeopleActivationSimilarityChance =
        BetweenPeopleActivationSimilarity.Chance();
    public static readonly Measure BetweenPeopleActivationSimilarityChance95 =
        BetweenPeopleActivationSimilarity.Chance95();
}
