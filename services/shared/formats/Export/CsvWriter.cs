using System.Buffers;
using System.Globalization;
using System.Text;
using Biomech.Contracts.V1;

namespace Biomech.Formats.Export;

/// <summary>UTF-8 CSV with a decimal point, empty cells for missing values, and text that no spreadsheet runs as a formula.</summary>
/// <param name="isBids">Tabs between the cells, and n/a for a missing value.</param>
public sealed class CsvWriter(Stream stream, bool isBids = false) : IDisposable
{
    private const string Missing = "n/a";

    private static readonly SearchValues<char> NeedQuotesBetweenTabs = SearchValues.Create("\"\r\n\t");
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    private readonly StreamWriter _text = new(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 16, leaveOpen: true);
    private bool _inRow;

    public static void Write(Table table, Stream stream, bool isBids = false) => Write(table.Columns, table.Rows, stream, isBids);

    public static void Write(IEnumerable<string> columns, IEnumerable<Row> rows, Stream stream, bool isBids = false)
    {
        using var csv = new CsvWriter(stream, isBids);
        csv.Header(columns);
        foreach (var row in rows)
        {
            foreach (var cell in row.Cells)
            {
                if (cell.HasNumber)
                {
                    csv.Number(cell.Number);
                }
                else
                {
                    csv.Text(cell.Text);
                }
            }

            csv.EndRow();
        }
    }

    public void Header(IEnumerable<string> names)
    {
        foreach (var name in names)
        {
            Text(name);
        }

        EndRow();
    }

    public void Text(string text)
    {
        Separate();
        var isFormula = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', _, ..]
            && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        if (isFormula)
        {
            text = $"'{text}";
        }
        else if (isBids && text == "")
        {
            text = Missing;
        }

        if (text.AsSpan().ContainsAny(isBids ? NeedQuotesBetweenTabs : NeedQuotes))
        {
            text = $"\"{text.Replace("\"", "\"\"")}\"";
        }

        _text.Write(text);
    }

    /// <param name="format">By default, the shortest form that reads back as the same number.</param>
    public void Number(double value, string? format = null)
    {
        Separate();

        // Adding zero turns -0 into 0.
        Span<char> digits = stackalloc char[32];
        if (double.IsFinite(value) && (value + 0.0).TryFormat(digits, out var length, format, CultureInfo.InvariantCulture))
        {
            _text.Write(digits[..length]);
        }
        else if (isBids)
        {
            _text.Write(Missing);
        }
    }

    public void EndRow()
    {
        _text.Write('\n');
        _inRow = false;
    }

    public void Dispose() => _text.Dispose();

    private void Separate()
    {
        if (_inRow)
        {
            _text.Write(isBids ? '\t' : ',');
        }

        _inRow = true;
    }
}
