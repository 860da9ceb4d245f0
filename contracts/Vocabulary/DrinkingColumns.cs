namespace Biomech.Contracts.Vocabulary;

/// <summary>The columns of the drinking task's tables. The first two are also labels of its outcomes.</summary>
public static class DrinkingColumns
{
    public static readonly Column PhaseRule = new("phase_rule", "Phase rule")
    {
        Meaning = "What a drink's phases were found from: glass, zurich, hand-face or hand. Comparisons keep these apart.",
        Source = Sources.Biomech,
    };

    public static readonly Column MeasuredBy = new("measured_by", "Measured by")
    {
        Meaning = "What a drink was recorded with: landmarks, markers, markers-and-hip, sensors or body-model, the last "
            + "two perhaps without-trunk. Comparisons keep these apart.",
        Source = Sources.Biomech,
    };

    public static readonly Column Setup = new("setup", "Set-up")
    {
        Meaning = "The seat, cup and target, as they were stated.",
        Source = Sources.Biomech,
    };

    public static readonly Column HandSpeed = new("hand_speed", "Hand speed")
    {
        Meaning = "The hand's speed in the room, from which the phases of drinks are found.",
        Unit = MeasureUnits.MetresPerSecond,
        Source = Sources.Biomech,
    };

    public static readonly Column ForwardTransportStartS = TimeOf(DrinkingMarks.ForwardTransportStart);
    public static readonly Column DrinkingStartS = TimeOf(DrinkingMarks.DrinkingStart);
    public static readonly Column BackTransportStartS = TimeOf(DrinkingMarks.BackTransportStart);
    public static readonly Column ReturningStartS = TimeOf(DrinkingMarks.ReturningStart);

    private static Column TimeOf(Mark mark) => new($"{mark.Name}_s", mark.Title)
    {
        Meaning = mark.Meaning,
        Unit = MeasureUnits.Seconds,
        Source = mark.Source,
    };
}
