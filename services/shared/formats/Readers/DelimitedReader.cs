using System.Text.RegularExpressions;
using Biomech.Contracts;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers;

/// <summary>A table of numbers, with or without titles, a header, a row of units and a time column.</summary>
internal sealed partial class DelimitedReader : IFormatReader
{
    private static readonly string[] TimeNames = ["time", "t", "timestamp", "time_stamp", "seconds", "time_s", "t_s", "time_sec", "time_ms", "t_ms"];

    public bool Recognises(FileProbe file) => file.Lines.Any(line => !string.IsNullOrWhiteSpace(line));

    public FileContent Read(FileProbe file)
    {
        var dialect = Dialect.Sniff(file.Lines);
        var rows = file.Lines.Select(line => Dialect.IsComment(line) ? [] : dialect.Split(line)).ToList();
        var dataAt = FirstDataRow(rows, dialect)
            ?? throw new BadInputException($"{file.Path}: its first {rows.Count} lines hold no rows of numbers; is this the right file?");
        var (names, units) = Header([.. rows.Take(dataAt).Where(row => Width(row) > 0)], Width(rows[dataAt]));
        var count = names.Length > 0 ? Math.Max(Width(names), Math.Min(names.Length, Width(rows[dataAt]))) : rows.Skip(dataAt).Max(Width);

        using var reader = RowReader.Open(file.Path, dialect, dataAt);
        var channels = NumberColumn.ReadAll(reader, count, file.Path)
            .Select((column, index) => Channel(column, index, names.ElementAtOrDefault(index), units.ElementAtOrDefault(index)))
            .ToList();
        var timing = Timing(channels, file.Path);
        return new FileContent("delimited-text", [.. channels.Select(channel => channel with { Timing = timing })]);
    }

    private static int Width(string[] row) => Array.FindLastIndex(row, cell => cell != "") + 1;

    /// <summary>The first row that has numbers where the body of the table has them, and text nowhere else.</summary>
    private static int? FirstDataRow(List<string[]> rows, Dialect dialect)
    {
        bool IsNumber(string cell) => dialect.TryParse(cell, out _);
        var numeric = rows.Where(row => row.Any(IsNumber)).ToList();
        if (numeric.Count == 0)
        {
            return null;
        }

        var body = numeric[numeric.Count / 2];
        var numberColumns = Enumerable.Range(0, body.Length).Where(column => IsNumber(body[column])).ToList();
        var first = rows.FindIndex(row => row.Any(IsNumber) && row.Length * 2 > numberColumns.Count && numberColumns.All(
            column => column >= row.Length || IsNumber(row[column]) || Dialect.IsMissing(row[column])));

        // Channels that are merely numbered 1, 2, 3... are a header, not a sample.
        var isNumbering = rows[first].Length > 2 && "01".Any(start => rows[first].Index().All(cell => cell.Item == $"{cell.Index + start - '0'}"));
        return isNumbering && first + 1 < rows.Count ? first + 1 : first;
    }

    private static (string[] Names, string[] Units) Header(List<string[]> above, int dataWidth)
    {
        static bool IsUnit(string cell) => Units.IsKnown(cell) || cell is ['[', .., ']'] or ['(', .., ')'] or "-" or "%";
        if (above is [.., var names, var units] && Width(names) >= dataWidth && units.Count(IsUnit) * 2 > units.Count(cell => cell != ""))
        {
            return (names, units);
        }

        // A title has fewer cells than the data; a header that is short would shift every name, so it is taken and refused later.
        return above is [.., var last] && (Width(last) > 1 || dataWidth == 1) ? (last, []) : ([], []);
    }

    private static FileChannel Channel(NumberColumn column, int index, string? name, string? unitCell)
    {
        var position = $"column[{index + 1}]";
        name = string.IsNullOrEmpty(name) ? position : name;
        var suffix = UnitSuffix().Match(name);
        var hasUnit = suffix.Success && Units.IsKnown(suffix.Groups["unit"].Value);
        var unit = hasUnit ? suffix.Groups["unit"].Value : unitCell?.Trim('[', ']', '(', ')', '-');
        return new FileChannel(name, column.Take(), string.IsNullOrEmpty(unit) ? null : unit, ChannelTiming.Unknown)
        {
            BareName = hasUnit ? suffix.Groups["name"].Value : name,
            Aliases = hasUnit ? [suffix.Groups["name"].Value, position] : [position],
            Fault = column.Fault,
        };
    }

    private static ChannelTiming Timing(List<FileChannel> channels, string path)
    {
        var time = channels.Find(channel => TimeNames.Any(known => Spelling.Same(channel.BareName, known)));
        if (time is null || !time.Values.Any(double.IsFinite))
        {
            return ChannelTiming.Unknown;
        }

        if (time.Fault is not null)
        {
            throw new BadInputException($"{path}: in column '{time.Name}', {time.Fault}; correct the cell or remove the row.");
        }

        var secondsPerUnit = Units.SecondsPer(time.Unit ?? (time.Name.EndsWith("ms", StringComparison.OrdinalIgnoreCase) ? "ms" : "s"));
        return secondsPerUnit is { } scale
            ? ChannelTiming.FromStamps(scale == 1 ? time.Values : [.. time.Values.Select(value => value * scale)])
            : ChannelTiming.Unknown;
    }

    [GeneratedRegex(@"^(?<name>.*?\S)\s*[\[(](?<unit>[^\[\]()]+)[\])]$")]
    private static partial Regex UnitSuffix();
}
