using System.Text.RegularExpressions;
using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers;

/// <summary>The text export of Xsens MT Manager: one sensor, with any separator and any choice of columns.</summary>
internal sealed partial class XsensReader : IFormatReader
{
    private const double FineTicksPerSecond = 10_000;

    private static readonly (string Prefix, string Unit)[] UnitByPrefix =
        [("Acc_", "m/s2"), ("FreeAcc_", "m/s2"), ("Gyr_", "rad/s"), ("Mag_", "a.u."), ("Roll", "deg"), ("Pitch", "deg"), ("Yaw", "deg")];

    private static readonly (SignalKind Kind, string[] Columns)[] SignalColumns =
    [
        (SignalKind.Acc, ["Acc_X", "Acc_Y", "Acc_Z"]),
        (SignalKind.Gyr, ["Gyr_X", "Gyr_Y", "Gyr_Z"]),
        (SignalKind.Mag, ["Mag_X", "Mag_Y", "Mag_Z"]),
        (SignalKind.Orientation, ["Quat_q0", "Quat_q1", "Quat_q2", "Quat_q3"]),
    ];

    public bool Recognises(FileProbe file) =>
        HeaderLine(file) is > 0 and var header && file.Lines.Take(header).Any(line => line.TrimStart('"', ' ').StartsWith("//", StringComparison.Ordinal));

    public FileContent Read(FileProbe file)
    {
        var header = HeaderLine(file);
        var dialect = Dialect.Sniff([.. file.Lines.Skip(header)]);
        var names = dialect.Split(file.Lines[header]);
        using var rows = RowReader.Open(file.Path, dialect, header + 1);
        var channels = NumberColumn.ReadAll(rows, names.Length, file.Path).Zip(names)
            .Where(column => column.Second != "")
            .Select(column => new FileChannel(column.Second, column.First.Take(), UnitOf(column.Second), ChannelTiming.Unknown)
            {
                Fault = column.First.Fault,
            })
            .ToList();

        // Columns that were not recorded are exported all the same, empty.
        FileChannel? Filled(string name) => channels.Find(channel => Spelling.Same(channel.Name, name) && channel.Values.Any(double.IsFinite));
        var rateHz = StatedRate(file.Lines.Take(header))
            ?? (Filled("SampleTimeFine") is { } ticks ? SampleRate.Estimate([.. ticks.Values.Select(tick => tick / FineTicksPerSecond)]) : null);
        var timing = new ChannelTiming(rateHz) { PacketNumbers = Filled("PacketCounter")?.Values, PacketModulus = 1 << 16 };
        channels = [.. channels.Select(channel => channel with { Timing = timing })];
        return new FileContent("xsens-mt-manager", channels)
        {
            Signals =
            [
                .. from signal in SignalColumns
                   let found = signal.Columns.Select(Filled).OfType<FileChannel>().ToList()
                   where found.Count == signal.Columns.Length
                   select new KnownSignal(signal.Kind, null, found),
            ],
        };
    }

    private static int HeaderLine(FileProbe file) => file.Lines.Take(60).ToList().FindIndex(ColumnNames().IsMatch);

    private static string? UnitOf(string name) =>
        Array.Find(UnitByPrefix, known => name.StartsWith(known.Prefix, StringComparison.OrdinalIgnoreCase)).Unit;

    private static double? StatedRate(IEnumerable<string> comments) =>
        comments.Select(line => UpdateRate().Match(line)).FirstOrDefault(match => match.Success) is { } stated
        && new Dialect(';', DecimalComma: false).TryParse(stated.Groups[1].Value.Replace(',', '.'), out var rateHz) && rateHz > 0
            ? rateHz
            : null;

    [GeneratedRegex(@"^(?!\W*//).*\b(PacketCounter|SampleTimeFine|Acc_X|Gyr_X|Quat_q0)\b", RegexOptions.IgnoreCase)]
    private static partial Regex ColumnNames();

    [GeneratedRegex(@"(?:Update|Sample) Rate:\s*(\d+(?:[.,]\d+)?)\s*Hz", RegexOptions.IgnoreCase)]
    private static partial Regex UpdateRate();
}
