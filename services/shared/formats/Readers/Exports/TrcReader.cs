using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

/// <summary>Marker trajectories in the .trc format of OpenSim and Motion Analysis.</summary>
internal sealed class TrcReader : IFormatReader
{
    public bool Recognises(FileProbe file) => LineOf(file, "PathFileType") == 0;

    public FileContent Read(FileProbe file)
    {
        var keysAt = LineOf(file, "DataRate");
        var namesAt = LineOf(file, "Frame");
        if (keysAt < 0 || namesAt < keysAt + 2 || namesAt + 1 >= file.Lines.Count)
        {
            throw new InvalidDataException("Its header is incomplete.");
        }

        var dialect = Dialect.Sniff([.. file.Lines.Skip(namesAt)]);
        var facts = dialect.Split(file.Lines[keysAt]).Zip(dialect.Split(file.Lines[keysAt + 1])).ToList();
        string? Fact(string key) => facts.Find(fact => Spelling.Same(fact.First, key)).Second;
        var markers = dialect.Split(file.Lines[namesAt]).Skip(2).Where(name => name != "").Select(KnownSignals.WithoutSubject).ToList();

        // Cortex appends unnamed markers, which count among NumMarkers.
        var width = Math.Max(markers.Count, Math.Min(Dialect.NumberIn(Fact("NumMarkers")) ?? 0, Limits.Channels));
        var table = NumberTable.Read(file, dialect, namesAt + 2, 2 + (3 * (int)width));
        table.WarnIfFewerThan(Dialect.NumberIn(Fact("NumFrames")));
        var timing = ChannelTiming.Stated(Dialect.NumberIn(Fact("DataRate")), table[1]);

        FileChannel Axis(int marker, int axis) =>
            KnownSignals.Component(markers[marker], "xyz", axis, table[2 + (3 * marker) + axis], Fact("Units"), timing) with
            {
                Fault = table.FaultOf(2 + (3 * marker) + axis),
            };
        var axes = markers.Select((_, marker) => new[] { Axis(marker, 0), Axis(marker, 1), Axis(marker, 2) }).ToList();
        FileChannel[] clock = [table.Channel(0, "Frame#", null, timing), table.Channel(1, "Time", "s", timing)];
        return new FileContent("opensim-trc", [.. clock, .. axes.SelectMany(marker => marker)])
        {
            Signals = KnownSignals.NamedApart(markers.Zip(axes, KnownSignals.Marker).SelectMany(marker => marker)),
            Warnings = table.Warnings,
        };
    }

    private static int LineOf(FileProbe file, string start) =>
        file.FindLine(line => line.TrimStart('"', ' ').StartsWith(start, StringComparison.OrdinalIgnoreCase));
}
