using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Numerics;
using Biomech.Numerics.Emg;
using static Biomech.Numerics.Emg.HumLines;

namespace Biomech.EmgProcessing.Envelopes;

/// <summary>Answers, for each muscle, whether its channel can be trusted.</summary>
internal static class ChannelQuality
{
    // Our own margin, in percent of power summed over the channels, so that a clean recording keeps the usual frequency.
    private const double MinLeadOfOtherMains = 2;

    /// <summary>What the samples say before any filter.</summary>
    public static EmgChannel Inspect(Signal signal, double[] samples)
    {
        var channel = new EmgChannel
        {
            Muscle = signal.Name,
            Unit = signal.Unit,
            IsProcessed = signal.Kind == SignalKind.Envelope,
            IsUsable = Extremes.Of(samples).Range > 0,
        };
        if (!channel.IsUsable)
        {
            channel.Flags.Add(EmgFlags.FlatChannel);
        }

        if (!channel.IsUsable || channel.IsProcessed)
        {
            return channel;
        }

        var spectrum = PowerSpectrum.Welch(samples, signal.RateHz);
        var usualPercent = spectrum?.LinePercent(UsualMainsHz) ?? 0;
        var otherPercent = spectrum?.LinePercent(OtherMainsHz) ?? 0;
        channel.MainsHz = otherPercent > usualPercent ? OtherMainsHz : UsualMainsHz;
        channel.MainsPercent = Math.Max(usualPercent, otherPercent);
        var clippedS = signal.Doubts.Where(doubt => doubt.Flag == SignalFlags.Clipped).Sum(doubt => doubt.FaultyS);
        channel.ClippedPercent = 100 * clippedS / (signal.EndS - signal.StartS);
        return channel;
    }

    /// <summary>Notes the heartbeat and the harmonics of the mains that were found in a channel.</summary>
    public static void Note(EmgChannel channel, Interference found, double[] raw, double rateHz)
    {
        if (found.Heartbeat is { } heartbeat)
        {
            channel.HeartRateBpm = heartbeat.RateBpm;
        }

        channel.HumLinesHz.Add(found.Hum.LinesHz.Select(lineHz => Math.Round(lineHz, 2)));
        if (channel.HumLinesHz.Count > 0 && PowerSpectrum.Welch(raw, rateHz) is { } spectrum)
        {
            channel.MainsHz = found.Hum.MainsHz;
            channel.MainsPercent = Math.Max(channel.MainsPercent, found.Hum.LinesHz.Sum(spectrum.LinePercent));
        }
    }

    /// <summary>60 Hz where the channels hum more at that than at 50 Hz.</summary>
    public static double MainsHz(IEnumerable<EmgChannel> channels)
    {
        var leadOfOther = channels.Sum(channel => channel.MainsHz == OtherMainsHz ? channel.MainsPercent : -channel.MainsPercent);
        return leadOfOther > MinLeadOfOtherMains ? OtherMainsHz : UsualMainsHz;
    }

    /// <summary>Flags the channels, and returns a check for each kind of fault.</summary>
    public static List<QualityCheck> Judge(EnvelopeDetails details, EmgQualitySettings limits, EmgFilterSettings filter)
    {
        var channels = details.Channels.ToList();
        if (channels.TrueForAll(channel => channel.IsProcessed))
        {
            return [];
        }

        return
        [
            CheckMains(channels, limits.MaxMainsPercent, details.NotchHz, filter),
            CheckHeartbeat(channels, filter.RemoveEcg),
            CheckSignalToNoise(channels, limits.MinSignalToNoiseDb),
        ];
    }

    private static QualityCheck CheckMains(List<EmgChannel> channels, double maxPercent, double notchHz, EmgFilterSettings filter)
    {
        const string topic = "Mains hum in EMG";
        var humming = FlagWhere(channels, EmgFlags.MainsHum, channel => channel.MainsPercent > maxPercent);
        if (humming.Count == 0)
        {
            return QualityCheck.Good(topic, $"Mains is at most {maxPercent}% of any muscle's power.");
        }

        var names = Names(humming, channel => $"{channel.MainsPercent:0}% at {channel.MainsHz} Hz");
        var remedy = humming.Find(channel => channel.MainsHz != notchHz) switch
        {
            _ when CleanedEmg.SubtractsHum(filter) && humming.TrueForAll(channel => channel.HumLinesHz.Count > 0) =>
                "It was subtracted with its harmonics; check the skin contact and the reference electrode.",
            { } missed => $"Set emg-processing.filter.notch_hz to {missed.MainsHz}, and check the reference electrode.",
            _ => "Its harmonics stay unless emg-processing.filter.hum is subtract; check the skin contact and the reference electrode.",
        };
        return QualityCheck.Doubtful(topic, $"Mains is more than {maxPercent}% of the power: {names}.", remedy);
    }

    private static QualityCheck CheckHeartbeat(List<EmgChannel> channels, bool isRemoved)
    {
        const string topic = "ECG in EMG";
        var pulsing = FlagWhere(channels, EmgFlags.Ecg, channel => channel.HasHeartRateBpm);
        if (pulsing.Count == 0)
        {
            return QualityCheck.Good(topic, "No heartbeat shows in any muscle.");
        }

        return QualityCheck.Doubtful(topic,
            $"Pulses like a heartbeat (ECG) show: {Names(pulsing, channel => $"{channel.HeartRateBpm:0} a minute")}.",
            isRemoved
                ? "They were subtracted. Keep emg-processing.filter.high_pass_hz at 20 or more for the slower waves."
                : "Set emg-processing.filter.remove_ecg, or distrust low levels of activity.");
    }

    private static QualityCheck CheckSignalToNoise(List<EmgChannel> channels, double minDb)
    {
        const string topic = "EMG signal-to-noise";
        var quiet = FlagWhere(channels, EmgFlags.QuietChannel, channel => channel.HasSignalToNoiseDb && channel.SignalToNoiseDb < minDb);
        if (quiet.Count == 0)
        {
            return QualityCheck.Good(topic, $"Every muscle rises at least {minDb} dB above its rest.");
        }

        return QualityCheck.Doubtful(topic,
            $"Signal-to-noise is below {minDb} dB: {Names(quiet, channel => $"{channel.SignalToNoiseDb:0.#} dB")}.",
            "The muscle was idle or never at rest, or its electrode is loose. Scaled to its peak, noise looks like activity.");
    }

    private static List<EmgChannel> FlagWhere(List<EmgChannel> channels, Flag flag, Predicate<EmgChannel> isFaulty)
    {
        var faulty = channels.FindAll(isFaulty);
        faulty.ForEach(channel => channel.Flags.Add(flag));
        return faulty;
    }

    private static string Names(List<EmgChannel> channels, Func<EmgChannel, string> measured) =>
        string.Join(", ", channels.Select(channel => $"{channel.Muscle} ({measured(channel)})"));
}
