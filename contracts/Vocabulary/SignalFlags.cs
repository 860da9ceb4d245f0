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

    public static readonly Flag Spike = new("spike", "Spike removed")
    {
        Meaning = "A few samples leapt far from their neighbours and back, as a body cannot. They were replaced by a straight "
            + "line.",
        Source = Sources.Biomech,
    };

    public static readonly Flag WrongKind = new("wrong_kind", "Not the declared kind")
    {
        Meaning = "What was declared as raw EMG is rectified or smoothed, and was taken as an envelope. Or what was declared "
            + "as an envelope is raw EMG, and its values mean nothing.",
        Source = Sources.Biomech,
    };

    public static readonly Flag ImplausibleSize = new("implausible_size", "Size implausible")
    {
        Meaning = "The signal is far too large or too small for its kind, so its unit is probably wrong.",
        Source = Sources.Biomech,
    };

    public static readonly Flag LowRate = new("low_rate", "Rate too low")
    {
        Meaning = "The EMG was sampled at less than 500 Hz, which misses part of its spectrum, so its frequencies are too low.",
        Source = Sources.Biomech,
    };

    public static readonly Flag UnevenSampling = new("uneven_sampling", "Sampling uneven")
    {
        Meaning = "The sampling rate changed, and raw EMG was put on one rate by repeating or skipping samples. Its times "
            + "hold, but its spectrum and size are less sure.",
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
