using Biomech.Contracts.V1;

namespace Biomech.Formats.Readers;

/// <summary>How sure it is that a file's time stamps are seconds.</summary>
public enum StampSource
{
    /// <summary>The format or the column gives their unit.</summary>
    Stated,

    /// <summary>They are dates, times of day or Unix times.</summary>
    WallClock,

    /// <summary>The column is called a time, but gives no unit.</summary>
    AssumedSeconds,

    /// <summary>Only its even steps suggest that the column is a time at all.</summary>
    Guessed,
}

/// <summary>The frame of the room in which a file gives orientations and positions.</summary>
public enum EarthFrame
{
    ZUp,
    YUp,

    /// <summary>Such as north, east, down (NED).</summary>
    ZDown,
}

/// <summary>When a channel's samples were taken, as far as its file tells.</summary>
public sealed record ChannelTiming(double? RateHz, double StartS = 0)
{
    public static ChannelTiming Unknown { get; } = new(RateHz: null);

    public double[]? TimesS { get; init; }

    public double[]? PacketNumbers { get; init; }

    /// <summary>The count at which packet numbers wrap to 0, or 0 when they never do.</summary>
    public long PacketModulus { get; init; }

    public StampSource Source { get; init; }

    /// <summary>The values of the table's column from which the stamps were made.</summary>
    public double[]? Column { get; init; }

    /// <summary>A stated rate, with the stamps only where they tell more, such as a gap.</summary>
    public static ChannelTiming Stated(double? rateHz, double[] timesS)
    {
        if (rateHz is not (> 0 and < 1e12 and var rate))
        {
            return FromStamps(timesS);
        }

        var isWhole = timesS.Length == 0 || Math.Abs(((timesS[^1] - timesS[0]) * rate) - (timesS.Length - 1)) < 0.5;
        return new ChannelTiming(rate, timesS.FirstOrDefault(double.IsFinite)) { TimesS = isWhole ? null : timesS };
    }

    public ChannelTiming Later(double seconds) =>
        seconds == 0 ? this : this with { StartS = StartS + seconds, TimesS = TimesS?.Select(timeS => timeS + seconds).ToArray() };

    public static ChannelTiming FromStamps(double[] timesS) =>
        new(SampleRate.Estimate(timesS), timesS.FirstOrDefault(double.IsFinite)) { TimesS = timesS };
}

/// <summary>One scalar column, under the file's own name and with only the file's own scale factors applied.</summary>
public sealed record FileChannel(string Name, double[] Values, string? Unit, ChannelTiming Timing)
{
    /// <summary>Its name without a unit that the file appends to it.</summary>
    public string BareName { get; init; } = Name;

    /// <summary>Other names that select it, the most telling last.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    /// <summary>Why it cannot be used as a signal, with the place. It matters only to someone who selects it.</summary>
    public string? Fault { get; init; }

    /// <summary>Reads a table's column again as text, one cell for each value. Null for a column of numbers.</summary>
    internal Func<List<string>>? ReadCells { get; init; }
}

/// <summary>Channels whose meaning the format itself gives.</summary>
/// <param name="Name">Null for the sensor of a one-sensor file, which the study names.</param>
public sealed record KnownSignal(SignalKind Kind, string? Name, IReadOnlyList<FileChannel> Channels)
{
    /// <summary>Set in a file of the whole body, from which a recording takes only its own arm.</summary>
    public Side Side { get; init; }

    /// <summary>An orientation of a body model's segment, which is the identity in the T-pose and needs no calibration.</summary>
    public bool IsTPoseSegment { get; init; }
}

/// <summary>A file's first and last moment on a wrapping clock that the files of synchronised sensors share.</summary>
public sealed record SharedClock(double StartS, double EndS, double PeriodS)
{
    /// <summary>It is the clock on the wall, which any device may follow.</summary>
    public bool IsTimeOfDay { get; init; }
}

/// <summary>What a file holds, leaving out anything that could identify a person.</summary>
public sealed record FileContent(string Format, IReadOnlyList<FileChannel> Channels)
{
    public IReadOnlyList<KnownSignal> Signals { get; init; } = [];

    public IReadOnlyList<Event> Events { get; init; } = [];

    public SharedClock? Clock { get; init; }

    /// <summary>Null where the file does not say.</summary>
    public EarthFrame? Frame { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>A table, before its signals are known, at the rate that its header states. Stamps are kept where they tell more.</summary>
    internal FileContent WithStatedRate(double? rateHz)
    {
        if (rateHz is not > 0)
        {
            return this;
        }

        var stamped = Channels[0].Timing;
        var timing = ChannelTiming.Stated(rateHz, stamped.TimesS ?? []) with
        {
            Column = stamped.Column,
            Source = stamped.Source == StampSource.WallClock ? StampSource.WallClock : StampSource.Stated,
        };
        return this with { Channels = [.. Channels.Select(channel => channel with { Timing = timing })] };
    }
}
