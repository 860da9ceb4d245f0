namespace Biomech.Contracts.Vocabulary;

/// <summary>Measures of force, and of how well a contraction was held.</summary>
public static class ForceMeasures
{
    public static readonly Measure MeanForce = new("mean_force", MeasureUnits.OfSignal, "Mean force")
    {
        Meaning = "A gauge's mean force from onset to offset, in the gauge's own unit. For a timed contraction it is in "
            + "newtons, above the resting level.",
        Source = Sources.Getrouw,
        Better = Better.Neither,
    };

    public static readonly Measure MeanHeldForce = new("mean_held_force", MeasureUnits.OfSignal, "Mean held force")
    {
        Meaning = "A gauge's mean force from the marked grasp to the marked placing.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure ContractionOnset = new("contraction_onset", MeasureUnits.Seconds, "Contraction onset")
    {
        Meaning = "When the force rose above the onset threshold, on the recording's first clock.",
        Source = Sources.Pitman2015,
        Better = Better.Neither,
    };

    public static readonly Measure ContractionOffset = new("contraction_offset", MeasureUnits.Seconds, "Contraction offset")
    {
        Meaning = "When the force fell below the offset threshold, on the recording's first clock.",
        Source = Sources.Pitman2015,
        Better = Better.Neither,
    };

    public static readonly Measure MeanEffort = new("mean_effort", MeasureUnits.PercentOfMvc, "Mean effort")
    {
        Meaning = "The mean force of a contraction, in percent of the maximal voluntary contraction (MVC).",
        Source = Sources.Pitman2015,
        Better = Better.Neither,
    };

    public static readonly Measure EffortInBand = new("effort_in_band", MeasureUnits.Percent, "Effort in band")
    {
        Meaning = "The share of a contraction in which the force stayed within the band around its target.",
        Source = Sources.Pitman2015,
        Better = Better.Higher,
    };

    public static readonly Measure PeakOffAxisEffort = new(
        "peak_off_axis_effort", MeasureUnits.PercentOfMvc, "Peak off-axis effort")
    {
        Meaning = "The highest effort on any other gauge during a contraction. It shows that other muscles joined in.",
        Source = Sources.Pitman2015,
        Better = Better.Lower,
    };

    public static readonly Measure PeakRestEffort = new("peak_rest_effort", MeasureUnits.PercentOfMvc, "Peak effort at rest")
    {
        Meaning = "The highest effort on a gauge between the trials, when it should be unloaded.",
        Source = Sources.Pitman2015,
        Better = Better.Lower,
    };
}
