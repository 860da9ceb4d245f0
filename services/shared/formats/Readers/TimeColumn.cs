using System.Text.RegularExpressions;
using Biomech.Contracts;
using Biomech.Formats.Text;
using Biomech.Numerics;

namespace Biomech.Formats.Readers;

/// <summary>The column of a table that says when each row was taken, found by its name, its unit or its content.</summary>
/// <param name="Clock">Set for dates and times of day, whose stamps then count from the first row.</param>
internal sealed partial record TimeColumn(FileChannel Column, ChannelTiming Timing, SharedClock? Clock = null)
{
    // The limits are our own. Stamps may repeat or run late, but seldom go back.
    private const int RowsSampled = 2000;
    private const double MostBackwardShare = 0.05;

    // Unix time from the year 2001 to 2100.
    private const double EarliestUnixS = 1e9;
    private const double LatestUnixS = 4.1e9;

    // A first column is taken for seconds when it has enough rows, most of its steps are alike, and no sensor is slower.
    private const int FewestGuessedRows = 20;
    private const double MaxGuessedStepRatio = 2.5;
    private const double SlowestGuessedHz = 5;

    private static readonly double[] UnixTicksPerSecond = [1, 1e3, 1e6, 1e9];

    private static readonly string[] UsualNames =
    [
        "time", "t", "timestamp", "time_stamp", "seconds", "time_s", "t_s", "time_sec", "time_ms", "t_ms", "time_us", "timestamp_s",
        "timestamp_ms", "timestamp_us",
    ];

    public static bool IsUsualName(string name) => UsualNames.Any(known => Spelling.Same(name, known));

    /// <summary>Also a second column of times, which is not followed but is no signal either.</summary>
    public static bool HoldsTimes(FileChannel channel) =>
        IsUsualName(channel.BareName) || channel.Values == channel.Timing.Column || (IsCalledTime(channel) && Rises(channel.Values));

    /// <param name="clock">The column that was read as times of day, if any.</param>
    public static TimeColumn? Find(List<FileChannel> channels, FileChannel? clock, string path)
    {
        var numeric = channels.FindAll(channel => channel != clock && channel.Values.Any(double.IsFinite));
        var column = numeric.Find(channel => IsUsualName(channel.BareName))
            ?? numeric.Find(channel => IsCalledTime(channel) && Rises(channel.Values))
            ?? numeric.Find(channel => UnixTicksOf(channel.Values) is not null && Rises(channel.Values))
            ?? clock;
        if (column is null)
        {
            return Guess(channels[0]);
        }

        if (column.Fault is not null)
        {
            throw new BadInputException($"{path}: in column '{column.Name}', {column.Fault}; correct the cell or remove the row.");
        }

        if (column == clock)
        {
            return OfTimesOfDay(column);
        }

        return UnixTicksOf(column.Values) is { } ticksPerSecond ? OfUnixTimes(column, ticksPerSecond) : OfElapsedTimes(column);
    }

    private static TimeColumn OfTimesOfDay(FileChannel column)
    {
        var timesS = SampleRate.Elapsed(column.Values, ClockText.SecondsPerDay, countsPerSecond: 1);
        return OnWallClock(column, timesS, column.Values.FirstOrDefault(double.IsFinite));
    }

    private static TimeColumn OfUnixTimes(FileChannel column, double ticksPerSecond)
    {
        // A logger that has no time yet writes 0.
        bool IsSet(double ticks) => ticks >= EarliestUnixS * ticksPerSecond;
        var first = column.Values.First(IsSet);
        var timesS = Array.ConvertAll(column.Values, ticks => IsSet(ticks) ? (ticks - first) / ticksPerSecond : double.NaN);
        return OnWallClock(column, timesS, first / ticksPerSecond % ClockText.SecondsPerDay);
    }

    private static TimeColumn OnWallClock(FileChannel column, double[] timesS, double firstSecondOfDay)
    {
        // Large numbers hold a time only to a fraction of a microsecond, which is noise and no jitter.
        const int microseconds = 6;
        var roundedS = Array.ConvertAll(timesS, timeS => Math.Round(timeS, microseconds));
        var lastS = firstSecondOfDay + roundedS.LastOrDefault(double.IsFinite);
        var clock = new SharedClock(firstSecondOfDay, lastS, ClockText.SecondsPerDay) { IsTimeOfDay = true };
        return new(column, ChannelTiming.FromStamps(roundedS) with { Column = column.Values, Source = StampSource.WallClock }, clock);
    }

    private static TimeColumn? OfElapsedTimes(FileChannel column)
    {
        var unit = column.Unit ?? UnitInName(column.Name);
        if (Units.SecondsPer(unit ?? "s") is not { } scale)
        {
            return null;
        }

        var timesS = scale == 1 ? column.Values : Array.ConvertAll(column.Values, value => value * scale);
        var source = unit is null ? StampSource.AssumedSeconds : StampSource.Stated;
        return new(column, ChannelTiming.FromStamps(timesS) with { Column = column.Values, Source = source });
    }

    /// <summary>A first column without a telling name, which rises by small, even steps. Row numbers rise by 1.</summary>
    private static TimeColumn? Guess(FileChannel first)
    {
        var values = first.Values;
        var steps = EvenSample.Of(values.Length - 1, RowsSampled, row => values[row + 1] - values[row]);
        var isEven = steps.Quantile(0.1) > 0 && steps.Quantile(0.9) < MaxGuessedStepRatio * steps.Quantile(0.1);
        if (first is not { Unit: null, Fault: null } || steps.Count < FewestGuessedRows || !isEven || !Rises(values))
        {
            return null;
        }

        var timing = ChannelTiming.FromStamps(values) with { Column = values, Source = StampSource.Guessed };
        return timing.RateHz > SlowestGuessedHz ? new TimeColumn(first, timing) : null;
    }

    private static bool IsCalledTime(FileChannel channel) =>
        channel.Unit is { } unit ? Units.SecondsPer(unit) is not null : TimeWord().IsMatch(channel.Name);

    private static string? UnitInName(string name) =>
        Word().Matches(name).Select(word => word.Value).LastOrDefault(word => Units.SecondsPer(word) is not null);

    private static bool Rises(double[] values)
    {
        var steps = EvenSample.Of(values.Length - 1, RowsSampled, row => values[row + 1] - values[row]);
        var levels = EvenSample.Of(values.Length, RowsSampled, row => values[row]);
        return steps.Quantile(MostBackwardShare) >= 0 && levels.Quantile(0.25) < levels.Quantile(0.75);
    }

    private static double? UnixTicksOf(double[] values)
    {
        var median = EvenSample.Of(values.Length, RowsSampled, row => values[row]).Quantile(0.5);
        var step = EvenSample.Of(values.Length - 1, RowsSampled, row => values[row + 1] - values[row]).Quantile(0.5);

        // Microseconds since a device was switched on reach the size of Unix seconds, but rise far faster from row to row.
        bool Fits(double ticks) => median / ticks is >= EarliestUnixS and <= LatestUnixS && step <= ticks;
        return UnixTicksPerSecond.Where(Fits).Cast<double?>().FirstOrDefault();
    }

    [GeneratedRegex(
        @"time|stamp|elapsed|zeit|tijd|tiempo|czas|aika|время|时间|時間|시간"
        + @"|(?<!\p{L})(temps|tempo|tid|unix|utc|clock|sec|secs|seconds|ms|millis|milliseconds|micros)(?!\p{L})",
        RegexOptions.IgnoreCase)]
    private static partial Regex TimeWord();

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+")]
    private static partial Regex Word();
}
