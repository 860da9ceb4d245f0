namespace Biomech.Contracts.Vocabulary;

/// <summary>Doubts about electromyography (EMG) channels and the values taken from them.</summary>
public static class EmgFlags
{
    public static readonly Flag FlatChannel = new("flat_channel", "Channel flat")
    {
        Meaning = "All of the channel's samples are equal or missing. A muscle then has no values and is left out "
            + "of the synergies, and what is made from a sensor or marker means nothing.",
        Source = Sources.Biomech,
    };

    public static readonly Flag MainsHum = new("mains_hum", "Mains hum")
    {
        Meaning = "Much of the channel's power is mains hum or its harmonics, which points to a poor contact. A notch leaves "
            + "the harmonics, and subtraction leaves hum that changes quickly.",
        Source = Sources.Biomech,
    };

    public static readonly Flag Ecg = new("ecg", "Heartbeat in the EMG")
    {
        Meaning = "The heartbeat shows in the channel. It is subtracted unless the settings keep it, but low levels of "
            + "activity may still be too high.",
        Source = Sources.Biomech,
    };

    public static readonly Flag QuietChannel = new("quiet_channel", "Channel quiet")
    {
        Meaning = "The channel hardly rises above its resting level. The muscle was idle or never at rest, or the "
            + "electrode was loose.",
        Source = Sources.Biomech,
    };

    public static readonly Flag NeverActive = new("never_active", "Never active")
    {
        Meaning = "The muscle had no burst during the movement, so it has no onset.",
        Source = Sources.Biomech,
    };

    public static readonly Flag AlreadyActive = new("already_active", "Already active")
    {
        Meaning = "The muscle was active well before the movement began, so it has no onset.",
        Source = Sources.Biomech,
    };

    public static readonly Flag StillActive = new("still_active", "Still active")
    {
        Meaning = "The muscle was still active where its signal ends or has a gap, so it has no offset.",
        Source = Sources.Biomech,
    };

    public static readonly Flag NoPlateau = new("no_plateau", "No plateau")
    {
        Meaning = "Peak EMG had not levelled off by the last repetition, so the fitted plateau and rate are "
            + "extrapolated.",
        Source = Sources.Biomech,
    };

    public static readonly Flag PeakSignsDiffer = new("peak_signs_differ", "Peak signs differ")
    {
        Meaning = "The coactivation peak is positive in some repetitions and negative in others, so a mean of the peaks "
            + "or of their lags misleads.",
        Source = Sources.Biomech,
    };

    public static readonly Flag ChannelsLeftOut = new("channels_left_out", "Electrodes left out")
    {
        Meaning = "Flat, duplicated, clipped or gapped electrodes of the array were left out, so fewer sources can be "
            + "found.",
        Source = Sources.Biomech,
    };

    public static readonly Flag HighImpedance = new("high_impedance", "High impedance")
    {
        Meaning = "An electrode of the array had a high skin impedance, so its signal may be noisy.",
        Source = Sources.Biomech,
    };

    public static readonly Flag NoisyElectrode = new("noisy_electrode", "Noisy electrode")
    {
        Meaning = "At rest, an electrode of the array is far noisier than the others. It can take up a component, and is "
            + "left out of the amplitude maps.",
        Source = Sources.Biomech,
    };
}
