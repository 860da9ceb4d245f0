namespace Biomech.Contracts.Vocabulary;

/// <summary>The parts of a drink that outcomes describe.</summary>
public static class DrinkingTargets
{
    public const string Reaching = "reaching";
    public const string ForwardTransport = "forward_transport";
    public const string Drinking = "drinking";
    public const string BackTransport = "back_transport";
    public const string Returning = "returning";

    // Movement units are counted on the way to the mouth and on the way back.
    public const string ReachingAndForward = "reaching_and_forward";
    public const string BackAndReturning = "back_and_returning";
    public const string Total = "total";

    public const string Sternum = "sternum";
    public const string Attempted = "attempted";
    public const string Completed = "completed";

    /// <summary>In order of time. Each lies between two of <see cref="DrinkingMarks.Boundaries"/>.</summary>
    public static IReadOnlyList<string> Phases { get; } = [Reaching, ForwardTransport, Drinking, BackTransport, Returning];
}
