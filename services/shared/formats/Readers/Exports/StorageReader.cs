using System.Text.RegularExpressions;
using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers.Exports;

/// <summary>OpenSim's .mot and .sto files: a time column, then numbers, or vectors or quaternions with commas inside a cell.</summary>
internal sealed partial class StorageReader : IFormatReader
{
    public bool Recognises(FileProbe file) => file.FindLine(IsEnd) >= 0;

    public FileContent Read(FileProbe file)
    {
        var endAt = file.FindLine(IsEnd);
        var header = file.Lines.Take(endAt).Select(line => line.Trim().Split(['=', ' '], 2, StringSplitOptions.TrimEntries)).ToList();
        string? Fact(string key) => header.Find(fact => Spelling.Same(fact[0], key))?.ElementAtOrDefault(1)?.ToLowerInvariant();
        var namesAt = file.Lines.ToList().FindIndex(endAt + 1, line => !string.IsNullOrWhiteSpace(line));
        var line = namesAt >= 0 ? file.Lines[namesAt] : throw new InvalidDataException("It ends inside its header.");
        var separator = line.Contains('\t') ? '\t' : ' ';
        var names = line.Split(separator, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var axes = Fact("DataType") switch
        {
            null or "double" => null,
            "quaternion" => "wxyz",
            "vec3" => "xyz",
            _ => throw file.Error("only a DataType of double, Vec3 or Quaternion is read; flatten the table in OpenSim."),
        };
        var table = axes is null
            ? NumberTable.Read(file, Dialect.Sniff([.. file.Lines.Skip(namesAt)]), namesAt + 1, names.Length)
            : ReadVectors(file, namesAt + 1, 1 + ((names.Length - 1) * axes.Length));
        table.WarnIfFewerThan(Dialect.NumberIn(Fact("nRows")));
        var timing = ChannelTiming.FromStamps(table[0]);

        // The older SIMM header does not say so, but is always in degrees.
        var inDegrees = Fact("inDegrees") is { } stated ? stated == "yes" : Fact("datacolumns") is not null;
        List<FileChannel> channels = [table.Channel(0, names[0], "s", timing)];
        var signals = new List<KnownSignal>();
        foreach (var name in names.Skip(1))
        {
            var first = channels.Count;
            var isAngle = axes is null && inDegrees && !NoAngle().IsMatch(name);
            if (axes is null)
            {
                channels.Add(table.Channel(first, name, isAngle ? "deg" : null, timing));
            }
            else
            {
                for (var axis = 0; axis < axes.Length; axis++)
                {
                    var component = KnownSignals.Component(name, axes, axis, table[first + axis], null, timing);
                    channels.Add(component with { Fault = table.FaultOf(first + axis) });
                }
            }

            if (isAngle || axes?.Length == 4)
            {
                var kind = isAngle ? SignalKind.Angle : SignalKind.Orientation;
                signals.Add(new KnownSignal(kind, name.EndsWith("_imu", StringComparison.Ordinal) ? name[..^4] : name, channels[first..]));
            }
        }

        return new FileContent("opensim-storage", channels) { Signals = KnownSignals.NamedApart(signals), Warnings = table.Warnings };
    }

    private static bool IsEnd(string line) => Spelling.Same(line, "endheader");

    private static NumberTable ReadVectors(FileProbe file, int firstLine, int width)
    {
        var table = new NumberTable(file, width);
        var dialect = new Dialect('\t', DecimalComma: false) { HasQuotes = false };
        using var rows = RowReader.Open(file.Open(), dialect, firstLine);
        for (var hasRow = rows.MoveNext(); hasRow;)
        {
            var line = rows.Line;
            var cells = rows.Cells().SelectMany(cell => cell.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)).ToArray();
            hasRow = rows.MoveNext();
            if (cells.Length == width && cells.All(cell => dialect.TryParse(cell, out _) || Dialect.IsMissing(cell)))
            {
                table.Add(Array.ConvertAll(cells, cell => Dialect.NumberIn(cell) ?? double.NaN));
            }
            else if (cells.Length > 0)
            {
                Damage.Unless(!hasRow, $"Line {line} does not hold {width} numbers.");
                table.WarnOfCutRow();
            }
        }

        return table;
    }

    // Translations, speeds and loads stand among the angles, and nothing but their names tells them apart.
    [GeneratedRegex("_[tvp][xyz]$|_u$|speed$|force|torque|moment|activation|length", RegexOptions.IgnoreCase)]
    private static partial Regex NoAngle();
}
