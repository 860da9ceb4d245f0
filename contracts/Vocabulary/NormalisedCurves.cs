namespace Biomech.Contracts.Vocabulary;

/// <summary>Time-normalised curves that have no single number of the same name.</summary>
public static class NormalisedCurves
{
    public static readonly Measure Angle = new("angle", MeasureUnits.Degrees, "Angle")
    {
        Meaning = "A joint angle from the movement's onset to its offset, on 101 points.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };

    public static readonly Measure DetrendedAngle = new("detrended_angle", MeasureUnits.Degrees, "Detrended angle")
    {
        Meaning = "A joint angle over the movement, less the straight line that makes it end where it began.",
        Source = Sources.Getrouw,
        Better = Better.Neither,
    };

    public static readonly Measure MeanAngle = new("mean_angle", MeasureUnits.Degrees, "Mean angle")
    {
        Meaning = "The task's main angle, averaged over the repetitions on 100 points.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure MeanAcceleration = new(
        "mean_acceleration", MeasureUnits.DegreesPerPercentSquared, "Mean acceleration")
    {
        Meaning = "The acceleration of the main angle's mean curve.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure MeanCompensation = new("mean_compensation", MeasureUnits.Degrees, "Mean compensation")
    {
        Meaning = "The angle that helps the main one out, averaged over the repetitions on 100 points.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };

    public static readonly Measure Envelope = new("envelope", MeasureUnits.OfSignal, "Envelope")
    {
        Meaning = "A muscle's level of activity over the movement, averaged over the repetitions.",
        Source = Sources.Urra,
        Better = Better.Neither,
    };
}
