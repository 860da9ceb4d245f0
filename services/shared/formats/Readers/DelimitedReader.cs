using System.Text.RegularExpressions;
using Biomech.Contracts;
using Biomech.Formats.Readers.Exports;
using Biomech.Formats.Text;

namespace Biomech.Formats.Readers;

/// <summary>A table of numbers, with or without titles, a header, a row of units and a time column.</summary>
internal sealed partial class DelimitedReader : IFormatReader
{
    public const string Format = "delimited-text";

    public bool Recognises(FileProbe file) => file.Lines.Any(line => !string.IsNullOrWhiteSpace(line));

    public FileContent Read(FileProbe file) => DeviceTables.Describe(Read(file, skippedLines: 0), file.Path);

    /// <summary>The table below a device's own header.</summary>
    public static FileContent Read(FileProbe file, int skippedLines)
    {
        var dialect = Dialect.Sniff([.. file.Lines.Skip(skippedLines)]);
        var rows = file.Lines.Select((line, index) => index < skippedLines || Dialect.IsComment(line) ? [] : dialect.Split(line)).ToList();
        var settingsAt = SettingsRows(rows, dialect);
        settingsAt.ForEach(line => rows[line] = []);
        var dataAt = FirstDataRow(rows, dialect)
            ?? throw new BadInputException($"{file.Path}: its first {rows.Count} lines hold no rows of numbers; is this the right file?");
        foreach (var (index, row) in rows.Index().Skip(dataAt).Where(_ => dialect.MayMarkThousands))
        {
            if (row.Select(Dialect.Ambiguity).OfType<string>().FirstOrDefault() is { } ambiguity)
            {
                throw new BadInputException($"{file.Path}, line {index + 1}: {ambiguity}");
            }
        }

        var (names, units) = Header([.. rows.Take(dataAt).Where(row => Width(row) > 0)], Width(rows[dataAt]));
        var count = names.Length > 0 ? Math.Max(Width(names), Math.Min(names.Length, Width(rows[dataAt]))) : rows.Skip(dataAt).Max(Width);
        var content = ReadRows(file, dialect, dataAt, [.. Enumerable.Range(0, count).Select(names.ElementAtOrDefault)], units);
        return content.Channels[0].Timing.RateHz is null ? content.WithStatedRate(StatedRate(file.Lines.Take(dataAt))) : content;
    }

    /// <summary>The rows from a line on, as the columns that a header has named.</summary>
    public static FileContent ReadRows(FileProbe file, Dialect dialect, int dataAt, string?[] names, string[] units)
    {
        var count = names.Length;
        Damage.Unless(count > 0, "Its header names no columns.");
        var clockColumn = ClockColumn([.. file.Lines.Skip(dataAt).Select(dialect.Split)], count);
        var table = NumberTable.Read(file, dialect, dataAt, count, clockColumn);
        var channels = Enumerable.Range(0, count)
            .Select(index => Channel(table, index, names[index], units.ElementAtOrDefault(index)))
            .ToList();
        if (channels[0] is { Fault: { } fault, Values: [double.NaN, .., not double.NaN] })
        {
            table.Warnings.Add($"In the first column, {fault}. If that row holds settings and no samples, remove it.");
        }

        var time = TimeColumn.Find(channels, clockColumn is { } column ? channels[column] : null, file.Path);
        var timing = time?.Timing ?? ChannelTiming.Unknown;
        FileChannel Finished(FileChannel channel, int index) =>
            channel with { Timing = timing, ReadCells = channel.Fault is null ? null : () => CellsOf(file, dialect, dataAt, index) };
        return new FileContent(Format, [.. channels.Select(Finished)])
        {
            Clock = time?.Clock,
            Warnings = table.Warnings,
        };
    }

    private static List<string> CellsOf(FileProbe file, Dialect dialect, int dataAt, int column)
    {
        using var rows = RowReader.Open(file.Open(), dialect, dataAt);
        var cells = new List<string>();
        while (rows.MoveNext())
        {
            if (!rows.IsBlank)
            {
                cells.Add(rows.Cells().ElementAtOrDefault(column) ?? "");
            }
        }

        return cells;
    }

    /// <summary>From a line such as <c>Sampling rate: 2000 Hz</c>, unless another gives another rate.</summary>
    private static double? StatedRate(IEnumerable<string> lines)
    {
        var ratesHz = lines.Select(line => RateLine().Match(line)).Where(line => line.Success)
            .Select(line => Dialect.NumberIn(line.Groups["rate"].Value) * (line.Groups["kilo"].Success ? 1000 : 1));
        return ratesHz.Distinct().ToList() is [var only] ? only : null;
    }

