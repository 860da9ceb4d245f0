using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers;

/// <summary>The CSV export of Vicon Nexus: sections of a title, a rate, devices or markers, column names, units and rows.</summary>
internal sealed class ViconReader : IFormatReader
{
    private static readonly string[] Sections = ["Devices", "Trajectories", "Model Outputs", "Joints", "Segments"];

    public bool Recognises(FileProbe file) =>
        file.Lines.Any(line => SectionOf(line.Trim(',', ';', '\t', '"', ' ')) is not null)
        && file.Lines.Any(line => line.Contains("Sub Frame", StringComparison.OrdinalIgnoreCase));

    public FileContent Read(FileProbe file)
    {
        var (channels, markers) = (new List<FileChannel>(), new List<KnownSignal>());
        using var rows = RowReader.Open(file.Path, Dialect.Sniff(file.Lines));
        while (rows.MoveNext())
        {
            if (rows.Cells() is [var title, ..] && SectionOf(title) is { } section)
            {
                var found = ReadSection(rows, section, file.Path);
                channels.AddRange(found.Select(entry => entry.Channel));
                markers.AddRange(found
                    .Where(entry => section == "Trajectories" && Units.Convert(SignalKind.Marker, entry.Channel.Unit) is not null)
                    .GroupBy(entry => entry.Owner, entry => entry.Channel)
                    .Where(marker => marker.Count() == 3)
                    .Select(marker => new KnownSignal(SignalKind.Marker, marker.Key, [.. marker])));
            }
        }

        return new FileContent("vicon-nexus-csv", channels) { Signals = markers };
    }

    private static string? SectionOf(string title) => Array.Find(Sections, section => Spelling.Same(title, section));

    private static List<(string Owner, FileChannel Channel)> ReadSection(RowReader rows, string section, string path)
    {
        string[] NextRow() => rows.MoveNext()
            ? rows.Cells()
            : throw new BadInputException($"{path}: the file ends inside the header of '{section}'; export it again.");
        if (NextRow() is not [var rateCell, ..] || !rows.Dialect.TryParse(rateCell, out var rateHz) || !(rateHz > 0))
        {
            throw new BadInputException($"{path}, line {rows.Line}: the rate of '{section}' should stand here; export the file again.");
        }

        var (owners, names, units) = (NextRow(), NextRow(), NextRow());
        var columns = NumberColumn.ReadAll(rows, Math.Max(names.Length, 2), path, stopAtBlankRow: true);
        var values = Array.ConvertAll(columns, column => column.Take());
        var timing = Timing(frames: values[0], subFrames: values[1], rateHz);

        var found = new List<(string, FileChannel)>();
        var owner = "";
        foreach (var (index, name) in names.Index().Where(column => column.Item != ""))
        {
            // Markers are written Subject:Marker, and the subject may be a person's name.
            owner = owners.ElementAtOrDefault(index) is { Length: > 0 } cell ? cell[(cell.LastIndexOf(':') + 1)..] : owner;
            var qualified = owner == "" ? name : $"{owner}.{name}";
            var unit = units.ElementAtOrDefault(index) is { Length: > 0 } stated ? stated : null;
            found.Add((owner, new FileChannel(section == "Devices" ? name : qualified, values[index], unit, timing)
            {
                Aliases = [qualified],
                Fault = columns[index].Fault,
            }));
        }

        return found;
    }

    /// <summary>Time 0 is the start of frame 1, also in a cropped trial, as in Nexus's own events.</summary>
    private static ChannelTiming Timing(double[] frames, double[] subFrames, double rateHz)
    {
        var perFrame = subFrames.Where(double.IsFinite).DefaultIfEmpty().Max() + 1;
        var timesS = frames.Zip(subFrames, (frame, subFrame) => (((frame - 1) * perFrame) + subFrame) / rateHz).ToArray();
        var isWhole = timesS.Length == 0 || Math.Abs(((timesS[^1] - timesS[0]) * rateHz) - (timesS.Length - 1)) < 0.5;
        return new ChannelTiming(rateHz, timesS.FirstOrDefault(double.IsFinite)) { TimesS = isWhole ? null : timesS };
    }
}
