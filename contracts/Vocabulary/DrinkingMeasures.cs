namespace Biomech.Contracts.Vocabulary;

/// <summary>Measures of the drinking task, beside its duration and those of its reach.</summary>
public static class DrinkingMeasures
{
    public static readonly Measure PhaseDuration = new("phase_duration", MeasureUnits.Seconds, "Phase duration")
    {
        Meaning = "The time of one of a drink's five phases. Reaching includes the grasp, and back transport ends when "
            + "the glass is down.",
        Source = Sources.Frykberg2021,
        Better = Better.Lower,
    };

    public static readonly Measure ElbowPeakSpeed = new("elbow_peak_speed", MeasureUnits.DegreesPerSecond, "Elbow peak speed")
    {
        Meaning = "The highest speed at which the elbow straightened while reaching.",
        Source = Sources.Frykberg2021,
        Better = Better.Higher,
    };

    public static readonly Measure LeastElbowFlexion = new("least_elbow_flexion", MeasureUnits.Degrees, "Least elbow flexion")
    {
        Meaning = "The elbow at its straightest while reaching, as the angle between upper arm and forearm. 0 is straight; "
            + "some groups give 180 minus this.",
        Source = Sources.Frykberg2021,
        Better = Better.Lower,
    };

    public static readonly Measure GreatestElbowFlexion = new(
        "greatest_elbow_flexion", MeasureUnits.Degrees, "Greatest elbow flexion")
    {
        Meaning = "The elbow at its most bent while drinking. 0 is straight.",
        Source = Sources.Frykberg2021,
        Better = Better.Neither,
    };

    public static readonly Measure GreatestShoulderFlexion = new(
        "greatest_shoulder_flexion", MeasureUnits.Degrees, "Greatest shoulder flexion")
    {
        Meaning = "How far forward the upper arm rose in a phase, seen from the side.",
        Source = Sources.Frykberg2021,
        Better = Better.Neither,
    };

    public static readonly Measure GreatestShoulderAbduction = new(
        "greatest_shoulder_abduction", MeasureUnits.Degrees, "Greatest shoulder abduction")
    {
        Meaning = "How far outward the upper arm rose in a phase, seen from the front. Lifting the elbow is a common way "
            + "to help the glass to the mouth.",
        Source = Sources.Frykberg2021,
        Better = Better.Lower,
    };

    public static readonly Measure TrunkDisplacement = new("trunk_displacement", MeasureUnits.Metres, "Trunk displacement")
    {
        Meaning = "The breastbone's greatest distance from where it was when the drink began. Inertial sensors give it "
            + "only with a stated length of the trunk.",
        Source = Sources.Biomech,
        Better = Better.Lower,
    };

    public static readonly Measure TrunkLean = new("trunk_lean", MeasureUnits.Degrees, "Trunk lean")
    {
        Meaning = "The furthest that the trunk leant, in any direction, from its posture when the drink began.",
        Source = Sources.Biomech,
        Better = Better.Lower,
    };

    public static readonly Measure DrinkCount = new("drink_count", MeasureUnits.Count, "Drinks")
    {
        Meaning = "How many drinks of a recording were attempted, and how many were completed and could be timed.",
        Source = Sources.Biomech,
        Better = Better.Neither,
    };
}
