namespace Biomech.Contracts.Vocabulary;

/// <summary>The boundaries between a drink's phases. Reaching starts at the onset, and returning ends at the offset.</summary>
public static class DrinkingMarks
{
    public static readonly Mark ForwardTransportStart = new("forward_transport_start", "Start of forward transport")
    {
        Meaning = "When the glass began to move towards the mouth.",
        Source = Sources.Frykberg2021,
    };

    public static readonly Mark DrinkingStart = new("drinking_start", "Start of drinking")
    {
        Meaning = "When the glass came to the mouth.",
        Source = Sources.Frykberg2021,
    };

    public static readonly Mark BackTransportStart = new("back_transport_start", "Start of back transport")
    {
        Meaning = "When the glass left the mouth.",
        Source = Sources.Frykberg2021,
    };

    public static readonly Mark ReturningStart = new("returning_start", "Start of returning")
    {
        Meaning = "When the glass was down again.",
        Source = Sources.Frykberg2021,
    };

    /// <summary>In order of time.</summary>
    public static IReadOnlyList<Mark> Boundaries { get; } =
        [TrialMarks.Onset, ForwardTransportStart, DrinkingStart, BackTransportStart, ReturningStart, TrialMarks.Offset];
}
