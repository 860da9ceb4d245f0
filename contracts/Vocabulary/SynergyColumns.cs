namespace Biomech.Contracts.Vocabulary;

/// <summary>The columns of the tables of muscle synergies.</summary>
public static class SynergyColumns
{
    public static readonly Column Vaf = new("vaf", "Variance accounted for (VAF)")
    {
        Meaning = "The share of the envelopes' uncentred variance that the synergies rebuild, from 0 to 1.",
        Source = Sources.Biomech,
    };

    public static readonly Column R2 = new("r2", "R²")
    {
        Meaning = "The share of the envelopes' variance about their grand mean that the synergies rebuild.",
        Source = Sources.Biomech,
    };

    public static readonly Column Selected = new("selected", "Selected")
    {
        Meaning = "True for the number of synergies that was used.",
        Source = Sources.Biomech,
    };

    public static readonly Column CrossValidatedVaf = new("cross_validated_vaf", "Cross-validated VAF")
    {
        Meaning = "The VAF on data that the fit had not seen.",
        Source = Sources.Biomech,
    };

    public static readonly Column LowestVaf = new("lowest_vaf", "Lowest VAF")
    {
        Meaning = "The VAF of the poorest of the fit's random starts.",
        Source = Sources.Biomech,
    };

    public static readonly Column RestartSimilarity = new("restart_similarity", "Agreement of starts")
    {
        Meaning = "How alike the synergies from different random starts are. It is 1 at best.",
        Source = Sources.Biomech,
    };

    public static readonly Column Synergy = new("synergy", "Synergy")
    {
        Meaning = "The synergy's number, from 1.",
        Source = Sources.Biomech,
    };

    public static readonly Column Weight = new("weight", "Weight")
    {
        Meaning = "How strongly the muscle takes part in the synergy.",
        Source = Sources.Biomech,
    };

    public static readonly Column WeightLow = new("weight_low", "Weight, lower limit")
    {
        Meaning = "The lower end of the weight's 95% bootstrap interval.",
        Source = Sources.Biomech,
    };

    public static readonly Column WeightHigh = new("weight_high", "Weight, upper limit")
    {
        Meaning = "The upper end of the weight's 95% bootstrap interval.",
        Source = Sources.Biomech,
    };

    public static readonly Column Activation = new("activation", "Activation")
    {
        Meaning = "How strongly the synergy is driven at this point of the movement.",
        Source = Sources.Biomech,
    };

    public static readonly Column ReferenceRecording = new("reference_recording", "Reference recording")
    {
        Meaning = "The recording of the unaffected arm, else of the dominant one, else of the right.",
        Source = Sources.Biomech,
    };

    public static readonly Column ReferenceSynergy = new("reference_synergy", "Reference synergy")
    {
        Meaning = "The matched synergy's number in the reference recording's own tables.",
        Source = Sources.Biomech,
    };

    public static readonly Column OtherRecording = new("other_recording", "Other recording")
    {
        Meaning = "The recording of the other arm, or of the other person.",
        Source = Sources.Biomech,
    };

    public static readonly Column OtherSynergy = new("other_synergy", "Other synergy")
    {
        Meaning = "The matched synergy's number in the other recording's own tables.",
        Source = Sources.Biomech,
    };

    public static readonly Column PartRecording = new("part_recording", "Recording of the part")
    {
        Meaning = "The recording whose synergies are combined to rebuild the row's synergy.",
        Source = Sources.Biomech,
    };

    public static readonly Column PartSynergy = new("part_synergy", "Part")
    {
        Meaning = "The number of one of those synergies.",
        Source = Sources.Biomech,
    };

    public static readonly Column Coefficient = new("coefficient", "Coefficient")
    {
        Meaning = "How much of the part goes into the combination.",
        Source = Sources.Biomech,
    };

    public static readonly Column Similarity = new("similarity", "Similarity of the combination")
    {
        Meaning = "The scalar product of the synergy and its rebuilt form. It is 1 at best.",
        Source = Sources.Biomech,
    };

    public static readonly Column IsPart = new("is_part", "Is a part")
    {
        Meaning = "True if the part belongs to a merge or a fractionation that was found.",
        Source = Sources.Biomech,
    };

    public static readonly Column Cluster = new("cluster", "Cluster")
    {
        Meaning = "The group of like synergies, across people, to which the synergy belongs.",
        Source = Sources.Biomech,
    };

    public static readonly Column WeightSimilarity = new("weight_similarity", "Weight similarity")
    {
        Meaning = "The scalar product of two people's muscle weights. It is 1 for equal ones.",
        Source = Sources.Biomech,
    };

    public static readonly Column ActivationSimilarity = new("activation_similarity", "Activation similarity")
    {
        Meaning = "The peak cross-correlation of two people's activations. It is 1 for equal ones.",
        Source = Sources.Biomech,
    };

    public static readonly Column ShuffledVaf = new("shuffled_vaf", "VAF by chance")
    {
        Meaning = "The VAF at this rank once each muscle's samples are shuffled.",
        Source = Sources.Biomech,
    };
}
