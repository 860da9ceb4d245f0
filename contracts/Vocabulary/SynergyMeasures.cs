namespace Biomech.Contracts.Vocabulary;

/// <summary>Measures of one recording's muscle synergies: groups of muscles that work together.</summary>
public static class SynergyMeasures
{
    public static readonly Measure SynergyCount = new("synergy_count", MeasureUnits.None, "Synergy count")
    {
        Meaning = "The number of synergies that the rank rule needs to describe the task. It often falls after a "
            + "stroke, as synergies merge.",
        Source = Sources.Urra,
        Better = Better.Higher,
    };

    public static readonly Measure SynergyVaf = new("synergy_vaf", MeasureUnits.None, "Synergy VAF")
    {
        Meaning = "Variance accounted for (VAF): the share of the muscles' activity that the selected synergies "
            + "reproduce, overall or for one muscle.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure SynergyR2 = new("synergy_r2", MeasureUnits.None, "Synergy R²")
    {
        Meaning = "The share of the variation about the muscles' grand mean that the selected synergies reproduce. It "
            + "is lower than the VAF.",
        Source = Sources.Cheung2005,
        Better = Better.Neither,
    };

    public static readonly Measure SynergyVafRank1 = new("synergy_vaf_rank_1", MeasureUnits.None, "VAF of one synergy")
    {
        Meaning = "The share of the muscles' activity that a single synergy reproduces. It is high when all the muscles "
            + "work as one.",
        Source = Sources.Biomech,
        Better = Better.Lower,
    };

    public static readonly Measure CrossValidatedVaf = new("cross_validated_vaf", MeasureUnits.None, "Cross-validated VAF")
    {
        Meaning = "The variance accounted for in repetitions that took no part in fitting the weights. Far below the "
            + "VAF, it shows that the synergies fit noise.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure RestartSimilarity = new("restart_similarity", MeasureUnits.None, "Restart similarity")
    {
        Meaning = "How alike the synergies from different random starts are, up to 1. A low value means that other "
            + "synergies fit as well.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure SynergyVafShuffled = new("synergy_vaf_shuffled", MeasureUnits.None, "Synergy VAF by chance")
    {
        Meaning = "The VAF that as many synergies reach once each muscle's samples are shuffled. The real VAF shows "
            + "coordination only as far as it is higher.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };
}
