using Biomech.Contracts.V1;

namespace Biomech.Formats.Readers;

/// <summary>When a channel's samples were taken, as far as its file tells.</summary>
internal sealed record ChannelTiming(double? RateHz, double StartS = 0)
{
    public static ChannelTiming Unknown { get; } = new(RateHz: null);

    public double[]? TimesS { get; init; }

    public double[]? PacketNumbers { get; init; }

    /// <summary>The count at which packet numbers wrap to 0, or 0 when they never do.</summary>
    public long PacketModulus { get; init; }

    public static ChannelTiming FromStamps(double[] timesS) =>
        new(SampleRate.Estimate(timesS), timesS.FirstOrDefault(double.IsFinite)) { TimesS = timesS };
}

/// <summary>One scalar column, under the file's own name and with only the file's own scale factors applied.</summary>
internal sealed record FileChannel(string Name, double[] Values, string? Unit, ChannelTiming Timing)
{
    /// <summary>Its name without a unit that the file appends to it.</summary>
    public string BareName { get; init; } = Name;

    /// <summary>Other names that select it, the least ambiguous last.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    /// <summary>Why it cannot be used as a signal, with the place. It matters only to someone who selects it.</summary>
    public string? Fault { get; init; }
}

/// <summary>Channels whose meaning the format itself gives.</summary>
/// <param name="Name">Null for the sensor of a one-sensor file, which the study names.</param>
internal sealed record KnownSignal(SignalKind Kind, string? Name, IReadOnlyList<FileChannel> Channels);

/// <summary>What a file holds, leaving out anything that could identify a person.</summary>
internal sealed record FileContent(string Format, IReadOnlyList<FileChannel> Channels)
{
    public IReadOnlyList<KnownSignal> Signals { get; init; } = [];

    public IReadOnlyList<Event> Events { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