    /// <summary>The lines above the samples that give a number for each column, such as its rate or gain, after a word.</summary>
    private static List<int> SettingsRows(List<string[]> rows, Dialect dialect)
    {
        bool HasNumber(string[] row) => row.Any(cell => dialect.TryParse(cell, out _));
        bool IsSetting(string[] row) => row is [var first, _, ..] && SettingWord().IsMatch(first) && HasNumber(row);
        var samplesAt = rows.FindIndex(row => row is [var first, ..] && (dialect.TryParse(first, out _) || IsClockTime(first)));
        return [.. Enumerable.Range(0, Math.Max(0, samplesAt)).Where(line => IsSetting(rows[line]))];
    }

    private static bool IsClockTime(string cell) => ClockText.SecondOfDay(cell) is not null;

    /// <summary>Of the columns that mostly hold dates or times of day, the one that changes most often.</summary>
    private static int? ClockColumn(List<string[]> body, int columnCount)
    {
        IEnumerable<string> Cells(int column) => body.Select(row => row.ElementAtOrDefault(column) ?? "").Where(cell => cell != "");
        return Enumerable.Range(0, columnCount)
            .Where(column => Cells(column).Take(2).Any(IsClockTime) && 2 * Cells(column).Count(IsClockTime) > Cells(column).Count())
            .OrderByDescending(column => Cells(column).Distinct().Count())
            .Cast<int?>()
            .FirstOrDefault();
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

        // Under a header, a first row with a faulty cell is still a row, and must not become the header itself.
        var above = Enumerable.Range(0, first).Reverse().Where(index => Width(rows[index]) > 0).ToList();
        bool IsHalfNumbers(string[] row) =>
            2 * numberColumns.Count(column => IsNumber(row.ElementAtOrDefault(column) ?? "")) >= numberColumns.Count;
        var faulty = above.TakeWhile(index => IsHalfNumbers(rows[index])).ToList();
        if (faulty.Count > 0 && above.Count > faulty.Count && Width(rows[above[faulty.Count]]) > numberColumns[^1]
            && !rows[faulty[0]][0].EndsWith(':') && !TimeColumn.IsUsualName(UnitSuffix().Replace(rows[faulty[0]][0], "${name}")))
        {
            return faulty[^1];
        }

        // Channels that are merely numbered 1, 2, 3... are a header, not a sample.
        var isNumbering = rows[first].Length > 2
            && "01".Any(start => rows[first].Index().All(cell => cell.Item == $"{cell.Index + start - '0'}"));
        return isNumbering && first + 1 < rows.Count ? first + 1 : first;
    }

    private static (string[] Names, string[] Units) Header(List<string[]> above, int dataWidth)
    {
        static bool IsUnit(string cell) => Units.IsKnown(cell) || cell is ['[', .., ']'] or ['(', .., ')'] or "-" or "%";

        // Units may be spelled in any way, but unlike names they repeat.
        static bool AreUnits(List<string> cells) =>
            cells.Count(IsUnit) * 2 > cells.Count || (cells.Exists(IsUnit) && cells.Distinct().Count() * 3 <= cells.Count * 2);
        if (above is [.., var names, var units] && Width(names) >= dataWidth && AreUnits([.. units.Where(cell => cell != "")]))
        {
            return (names, units);
        }

        // A title has fewer cells than the data; a header that is short would shift every name, so it is taken and refused later.
        // A line such as "Patient:, ..." is no header, and must not name a channel.
        return above is [.., var last] && (Width(last) > 1 || dataWidth == 1) && !last[0].EndsWith(':') ? (last, []) : ([], []);
    }

    private static FileChannel Channel(NumberTable table, int index, string? name, string? unitCell)
    {
        name = string.IsNullOrEmpty(name) ? $"column[{index + 1}]" : name;
        var suffix = UnitSuffix().Match(name);
        var bareName = suffix.Groups["name"].Value;
        var unit = suffix.Groups["unit"].Value;
        if (suffix.Success && Units.IsKnown(unit))
        {
            return table.Channel(index, name, unit, ChannelTiming.Unknown) with { BareName = bareName, Aliases = [bareName] };
        }

        var statedUnit = unitCell is ['[' or '(', .. var inner, ']' or ')'] ? inner : unitCell;
        return table.Channel(index, name, statedUnit?.Trim('-'), ChannelTiming.Unknown);
    }

    // "1,000" may be either of two rates, and is passed over.
    [GeneratedRegex(
        @"^\W*(sampl(e|ing)[ _]?(rate|freq(uency)?)|frequency|fs)\W*(hz\W*)?(?<![.-])(?<rate>[0-9]+([.,](?![0-9]{3}\b)[0-9]+)?)"
        + @"\W*((?<kilo>k)?hz\W*)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex RateLine();

    [GeneratedRegex(
        @"^(?!.*[0-9])[\p{L} _]*?(rate|freq|gain|range|offset|scale|resolution|sensitivity|factor|calib|baseline|filter|value)"
        + @"|^(fs|hz|min|max|zero|bits|units?)\W*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex SettingWord();

    [GeneratedRegex(@"^(?<name>.*?\S)\s*([\[(](?<unit>[^\[\]()]+)[\])]|,\s*(?<unit>[^,]+))$")]
    private static partial Regex UnitSuffix();
}
