namespace Biomech.Contracts.Vocabulary;

/// <summary>The columns of the tables of arm use.</summary>
public static class ArmUseColumns
{
    public static readonly Column X = new("x", "Counts on x")
    {
        Meaning = "The activity counts of one second on the sensor's x axis, which ActiLife calls axis 2.",
        Unit = MeasureUnits.ActivityCounts,
        Source = Sources.Neishabouri2022,
    };

    public static readonly Column Y = new("y", "Counts on y")
    {
        Meaning = "The activity counts of one second on the sensor's y axis, which ActiLife calls axis 1.",
        Unit = MeasureUnits.ActivityCounts,
        Source = Sources.Neishabouri2022,
    };

    public static readonly Column Worn = new("worn", "Worn")
    {
        Meaning = "1 in a second in which the sensor counts as worn, and 0 where it looks unworn or lies outside the events. "
            + "Empty where nothing was recorded.",
        Source = Sources.Biomech,
    };

    public static readonly Column Gmac = new("gmac", "GMAC")
    {
        Meaning = "How much of this second GMAC takes for functional use.",
        Unit = MeasureUnits.Seconds,
        Source = Sources.Balasubramanian2024,
    };

    public static readonly Column NonWearRule = new("non_wear_rule", "Non-wear rule")
    {
        Meaning = "The rule by which the sensor looks unworn in this period.",
        Source = Sources.Biomech,
    };
}
