namespace Biomech.Contracts.Vocabulary;

/// <summary>What the column <c>warnings</c> of tests.csv can hold.</summary>
public static class TestWarnings
{
    public static readonly TestWarning PseudoReplication = new("pseudo_replication", "Pseudo-replication")
    {
        Meaning = "Several values of one person count as independent observations, so p may mislead.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning DependentValues = new("dependent_values", "Dependent values")
    {
        Meaning = "The test takes values as independent that come from one person. A paired test or a mixed model suits them "
            + "better.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning TooFewForAlpha = new("too_few_for_alpha", "Too few to be significant")
    {
        Meaning = "With so few observations, the exact p cannot fall below the significance level, whatever the effect.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning Unpaired = new("unpaired", "Unpaired values")
    {
        Meaning = "Values without a partner at every level were left out.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning MissingValues = new("missing_values", "Missing values")
    {
        Meaning = "Rows without a value were left out.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning MissingEntries = new("missing_entries", "Missing entries")
    {
        Meaning = "Rows that lack a label, fact or measure which the test needs were left out.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning MissingLevels = new("missing_levels", "Missing levels")
    {
        Meaning = "A level that the comparison names has no values, so the others were compared without it.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning FlaggedValues = new("flagged_values", "Flagged values")
    {
        Meaning = "Values with a flag that the comparison excludes were left out.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning OutOfRange = new("out_of_range", "Out of range")
    {
        Meaning = "Values that the transform cannot take, such as a negative one for a logarithm, were left out.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning SingleRepetition = new("single_repetition", "Single repetition")
    {
        Meaning = "Observations with one repetition have no spread, and were left out of a test of variability.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning UnevenPooling = new("uneven_pooling", "Uneven pooling")
    {
        Meaning = "Some people's means cover fewer tasks or levels than the others', which can pass for an effect.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning SimilarLevels = new("similar_levels", "Similar levels")
    {
        Meaning = "Two levels are spelled almost alike and were kept apart. One may be a slip of the hand.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning DuplicatedRows = new("duplicated_rows", "Duplicated rows")
    {
        Meaning = "Several rows of a table were combined into one value. They may differ in a column that the test was not told of.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning NotExcluded = new("not_excluded", "Not excluded")
    {
        Meaning = "Someone who was to be excluded has no values. The id may be misspelled.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning ReadAsFactor = new("read_as_factor", "Read as a factor")
    {
        Meaning = "A column of numbers was taken as categories, because one of its entries is not a number, or because "
            + "its few values look like codes in an ANOVA.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning GarbledText = new("garbled_text", "Garbled text")
    {
        Meaning = "A level looks as if its file was saved in another text encoding.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning EmptyCells = new("empty_cells", "Empty cells")
    {
        Meaning = "Some combinations of levels have no values, so some terms were tested only in part.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning AliasedTerms = new("aliased_terms", "Aliased terms")
    {
        Meaning = "Some terms of the model repeat others, and have no estimate of their own.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning Separation = new("separation", "Separation")
    {
        Meaning = "The predictors split the two levels perfectly, so Firth's penalised fit is given in place of the ordinary one.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning NoGoodnessOfFit = new("no_goodness_of_fit", "No goodness of fit")
    {
        Meaning = "There are too few cases or distinct risks for the Hosmer-Lemeshow test.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning SingularFit = new("singular_fit", "Singular fit")
    {
        Meaning = "A random effect's variance is estimated as zero, or a correlation as perfect. The data may be too few to show it.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning GroupingLeftOut = new("grouping_left_out", "Grouping left out")
    {
        Meaning = "The data cannot support one of the random intercepts, so the model was fitted without it.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning NoContainmentDf = new("no_containment_df", "No containment degrees of freedom")
    {
        Meaning = "They cannot be counted in this design, so Satterthwaite's are given.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning AsPublished = new("as_published", "As published")
    {
        Meaning = "The test keeps a paper's own form, so that it can be set beside that paper. It is not among the findings.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning UnevenSites = new("uneven_sites", "Uneven over the sites")
    {
        Meaning = "The groups are unevenly spread over the sites, so a difference between sites can pass for one between "
            + "groups. The details give the estimate adjusted for site, where there is one.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning ArmsPooled = new("arms_pooled", "Arms pooled")
    {
        Meaning = "Each patient's affected and unaffected arm were averaged before being set against the controls, which hides "
            + "about half of a deficit.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning MixedSettings = new("mixed_settings", "Mixed settings")
    {
        Meaning = "The values were made with different analysis settings, which can pass for an effect or hide one.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning NoChanceLevel = new("no_chance_level", "No chance level")
    {
        Meaning = "The measure is a best match, which lies above zero by chance alone. Its chance level is not known, so it has "
            + "no p.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning UnbalancedStrata = new("unbalanced_strata", "Unbalanced strata")
    {
        Meaning = "Some people lack cells of a repeated-measures ANOVA, so its tests are approximate and depend on the order of "
            + "the terms. A mixed model suits such data better.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning DropOuts = new("drop_outs", "Drop-outs")
    {
        Meaning = "Some of a trial's participants lack a visit. The estimate holds if the reasons depend only on what was "
            + "observed and is in the model.",
        Source = Sources.Biomech,
    };

    public static readonly TestWarning FewControls = new("few_controls", "Few controls")
    {
        Meaning = "The z-scores rest on fewer than ten controls, so their scale is uncertain. The limits of the reference range "
            + "allow for that.",
        Source = Sources.Biomech,
    };
}
