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
        Unescape = dialect.HasQuotes,
        DisableQuotesParsing = !dialect.HasQuotes,
        InitialBufferLength = text is StringReader ? 256 : 1 << 16,
        CultureInfo = CultureInfo.InvariantCulture,
    }).From(text);

    private const int LongestQuotedCell = 40;

    // The library reports where its first row ends as where it begins.
    private int _line;
    private int _nextLine = 1;

    public Dialect Dialect => dialect;

    /// <summary>The column whose cells are times of day, which are parsed to seconds.</summary>
    public int? ClockColumn { get; set; }

    /// <summary>The current row's line in the file, from 1.</summary>
    public int Line => linesBefore + _line;

    public bool IsBlank => _rows.Current.Span.IndexOfAnyExcept(dialect.Separator, ' ', '"') < 0;

    public bool SpansLines => _nextLine - _line > 1;

    public ReadOnlySpan<char> FirstCell => _rows.Current[0].Span.Trim();

    /// <summary>Opens a file past its first lines, which are not parsed: a stray quote in a title must not swallow the table.</summary>
    public static RowReader Open(Stream stream, Dialect dialect, int skipLines = 0)
    {
        var text = TextFile.Open(stream);
        for (var line = 0; line < skipLines; line++)
        {
            text.ReadLine();
        }

        return new RowReader(text, dialect, skipLines);
    }

    public bool MoveNext()
    {
        try
        {
            if (!_rows.MoveNext())
            {
                return false;
            }

            _line = _nextLine;
            _nextLine = _rows.Current.LineNumberToExcl;
            return true;
        }
        catch (NotSupportedException error)
        {
            throw new InvalidDataException("A row is endless; look for a quotation mark that is not closed.", error);
        }
    }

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

    /// <summary>Fills in the row's numbers, NaN where there is none. Returns how many cells it has, up to its last filled one.</summary>
    /// <param name="faults">Gets each column's first cell that is neither a number nor marked as missing.</param>
    public int Parse(Span<double> values, Span<string?> faults)
    {
        var row = _rows.Current;
        var column = 0;
        var filled = 0;
        for (var index = 0; index < row.ColCount; index++)
        {
            var cell = row[index].Span;
            if (cell.IsEmpty && dialect.Separator == ' ')
            {
                continue;
            }

            if (column < values.Length && !dialect.TryParse(cell, out values[column]))
            {
                var secondOfDay = column == ClockColumn ? ClockText.SecondOfDay(cell.ToString()) : null;
                values[column] = secondOfDay ?? double.NaN;
                if (secondOfDay is null && faults[column] is null && !Dialect.IsMissing(cell))
                {
                    var quoted = cell[..Math.Min(cell.Length, LongestQuotedCell)].ToString().ReplaceLineEndings(" ");
                    faults[column] = $"line {Line} has '{quoted}', which is not a number";
                }
            }

            column++;
            if (!cell.IsWhiteSpace())
            {
                filled = column;
            }
        }

        values[Math.Min(column, values.Length)..].Fill(double.NaN);
        return filled;
    }

    public void Dispose()
    {
        _rows.Dispose();
        text.Dispose();
    }
}
