using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers.Binary;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

/// <summary>The CSV export of Vicon Nexus: sections of a title, a rate, devices or markers, column names, units and rows.</summary>
internal sealed class ViconReader : IFormatReader
{
    private static readonly string[] Sections = ["Devices", "Trajectories", "Model Outputs", "Joints", "Segments", "Events"];

    public bool Recognises(FileProbe file) =>
        file.Lines.Any(line => SectionOf(line.Trim(',', ';', '\t', '"', ' ')) is not null)
        && file.Lines.Any(line => line.Contains("Sub Frame", StringComparison.OrdinalIgnoreCase));

    public FileContent Read(FileProbe file)
    {
        var channels = new List<FileChannel>();
        var signals = new List<KnownSignal>();
        var events = new List<Event>();
        var warnings = new List<string>();
        using var rows = RowReader.Open(file.Open(), Dialect.Sniff(file.Lines));
        for (var hasRow = rows.MoveNext(); hasRow;)
        {
            var section = rows.Cells() is [var title, ..] ? SectionOf(title) : null;
            if (section == "Events")
            {
                events.AddRange(ReadEvents(rows));
            }

            if (section is null or "Events")
            {
                hasRow = rows.MoveNext();
            }
            else
            {
                var found = ReadSection(rows, section, file, warnings, out hasRow);
                channels.AddRange(found.Select(entry => entry.Channel));
                signals.AddRange(SignalsOf(section, found));
            }
        }

        if (channels.Count == 0)
        {
            throw file.Error("it has no section of samples, such as 'Devices' or 'Trajectories'; export it again.");
        }

        return new FileContent("vicon-nexus-csv", channels) { Signals = signals, Events = events, Warnings = warnings };
    }

    private static IEnumerable<KnownSignal> SignalsOf(string section, List<(string Owner, FileChannel Channel)> found) => section switch
    {
        "Devices" => KnownSignals.LabelledEmg(found.Select(entry => entry.Channel)),
        "Trajectories" => found.Where(entry => Units.Convert(SignalKind.Marker, entry.Channel.Unit) is not null)
            .GroupBy(entry => entry.Owner, entry => entry.Channel)
            .SelectMany(marker => KnownSignals.Marker(marker.Key, [.. marker])),
        _ => [],
    };

    /// <summary>Rows of subject, context, name and time.</summary>
    private static IEnumerable<Event> ReadEvents(RowReader rows)
    {
        while (rows.MoveNext() && !rows.IsBlank)
        {
            if (rows.Cells() is [_, var context, var name, var time, ..] && Dialect.NumberIn(time) is { } onsetS)
            {
                yield return C3dEvents.Of(onsetS, context, name);
            }
        }
    }

    private static string? SectionOf(string title) => Array.Find(Sections, section => Spelling.Same(title, section));

    /// <param name="hasRow">Whether the reader now stands on the next section's title.</param>
    private static List<(string Owner, FileChannel Channel)> ReadSection(
        RowReader rows, string section, FileProbe file, List<string> warnings, out bool hasRow)
    {
        string[] NextRow()
        {
            while (rows.MoveNext())
            {
                if (!rows.IsBlank)
                {
                    return rows.Cells();
                }
            }

            throw file.Error($"the file ends inside the header of '{section}'; export it again.");
        }

        if (NextRow() is not [var rateCell, ..] || !rows.Dialect.TryParse(rateCell, out var rateHz) || !(rateHz > 0))
        {
            throw new BadInputException($"{file.Path}, line {rows.Line}: the rate of '{section}' should stand here; export it again.");
        }

        var owners = Array.Empty<string>();
        var names = NextRow();
        while (!Spelling.Same(names[0], "Frame"))
        {
            owners = names;
            names = NextRow();
        }

        // A blank row ends the section only if a title follows it.
        var table = new NumberTable(file, Math.Max(names.Length, 2));
        var units = Array.Empty<string>();
        var isAfterBlank = false;
        while ((hasRow = rows.MoveNext()) && !(isAfterBlank && rows.FirstCell is [var letter, ..] && char.IsLetter(letter)))
        {
            isAfterBlank = rows.IsBlank;
            if (!isAfterBlank && table.RowCount == 0 && !rows.Dialect.TryParse(rows.FirstCell, out _))
            {
                units = rows.Cells();
            }
            else
            {
                table.Add(rows);
            }
        }

        if (!hasRow)
        {
            table.DropCutRow(rows.Dialect);
        }

        warnings.AddRange(table.Warnings);
        var timing = Timing(frames: table[0], subFrames: table[1], rateHz);
        var found = new List<(string, FileChannel)>();
        var owner = "";
        foreach (var (index, name) in names.Index().Where(column => column.Item != ""))
        {
            if (owners.ElementAtOrDefault(index) is { Length: > 0 } nextOwner)
            {
                owner = KnownSignals.WithoutSubject(nextOwner);
            }

            var qualified = owner == "" ? name : $"{owner}.{name}";
            var channel = table.Channel(index, section == "Devices" ? name : qualified, units.ElementAtOrDefault(index), timing);
            found.Add((owner, channel with { Aliases = [qualified] }));
        }

        return found;
    }

    /// <summary>Time 0 is the start of frame 1, also in a cropped trial, as in Nexus's own events.</summary>
    private static ChannelTiming Timing(double[] frames, double[] subFrames, double rateHz)
    {
        var perFrame = subFrames.Where(double.IsFinite).DefaultIfEmpty().Max() + 1;
        return ChannelTiming.Stated(
            rateHz, [.. frames.Zip(subFrames, (frame, subFrame) => (((frame - 1) * perFrame) + subFrame) / rateHz)]);
    }
}
