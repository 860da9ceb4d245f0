using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers;
using Biomech.Formats.Text;

namespace Biomech.Formats.Bids;

/// <summary>A BIDS-Motion table, which has no header: its columns are the rows of its channel table.</summary>
internal static class BidsMotion
{
    /// <summary>A further column of the channel table, for signals that BIDS has no type for.</summary>
    public const string KindColumn = "signal_kind";

    public static readonly (SignalKind Kind, string Type, string[] Components)[] Vectors =
    [
        (SignalKind.Acc, "ACCEL", ["x", "y", "z"]), (SignalKind.Gyr, "GYRO", ["x", "y", "z"]), (SignalKind.Mag, "MAGN", ["x", "y", "z"]),
        (SignalKind.Marker, "POS", ["x", "y", "z"]), (SignalKind.Orientation, "ORNT", ["quat_w", "quat_x", "quat_y", "quat_z"]),
    ];

    private static readonly SignalKind[] Scalars = [SignalKind.Envelope, SignalKind.Force, SignalKind.Sync, SignalKind.Counter];

    public static bool Recognises(string path, Sidecars sidecars) => BidsName.Of(path).Suffix == "motion" && sidecars.Channels is not null;

    public static FileContent Read(FileProbe file, Sidecars sidecars)
    {
        var rows = sidecars.Channels?.Rows ?? [];
        var dialect = Dialect.Sniff(file.Lines);
        var first = dialect.Split(file.Lines.FirstOrDefault(line => line != "") ?? "");
        if (first.Length < rows.Count)
        {
            throw file.Error($"it has {first.Length} columns, but its channels.tsv lists {rows.Count}; correct that table.");
        }

        var hasHeader = rows.Count > 0 && first[0] == sidecars.Cell(rows[0], "name") && !dialect.TryParse(first[0], out _);
        var table = NumberTable.Read(file, dialect, hasHeader ? 1 : 0, rows.Count);
        var latency = rows.ToList().FindIndex(row => Spelling.Same(sidecars.Cell(row, "type"), "LATENCY"));
        var timing = latency < 0 ? new ChannelTiming(sidecars.RateHz()) : ChannelTiming.Stated(sidecars.RateHz(), table[latency]);
        var described = rows.Select((row, index) =>
            (Row: row, Channel: table.Channel(index, sidecars.Cell(row, "name"), sidecars.Cell(row, "units"), timing))).ToList();

        var signals = new List<KnownSignal>();
        var points = described.GroupBy(entry => (Type: sidecars.Cell(entry.Row, "type"), Point: sidecars.Cell(entry.Row, "tracked_point")));
        foreach (var point in points)
        {
            var (kind, _, components) = Array.Find(Vectors, vector => Spelling.Same(vector.Type, point.Key.Type));
            var parts = (components ?? []).SelectMany(component =>
                point.Where(entry => Spelling.Same(sidecars.Cell(entry.Row, "component"), component)).Select(entry => entry.Channel))
                    .ToList();
            if (parts.Count == components?.Length)
            {
                signals.Add(new KnownSignal(kind, point.Key.Point == "" ? null : point.Key.Point, parts));
                continue;
            }

            foreach (var (row, channel) in point)
            {
                var scalar = Spelling.Same(point.Key.Type, "JNTANG")
                    ? SignalKind.Angle
                    : Array.Find(Scalars, known => Spelling.Same(SettingNames.Of(known), sidecars.Cell(row, KindColumn)));
                if (scalar != SignalKind.Unspecified)
                {
                    signals.Add(new KnownSignal(scalar, channel.Name, [channel]));
                }
            }
        }

        var channels = described.ConvertAll(entry => entry.Channel);
        return new FileContent("bids-motion", channels) { Signals = signals, Warnings = table.Warnings };
    }
}
