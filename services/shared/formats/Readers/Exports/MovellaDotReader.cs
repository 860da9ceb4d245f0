using System.Text.RegularExpressions;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

/// <summary>The CSV export of the Movella (Xsens) DOT app. Its columns look like MT Manager's, but are in deg/s and microseconds.</summary>
internal sealed partial class MovellaDotReader : IFormatReader
{
    private const double TicksPerSecond = 1e6;
    private const double TickModulus = 1L << 32;

    public bool Recognises(FileProbe file) =>
        HeaderLine(file) is >= 0 and var header && file.Lines.Take(header + 1).Any(OwnWords().IsMatch);

    public FileContent Read(FileProbe file)
    {
        var header = HeaderLine(file);
        var preamble = string.Join('\n', file.Lines.Take(header));
        var columns = new SensorColumns(file, header, gyroscopeUnit: "deg/s");
        var ticks = columns.Filled("SampleTimeFine")?.Values ?? [];
        var timesS = SampleRate.Elapsed(ticks, TickModulus, TicksPerSecond);

        // The sensors offer only whole rates, whose steps they round to a microsecond.
        var rateHz = Dialect.NumberIn(OutputRate().Match(preamble).Groups[1].Value)
            ?? (SampleRate.Estimate(timesS) is { } stampedHz ? Math.Round(stampedHz) : null);
        var startS = ticks.FirstOrDefault(double.IsFinite) / TicksPerSecond;
        return columns.ToContent("movella-dot", ChannelTiming.Stated(rateHz, timesS)) with
        {
            Clock = Unsynced().IsMatch(preamble)
                ? null
                : new SharedClock(startS, startS + timesS.LastOrDefault(double.IsFinite), TickModulus / TicksPerSecond),
        };
    }

    private static int HeaderLine(FileProbe file) =>
        file.FindLine(line => line.Contains("SampleTimeFine", StringComparison.OrdinalIgnoreCase));

    [GeneratedRegex(@"^\W*(DeviceTag|AppVersion|SyncStatus)\b|\b(Euler_X|Quat_W|dq_W)\b", RegexOptions.IgnoreCase)]
    private static partial Regex OwnWords();

    [GeneratedRegex(@"OutputRate:\W*(\d+)", RegexOptions.IgnoreCase)]
    private static partial Regex OutputRate();

    [GeneratedRegex(@"SyncStatus:\W*(un|not)", RegexOptions.IgnoreCase)]
    private static partial Regex Unsynced();
}
