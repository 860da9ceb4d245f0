using System.Globalization;
using nietras.SeparatedValues;

namespace Biomech.Formats.Text;

/// <summary>Streams the rows of delimited text.</summary>
internal sealed class RowReader(TextReader text, Dialect dialect, int linesBefore = 0) : IDisposable
{
    private readonly SepReader _rows = new Sep(dialect.Separator).Reader(options => options with
    {
        HasHeader = false,
        DisableColCountCheck = true,
        Unescape = true,
        InitialBufferLength = text is StringReader ? 1024 : 1 << 16,
        CultureInfo = CultureInfo.InvariantCulture,
    }).From(text);

    public Dialect Dialect => dialect;

    /// <summary>The current row's line in the file, from 1.</summary>
    public int Line => linesBefore + _rows.Current.LineNumberFrom;

    public bool IsBlank => _rows.Current.Span.IndexOfAnyExcept(dialect.Separator, ' ', '"') < 0;

    /// <summary>Opens a file past its first lines, which are not parsed: a stray quote in a title must not swallow the table.</summary>
    public static RowReader Open(string path, Dialect dialect, int skipLines = 0)
    {
        var text = TextFile.Open(path);
        for (var line = 0; line < skipLines; line++)
        {
            text.ReadLine();
        }

        return new RowReader(text, dialect, skipLines);
    }

    public bool MoveNext() => _rows.MoveNext();

    public string[] Cells()
    {
        var row = _rows.Current;
        var cells = new List<string>(row.ColCount);
        for (var index = 0; index < row.ColCount; index++)
        {
            if (dialect.Separator != ' ' || !row[index].Span.IsEmpty)
            {
                cells.Add(row[index].Span.Trim().ToString());
            }
        }

        return [.. cells];
    }

    /// <summary>Appends the row to the columns, NaN where a cell is empty or absent. Returns how many cells it has, up to its last filled one.</summary>
    public int AppendTo(NumberColumn[] columns)
    {
        var row = _rows.Current;
        var (column, filled) = (0, 0);
        for (var index = 0; index < row.ColCount; index++)
        {
            var cell = row[index];
            var span = cell.Span;
            if (span.IsEmpty && dialect.Separator == ' ')
            {
                continue;
            }

            if (column < columns.Length)
            {
                if (!dialect.TryParse(span, out var value))
                {
                    value = double.NaN;
                    columns[column].NoteText(span, Line);
                }

                columns[column].Add(value);
            }

            column++;
            filled = span.IsWhiteSpace() ? filled : column;
        }

        for (; column < columns.Length; column++)
        {
            columns[column].Add(double.NaN);
        }

        return filled;
    }

    public void Dispose()
    {
        _rows.Dispose();
        text.Dispose();
    }
}
