namespace Biomech.Contracts.Vocabulary;

/// <summary>Doubts that any kind of signal or value can carry.</summary>
public static class SignalFlags
{
    public static readonly Flag BridgedGap = new("bridged_gap", "Short gap bridged")
    {
        Meaning = "A few samples were lost, and were filled in by a straight line. A brief peak may have been missed.",
        Source = Sources.Biomech,
    };

    public static readonly Flag MissingSamples = new("missing_samples", "Samples missing")
    {
        Meaning = "Samples were lost for too long to fill in. The value is empty, or rests on the samples that are "
            + "left.",
        Source = Sources.Biomech,
    };

    public static readonly Flag ClockJump = new("clock_jump", "Clock jumped")
    {
        Meaning = "A file's clock or counter jumped, and its rows were taken to go on without a break. Times after the "
            + "jump may be wrong.",
        Source = Sources.Biomech,
    };

    public static readonly Flag LooseSync = new("loose_sync", "Clocks loosely tied")
    {
        Meaning = "This device's clock fits the first one poorly, so its signals may be shifted against the others.",
        Source = Sources.Biomech,
    };

    public static readonly Flag Clipped = new("clipped", "Signal clipped")
    {
        Meaning = "The signal reached the limit of the amplifier, so its peaks are too low.",
        Source = Sources.Biomech,
    };

    public static readonly Flag Undefined = new("undefined", "Value undefined")
    {
        Meaning = "The value cannot be computed from these data, as with a ratio of nothing to nothing.",
        Source = Sources.Biomech,
    };

    public static readonly Flag NotConverged = new("not_converged", "Fit not converged")
    {
        Meaning = "The separation or factorisation stopped before it had settled, so more iterations might change the "
            + "value.",
        Source = Sources.Biomech,
    };
}
