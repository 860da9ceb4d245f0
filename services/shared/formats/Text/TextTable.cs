using Biomech.Contracts;

namespace Biomech.Formats.Text;

public sealed record TextRow(int Line, string[] Cells)
{
    /// <summary>Empty where the row is short or the column does not exist.</summary>
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}

/// <summary>A small table of text, such as events or participants, however a spreadsheet saved it, xlsx included.</summary>
public sealed record TextTable(string Path, Dialect Dialect, string[] Columns, IReadOnlyList<TextRow> Rows)
{
    private const int RowsSampled = 300;

    private TextRow? UnitsRow { get; init; }

    /// <param name="keyColumns">The header is the first row that has one of these; rows above it are titles.</param>
    public static TextTable Read(string path, params string[] keyColumns) => InputFile.Guard(path, () =>
    {
        if (Workbook.IsWorkbook(path))
        {
            return Workbook.Read(path, keyColumns);
        }

        Limits.CheckBytes(path, new FileInfo(path).Length, Limits.TableBytes);
        var lines = TextFile.FirstLines(InputFile.Open(path));
        var dialect = Dialect.Sniff(lines);
        var headerAt = lines.ToList().FindIndex(line => dialect.Split(line).Any(cell => IsNamed(cell, keyColumns)));
        if (headerAt < 0)
        {
            throw new BadInputException(lines.Count == 0
                ? $"{path}: this is not a text table, or it is damaged; save it again as .csv or .xlsx."
                : $"{path}: no column is named '{keyColumns[0]}'; the table needs a header row that has it.");
        }

        using var reader = RowReader.Open(InputFile.Open(path), dialect, headerAt);
        var rows = new List<TextRow>();
        while (reader.MoveNext())
        {
            if (!reader.IsBlank)
            {
                rows.Add(new TextRow(reader.Line, Array.ConvertAll(reader.Cells(), Unguarded)));
            }

            // A note may have several lines, but not lines that are rows.
            if (reader.SpansLines && rows.Count > 1 && rows[^1].Cells.Any(cell => cell.ReplaceLineEndings("\n").Split('\n').Skip(1)
                .Any(line => line.Count(dialect.Separator) >= Math.Max(2, rows[0].Cells.Length - 1))))
            {
                throw new BadInputException($"{path}, line {reader.Line}: a quotation mark is not closed on this line; remove it.");
            }
        }

        var table = Of(path, dialect, rows);
        if (table.Rows.FirstOrDefault(row => row.Cells.Skip(table.Columns.Length).Any(cell => cell != "")) is { } tooLong)
        {
            throw table.Error(
                tooLong, $"the row has more cells than the {table.Columns.Length} of the header; look for a stray separator.");
        }

        return table;
    });

    /// <param name="rows">The header, perhaps a row of units, and the rest.</param>
    public static TextTable Of(string path, Dialect dialect, List<TextRow> rows)
    {
        static bool IsUnit(string cell) => cell is "" or "-" or "%" or ['[', .., ']'] or ['(', .., ')'] || Units.IsKnown(cell);
        var units = rows is [_, var second, _, ..] && second.Cells.All(IsUnit) && !rows[2].Cells.All(IsUnit) ? second : null;
        return new TextTable(path, dialect, rows[0].Cells, rows[(units is null ? 1 : 2)..]) { UnitsRow = units };
    }

    /// <summary>The position of the first of these names that a column has, or -1.</summary>
    public int Find(params string[] names) =>
        names.Select(name => Array.FindIndex(Columns, column => IsNamed(column, name))).FirstOrDefault(index => index >= 0, -1);

    /// <summary>Whether a header cell is one of the names, with or without a unit of time after it.</summary>
    public static bool IsNamed(string cell, params string[] names) =>
        names.Any(name => Spelling.Same(cell, name) || Spelling.Same(SplitUnit(cell).Name, name));

    /// <summary>From a header such as <c>onset (ms)</c>, or from a row of units.</summary>
    public string? UnitOf(int column) =>
        SplitUnit(Columns[column]).Unit ?? (UnitsRow?[column].Trim('[', ']', '(', ')', '-') is { Length: > 0 } unit ? unit : null);

    public int Require(string name) => Find(name) is >= 0 and var column
        ? column
        : throw new BadInputException($"{Path}: no column is named '{name}'; its columns are {string.Join(", ", Columns)}.");

    /// <summary>NaN when the cell is empty or marked as missing.</summary>
    public double Number(TextRow row, int column)
    {
        if (Dialect.IsMissing(row[column]))
        {
            return double.NaN;
        }

        if (Ambiguity(row, column) is { } ambiguity)
        {
            throw Error(row, ambiguity);
        }

        if (!Dialect.TryParse(row[column], out var value) || !double.IsFinite(value))
        {
            throw Error(row, $"'{row[column]}' in column '{Columns[column]}' is not a number.");
        }

        return value;
    }

    /// <summary>The cell's text, empty when it is marked as missing, and with a decimal point if it is a number.</summary>
    public string Plain(TextRow row, int column) => row[column] switch
    {
        "n/a" or "N/A" or "NA" or "#N/A" or "NaN" => "",
        _ when Ambiguity(row, column) is { } ambiguity => throw Error(row, ambiguity),
        var cell when cell.AsSpan().ContainsAny(".,−") && Dialect.TryParse(cell, out _) => Dialect.Standardised(cell),
        var cell => cell,
    };

    /// <summary>Also for <c>1.250</c> among numbers with decimal commas, which as text would later be taken for 1.25.</summary>
    public string? Ambiguity(TextRow row, int column)
    {
        bool IsStrayPoint() => Dialect.DecimalComma && row[column].Contains('.')
            && Rows.Take(RowsSampled).Any(other => Dialect.TryParse(other[column], out _));
        return Dialect.Ambiguity(row[column]) is { } complaint && (Dialect.MayMarkThousands || IsStrayPoint()) ? complaint : null;
    }

    public BadInputException Error(TextRow row, string message) => new($"{Path}, line {row.Line}: {message}");

    private static (string Name, string? Unit) SplitUnit(string cell) =>
        cell.LastIndexOfAny(['(', '[']) is > 0 and var start && Units.SecondsPer(cell[start..]) is not null
            ? (cell[..start], cell[start..])
            : (cell, null);

    /// <summary>Takes off the apostrophe that keeps a spreadsheet from running text as a formula.</summary>
    private static string Unguarded(string cell) => cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell;
}
