using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

/// <summary>
/// The 3D export of Qualisys Track Manager, in millimetres, with or without a row of names and columns of frame and time.
/// </summary>
internal sealed class QualisysReader : IFormatReader
{
    public bool Recognises(FileProbe file) => LineOf(file, "NO_OF_FRAMES") == 0 && LineOf(file, "MARKER_NAMES") > 0;

    public FileContent Read(FileProbe file)
    {
        var namesAt = LineOf(file, "MARKER_NAMES");
        var dialect = Dialect.Sniff([.. file.Lines.Skip(namesAt)]);
        string[] CellsOf(int line) => line < 0 ? [] : [.. dialect.Split(file.Lines[line]).Where(cell => cell != "")];
        var markers = CellsOf(namesAt).Skip(1).Select(KnownSignals.WithoutSubject).ToList();
        var dataAt = Enumerable.Range(namesAt, file.Lines.Count - namesAt)
            .FirstOrDefault(line => CellsOf(line) is [var first, ..] && dialect.TryParse(first, out _), -1);
        if (dataAt < 0 || markers.Count == 0)
        {
            throw new InvalidDataException("It names no markers, or has no rows of numbers.");
        }

        var hasTime = CellsOf(dataAt - 1) is ["Frame", ..] || CellsOf(dataAt).Length == 2 + (3 * markers.Count);
        var firstColumn = hasTime ? 2 : 0;
        var table = NumberTable.Read(file, dialect, dataAt, firstColumn + (3 * markers.Count));
        var rateHz = Dialect.NumberIn(CellsOf(LineOf(file, "FREQUENCY")).ElementAtOrDefault(1));
        var timing = ChannelTiming.Stated(rateHz, hasTime ? table[1] : []);

        FileChannel Axis(int marker, int axis) =>
            table.Channel(firstColumn + (3 * marker) + axis, $"{markers[marker]} {"XYZ"[axis]}", "mm", timing);
        var axes = markers.Select((_, marker) => new[] { Axis(marker, 0), Axis(marker, 1), Axis(marker, 2) }).ToList();
        axes.ForEach(EmptyWhereUnseen);
        FileChannel[] clock = hasTime ? [table.Channel(0, "Frame", null, timing), table.Channel(1, "Time", "s", timing)] : [];
        return new FileContent("qualisys-tsv", [.. clock, .. axes.SelectMany(marker => marker)])
        {
            Signals = KnownSignals.NamedApart(markers.Zip(axes, KnownSignals.Marker).SelectMany(marker => marker)),
            Events = [.. Enumerable.Range(0, dataAt).Select(line => EventIn(CellsOf(line))).OfType<Event>()],
            Warnings = table.Warnings,
        };
    }

    /// <summary>A line of the header with the event's name, frame and time.</summary>
    private static Event? EventIn(string[] cells) =>
        cells is [var key, var name, _, var time] && Spelling.Same(key, "EVENT") && Dialect.NumberIn(time) is { } onsetS
            ? new Event { OnsetS = onsetS, TrialType = name }
            : null;

    /// <summary>Unless told otherwise, the program writes three zeros for a marker that it does not see.</summary>
    private static void EmptyWhereUnseen(FileChannel[] axes)
    {
        for (var row = 0; row < axes[0].Values.Length; row++)
        {
            if (Array.TrueForAll(axes, axis => axis.Values[row] == 0))
            {
                Array.ForEach(axes, axis => axis.Values[row] = double.NaN);
            }
        }
    }

    private static int LineOf(FileProbe file, string key) =>
        file.FindLine(line => line.TrimStart('"', ' ').StartsWith(key, StringComparison.OrdinalIgnoreCase));
}
