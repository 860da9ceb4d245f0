using Biomech.Contracts.V1;
using Biomech.EmgProcessing.Arrays;

namespace Biomech.EmgProcessing.Envelopes;

/// <summary>Answers, for each muscle, whether its channel can be trusted.</summary>
internal static class ChannelQuality
{
    public const string FlatFlag = "flat_channel";

    /// <summary>What the samples say before any filter.</summary>
    public static EmgChannel Inspect(Signal signal, double[] samples)
    {
        var health = ElectrodeHealth.Of(samples);
        var channel = new EmgChannel
        {
            Muscle = signal.Name,
            Unit = signal.Unit,
            IsProcessed = signal.Kind == SignalKind.Envelope,
            IsUsable = !health.IsFlat && health.MissingPercent < 100,
        };
        if (channel is { IsUsable: true, IsProcessed: false })
        {
            var spectrum = PowerSpectrum.Welch(samples, signal.RateHz);
            var (at50, at60) = (spectrum?.LinePercent(50) ?? 0, spectrum?.LinePercent(60) ?? 0);
            (channel.MainsHz, channel.MainsPercent) = at60 > at50 ? (60, at60) : (50, at50);
            channel.ClippedPercent = health.ClippedPercent;
            if (Heartbeat.RateBpm(samples, signal.RateHz) is { } rateBpm)
            {
                channel.HeartRateBpm = rateBpm;
            }
        }

        return channel;
    }

    /// <summary>60 Hz where the channels hum more at that than at 50 Hz.</summary>
    public static double MainsHz(IEnumerable<EmgChannel> channels) =>
        channels.Sum(channel => channel.MainsHz == 60 ? channel.MainsPercent : -channel.MainsPercent) > 2 ? 60 : 50;

    /// <summary>Flags the channels, and adds a check for each kind of fault.</summary>
    public static void Judge(EnvelopeDetails details, EmgQualitySettings limits, StepOutput output)
    {
        void Check(string topic, string flag, Func<EmgChannel, string?> fault, string finding, string allClear, string remedy)
        {
            var faulty = details.Channels.Where(channel => fault(channel) is not null).ToList();
            faulty.ForEach(channel => channel.Flags.Add(flag));
            var names = string.Join(", ", faulty.Select(channel => $"{channel.Muscle} {fault(channel)}".TrimEnd()));
            var verdict = faulty.Count == 0 ? Verdict.Good : flag == FlatFlag ? Verdict.Bad : Verdict.Doubtful;
            output.AddCheck(topic, verdict, faulty.Count == 0 ? allClear : $"{finding}: {names}.", remedy);
        }

        Check("Dead EMG channels", FlatFlag, channel => channel.IsUsable ? null : "",
            "Flat or empty, and left out", "No muscle's channel is flat.", "Check the electrode, its cable and the column that is read.");
        if (details.Channels.All(channel => channel.IsProcessed))
        {
            return;
        }

        Check("EMG clipping", "clipped",
            channel => channel.ClippedPercent > limits.MaxClippedPercent ? $"({channel.ClippedPercent:0.##}%)" : null,
            $"Clipped in more than {limits.MaxClippedPercent}% of the samples",
            "No muscle's channel is clipped.",
            "Lower the amplifier's gain.");

        var humming = details.Channels.Where(channel => channel.MainsPercent > limits.MaxMainsPercent).ToList();
        Check("Mains hum in EMG", "mains_hum",
            channel => humming.Contains(channel) ? $"({channel.MainsPercent:0}% at {channel.MainsHz} Hz)" : null,
            $"Mains is more than {limits.MaxMainsPercent}% of the power",
            $"Mains is at most {limits.MaxMainsPercent}% of any muscle's power.",
            humming.Find(channel => channel.MainsHz != details.NotchHz) is { } missed
                ? $"Set emg-processing.filter.notch_hz to {missed.MainsHz}, and check the reference electrode."
                : "The notch removes it but not its harmonics; check the skin contact and the reference electrode.");
        Check("ECG in EMG", "ecg", channel => channel.HasHeartRateBpm ? $"({channel.HeartRateBpm:0} a minute)" : null,
            "Pulses like a heartbeat (ECG) show", "No heartbeat shows in any muscle.",
            "Keep emg-processing.filter.high_pass_hz at 30 or more, and distrust low levels of activity.");
        Check("EMG signal-to-noise", "quiet_channel",
            channel =>
                channel.HasSignalToNoiseDb && channel.SignalToNoiseDb < limits.MinSignalToNoiseDb
                    ? $"({channel.SignalToNoiseDb:0.#} dB)"
                    : null,
            $"Signal-to-noise is below {limits.MinSignalToNoiseDb} dB",
            $"Every muscle rises at least {limits.MinSignalToNoiseDb} dB above its rest.",
            "The muscle was idle or never at rest, or its electrode is loose. Scaled to its peak, noise looks like activity.");
    }
}
