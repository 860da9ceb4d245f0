namespace Biomech.Contracts.Vocabulary;

/// <summary>Measures of the sources that independent component analysis (ICA) finds in an electrode array.</summary>
public static class SourceMeasures
{
    public static readonly Measure SourceCount = new("source_count", MeasureUnits.None, "Source count")
    {
        Meaning = "The number of components into which the array was unmixed.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure IdentifiableSourceCount = new(
        "identifiable_source_count", MeasureUnits.None, "Identifiable source count")
    {
        Meaning = "The number of components that the separator can tell from the others. The rest are arbitrary "
            + "mixtures.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure SourceContrast = new("source_contrast", MeasureUnits.None, "Source contrast")
    {
        Meaning = "How far the components are from Gaussian noise, summed over all of them. On the same recording, a "
            + "higher value is a better separation.",
        Source = Sources.Hyvarinen1999,
        Better = Better.Neither,
    };

    public static readonly Measure R = new("r", MeasureUnits.None, "Correlation r")
    {
        Meaning = "How closely the chosen component's envelope follows the muscle's expected activity. The component "
            + "was chosen on the same run, so it is optimistic.",
        IsBestMatch = true,
        Source = Sources.Pitman2015,
        Better = Better.Neither,
    };

    public static readonly Measure SourceKurtosis = new("source_kurtosis", MeasureUnits.None, "Source kurtosis")
    {
        Meaning = "The excess kurtosis of the muscle's component in one contraction. Near 0 the signal is like Gaussian "
            + "noise, and hard to separate.",
        Source = Sources.Pitman2015,
        Better = Better.Neither,
    };

    public static readonly Measure ActivationThreshold = new(
        "activation_threshold", MeasureUnits.None, "Activation threshold")
    {
        Meaning = "The level above which the component counts as active: some standard deviations above its resting "
            + "mean, on an envelope scaled from 0 to 1.",
        Source = Sources.Pitman2015,
        Better = Better.Neither,
    };

    public static readonly Measure Accuracy = new("accuracy", MeasureUnits.None, "Accuracy")
    {
        Meaning = "The share of the samples within contractions in which the component was active or silent as the "
            + "muscle should be.",
        Source = Sources.Pitman2015,
        Better = Better.Neither,
    };

    public static readonly Measure Sensitivity = new("sensitivity", MeasureUnits.None, "Sensitivity")
    {
        Meaning = "The share of the samples in which the muscle should work that its component reached the required "
            + "level.",
        Source = Sources.Pitman2015,
        Better = Better.Neither,
    };

    public static readonly Measure Specificity = new("specificity", MeasureUnits.None, "Specificity")
    {
        Meaning = "The share of the samples in which the muscle should be silent that its component stayed below the "
            + "threshold.",
        Source = Sources.Pitman2015,
        Better = Better.Neither,
    };

    public static readonly Measure BalancedAccuracy = new("balanced_accuracy", MeasureUnits.None, "Balanced accuracy")
    {
        Meaning = "The mean of sensitivity and specificity. Guessing gives 0.5.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure AlwaysSilentAccuracy = new(
        "always_silent_accuracy", MeasureUnits.None, "Always-silent accuracy")
    {
        Meaning = "The accuracy of always answering that the muscle is silent. A useful component beats it.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure MatchMargin = new("match_margin", MeasureUnits.None, "Match margin")
    {
        Meaning = "By how much the chosen component outscores the best other one for this muscle. It is negative when "
            + "another muscle took the best.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure RVariant = new("r_variant", MeasureUnits.None, "Correlation r of a variant")
    {
        Meaning = "The correlation r when the run is separated again with another method or other electrodes.",
        IsBestMatch = true,
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure RHeldOut = new("r_held_out", MeasureUnits.None, "Held-out r")
    {
        Meaning = "The correlation r when this run's unmixing and choice are applied to the session's other runs. The "
            + "choice does not flatter it.",
        IsBestMatch = true,
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure PNull = new("p_null", MeasureUnits.None, "p against relabelled tasks")
    {
        Meaning = "How often the muscle's mean r is reached when the tasks are relabelled at random, in each run apart. "
            + "A small value means that the match beats chance. With one task for each muscle, r is that in the other runs.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure PNullShared = new("p_null_shared", MeasureUnits.None, "p against one relabelling")
    {
        Meaning = "How often the muscle's mean r is reached when all runs share one random relabelling of the tasks. It "
            + "is stricter and coarser than p_null.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure RChance = R.Chance() with
    {
        Meaning = "The mean r that the same choice of components reaches when the tasks are relabelled at random. "
            + "An r near it shows no match.",
    };
}
