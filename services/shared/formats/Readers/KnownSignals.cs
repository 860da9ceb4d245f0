using System.Text.RegularExpressions;
using Biomech.Contracts.V1;

namespace Biomech.Formats.Readers;

/// <summary>What several formats have in common when they say what their channels are.</summary>
internal static partial class KnownSignals
{
    /// <summary>The voltages that are labelled as EMG, without the unused inputs that hold only zeros.</summary>
    public static List<KnownSignal> LabelledEmg(IEnumerable<FileChannel> channels) => NamedApart(channels
        .Where(channel => IsLabelledEmg(channel.BareName) && IsLiveVoltage(channel))
        .Select(channel => new KnownSignal(SignalKind.Emg, EmgPrefix().Replace(channel.BareName, ""), [channel])));

    public static bool IsLabelledEmg(string name) => EmgWord().IsMatch(name);

    public static bool IsLiveVoltage(FileChannel channel) =>
        Units.Convert(SignalKind.Emg, channel.Unit) is not null && channel.Values.Any(value => Math.Abs(value) > 0);

    /// <summary>Numbers the second and later signals that share a kind and a name.</summary>
    public static List<KnownSignal> NamedApart(IEnumerable<KnownSignal> signals)
    {
        var seen = new Dictionary<(SignalKind, string?), int>();
        KnownSignal Numbered(KnownSignal signal)
        {
            var count = seen.GetValueOrDefault((signal.Kind, signal.Name)) + 1;
            seen[(signal.Kind, signal.Name)] = count;
            return count == 1 ? signal : signal with { Name = $"{signal.Name}_{count}" };
        }

        return [.. signals.Select(Numbered)];
    }

    /// <summary>One of a vector's channels, which <c>from: OWNER</c> selects together.</summary>
    public static FileChannel Component(string owner, string axes, int index, double[] values, string? unit, ChannelTiming timing) =>
        new($"{owner}.{axes[index]}", values, unit, timing) { Aliases = [$"{owner}[{index + 1}]"] };

    /// <summary>A marker, unless it was never seen.</summary>
    public static IEnumerable<KnownSignal> Marker(string name, IReadOnlyList<FileChannel> axes) =>
        axes.Count == 3 && axes[0].Values.Any(double.IsFinite) ? [new KnownSignal(SignalKind.Marker, name, axes)] : [];

    /// <summary>Motion capture systems write <c>Subject:Marker</c>, and the subject may be a person's name.</summary>
    public static string WithoutSubject(string label) => label[(label.LastIndexOf(':') + 1)..].Trim();

    [GeneratedRegex("(?<![a-z])s?emg(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex EmgWord();

    [GeneratedRegex(@"^emg[\s_:.-]+(?=\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex EmgPrefix();
}
