using System.Text.RegularExpressions;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

/// <summary>ActiLife's CSV export: ten lines about the device, then raw samples or counts, with or without names and time stamps.</summary>
internal sealed partial class ActiGraphReader : IFormatReader
{
    public static readonly string[] AxisNames = ["Accelerometer X", "Accelerometer Y", "Accelerometer Z"];

    public bool Recognises(FileProbe file) => file.FindLine(Title().IsMatch) >= 0;

    public FileContent Read(FileProbe file)
    {
        var bodyAt = file.FindLine(Rule().IsMatch) + 1;
        Damage.Unless(bodyAt > 0, "Its header is incomplete.");
        var header = string.Join('\n', file.Lines.Take(bodyAt));
        var table = DelimitedReader.Read(file, skippedLines: bodyAt);
        if (ClockText.SecondOfDay(Epoch().Match(header).Groups[1].Value) is > 0 and var epochS)
        {
            return table.WithStatedRate(1 / epochS) with { Format = "actigraph-counts" };
        }

        table = table.WithStatedRate(Dialect.NumberIn(Rate().Match(header).Groups[1].Value));
        var firstAxis = table.Clock is null ? 0 : 1;
        FileChannel Described(FileChannel channel, int column) => channel switch
        {
            _ when Spelling.Fold(channel.Name).StartsWith("gyroscope", StringComparison.Ordinal) => channel with { Unit = "deg/s" },
            _ when Spelling.Fold(channel.Name).StartsWith("magnetometer", StringComparison.Ordinal) => channel with { Unit = "uT" },
            _ when column - firstAxis is >= 0 and < 3 and var axis => channel with { Unit = "g", BareName = AxisNames[axis] },
            _ => channel,
        };
        var channels = table.Channels.Select(Described).ToList();
        return table with
        {
            Format = "actigraph-csv",
            Channels = channels,
            Signals = InertialColumns.Find(channels),
            Clock = table.Clock ?? ClockOf(header, channels[0]),
        };
    }

    private static SharedClock? ClockOf(string header, FileChannel channel) =>
        ClockText.SecondOfDay(StartTime().Match(header).Groups[1].Value) is { } startS && channel.Timing.RateHz is { } rateHz
            ? new SharedClock(startS, startS + (channel.Values.Length / rateHz), ClockText.SecondsPerDay) { IsTimeOfDay = true }
            : null;

    [GeneratedRegex(@"^\W*Data (Table )?File Created By ActiGraph", RegexOptions.IgnoreCase)]
    private static partial Regex Title();

    [GeneratedRegex(@"^\W*-{20}\W*$")]
    private static partial Regex Rule();

    [GeneratedRegex(@"\bat ([0-9]+) Hz", RegexOptions.IgnoreCase)]
    private static partial Regex Rate();

    [GeneratedRegex(@"Epoch Period \(hh:mm:ss\) ([0-9:]+)", RegexOptions.IgnoreCase)]
    private static partial Regex Epoch();

    [GeneratedRegex("Start Time ([0-9:]+)", RegexOptions.IgnoreCase)]
    private static partial Regex StartTime();
}
