using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

/// <summary>The table of one inertial sensor, as Xsens and Movella name its columns.</summary>
internal sealed class SensorColumns
{
    private readonly List<FileChannel> _channels;
    private readonly List<string> _warnings;

    public SensorColumns(FileProbe file, int headerLine, string gyroscopeUnit)
    {
        (string Prefix, string Unit)[] units =
        [
            ("Acc_", "m/s2"), ("FreeAcc_", "m/s2"), ("Gyr_", gyroscopeUnit), ("Mag_", "a.u."), ("Roll", "deg"), ("Pitch", "deg"),
            ("Yaw", "deg"), ("Euler_", "deg"),
        ];
        string? UnitOf(string name) => Array.Find(units, known => name.StartsWith(known.Prefix, StringComparison.OrdinalIgnoreCase)).Unit;

        var dialect = Dialect.Sniff([.. file.Lines.Skip(headerLine)]);
        var names = dialect.Split(file.Lines[headerLine]);
        var hasUnitsRow = !dialect.Split(file.Lines.ElementAtOrDefault(headerLine + 1) ?? "").Any(cell => dialect.TryParse(cell, out _));
        var table = NumberTable.Read(file, dialect, headerLine + (hasUnitsRow ? 2 : 1), names.Length);
        _warnings = table.Warnings;
        _channels =
        [
            .. names.Index().Where(column => column.Item != "")
                .Select(column => table.Channel(column.Index, column.Item, UnitOf(column.Item), ChannelTiming.Unknown)),
        ];
    }

    /// <summary>Null also for the columns that were not recorded, which are exported all the same, empty.</summary>
    public FileChannel? Filled(string name) =>
        _channels.Find(channel => Spelling.Same(channel.Name, name) && channel.Values.Any(double.IsFinite));

    public FileContent ToContent(string format, ChannelTiming timing)
    {
        List<FileChannel> Timed(IEnumerable<FileChannel> channels) => [.. channels.Select(channel => channel with { Timing = timing })];
        (SignalKind Kind, List<FileChannel>? Channels)[] signals =
        [
            (SignalKind.Acc, All("Acc_", "X Y Z")), (SignalKind.Gyr, All("Gyr_", "X Y Z")), (SignalKind.Mag, All("Mag_", "X Y Z")),
            (SignalKind.Orientation, All("Quat_q", "0 1 2 3") ?? All("Quat_", "W X Y Z") ?? FromMatrix() ?? FromAngles()),
        ];
        return new FileContent(format, Timed(_channels))
        {
            Signals =
            [
                .. signals.Where(signal => signal.Channels is not null)
                    .Select(signal => new KnownSignal(signal.Kind, null, Timed(signal.Channels ?? []))),
            ],
            Warnings = _warnings,
        };
    }

    private List<FileChannel>? All(string prefix, string endings)
    {
        var found = endings.Split(' ').Select(ending => Filled(prefix + ending)).ToList();
        return found.Contains(null) ? null : [.. found.OfType<FileChannel>()];
    }

    /// <summary>Shepperd's (1978) method: of four formulas, the one that divides by the largest component.</summary>
    private List<FileChannel>? FromMatrix() =>
        Quaternions(All("Mat", "[1][1] [1][2] [1][3] [2][1] [2][2] [2][3] [3][1] [3][2] [3][3]"), m =>
        {
            double[][] products =
            [
                [1 + m[0] + m[4] + m[8], m[7] - m[5], m[2] - m[6], m[3] - m[1]],
                [m[7] - m[5], 1 + m[0] - m[4] - m[8], m[1] + m[3], m[2] + m[6]],
                [m[2] - m[6], m[1] + m[3], 1 - m[0] + m[4] - m[8], m[5] + m[7]],
                [m[3] - m[1], m[2] + m[6], m[5] + m[7], 1 - m[0] - m[4] + m[8]],
            ];
            var best = products.Index().MaxBy(row => row.Item[row.Index]).Item;
            var length = double.CopySign(Math.Sqrt(best.Sum(part => part * part)), best[0]);
            return Array.ConvertAll(best, part => part / length);
        });

    /// <summary>Roll, pitch and yaw turn about the earth's x, y and z, in that order.</summary>
    private List<FileChannel>? FromAngles() => Quaternions(All("", "Roll Pitch Yaw") ?? All("Euler_", "X Y Z"), degrees =>
    {
        var (sx, cx) = double.SinCosPi(degrees[0] / 360);
        var (sy, cy) = double.SinCosPi(degrees[1] / 360);
        var (sz, cz) = double.SinCosPi(degrees[2] / 360);
        return
        [
            (cx * cy * cz) + (sx * sy * sz), (sx * cy * cz) - (cx * sy * sz),
            (cx * sy * cz) + (sx * cy * sz), (cx * cy * sz) - (sx * sy * cz),
        ];
    });

    private static List<FileChannel>? Quaternions(List<FileChannel>? columns, Func<double[], double[]> convert)
    {
        if (columns is null)
        {
            return null;
        }

        var fault = columns.Select(column => column.Fault).FirstOrDefault(found => found is not null);
        var rows = columns[0].Values.Select((_, row) => convert([.. columns.Select(column => column.Values[row])])).ToList();
        return
        [
            .. "WXYZ".Select((axis, part) =>
                new FileChannel($"Quat_{axis}", [.. rows.Select(row => row[part])], null, ChannelTiming.Unknown) { Fault = fault }),
        ];
    }
}
