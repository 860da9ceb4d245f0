using System.Text.RegularExpressions;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

/// <summary>The text export of Xsens MT Manager: one sensor, with any separator and any choice of columns.</summary>
internal sealed partial class XsensReader : IFormatReader
{
    // Xsens counts time in 32 bits at 10 kHz, and packets in 16.
    private const double FineTicksPerSecond = 10_000;
    private const long TickModulus = 1L << 32;
    private const long PacketModulus = 1 << 16;

    public bool Recognises(FileProbe file) => file.FindLine(ColumnNames().IsMatch) is > 0 and var header
        && file.Lines.Take(header).Any(line => line.TrimStart('"', ' ').StartsWith("//", StringComparison.Ordinal));

    public FileContent Read(FileProbe file)
    {
        var header = file.FindLine(ColumnNames().IsMatch);
        var columns = new SensorColumns(file, header, gyroscopeUnit: "rad/s");
        var timesS = columns.Filled("SampleTimeFine") is { } ticks ? SampleRate.Elapsed(ticks.Values, TickModulus, FineTicksPerSecond) : [];
        var rateHz = file.Lines.Take(header).Select(line => Dialect.NumberIn(UpdateRate().Match(line).Groups[1].Value))
            .FirstOrDefault(stated => stated > 0) ?? SampleRate.Estimate(timesS);
        var timing = (columns.Filled("PacketCounter") ?? columns.Filled("Counter")) is { } packets
            ? new ChannelTiming(rateHz) { PacketNumbers = packets.Values, PacketModulus = PacketModulus }
            : ChannelTiming.Stated(rateHz, timesS);
        var frame = file.Lines.Take(header).Any(NorthEastDown().IsMatch) ? EarthFrame.ZDown : (EarthFrame?)null;
        return columns.ToContent("xsens-mt-manager", timing) with { Frame = frame };
    }

    [GeneratedRegex(@"Coordinate system:\W*NED\b", RegexOptions.IgnoreCase)]
    private static partial Regex NorthEastDown();

    [GeneratedRegex(@"^(?!\W*//).*\b(PacketCounter|SampleTimeFine|Acc_X|Gyr_X|Quat_q0|Roll\W+Pitch|Mat\[1)\b", RegexOptions.IgnoreCase)]
    private static partial Regex ColumnNames();

    [GeneratedRegex(@"(?:Update|Sample) Rate:\s*(\d+(?:[.,]\d+)?)\s*Hz", RegexOptions.IgnoreCase)]
    private static partial Regex UpdateRate();
}
