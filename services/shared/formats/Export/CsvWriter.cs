using System.Buffers;
using System.Globalization;
using System.Text;
using Biomech.Contracts.V1;

namespace Biomech.Formats.Export;

/// <summary>UTF-8 CSV with a decimal point, empty cells for missing values, and text that a spreadsheet will not run as a formula.</summary>
internal sealed class CsvWriter(Stream stream) : IDisposable
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    private readonly StreamWriter _text = new(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 16, leaveOpen: true);
    private bool _inRow;

    public static void Write(Table table, Stream stream)
    {
        using var csv = new CsvWriter(stream);
        csv.Header(table.Columns);
        foreach (var row in table.Rows)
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
        var isFormula = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', _, ..] && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        text = isFormula ? $"'{text}" : text;
        _text.Write(text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text);
    }

    /// <param name="format">By default, the shortest form that reads back as the same number.</param>
    public void Number(double value, string? format = null)
    {
        Separate();
        Span<char> digits = stackalloc char[32];
        if (double.IsFinite(value) && (value + 0.0).TryFormat(digits, out var length, format, CultureInfo.InvariantCulture))
        {
            _text.Write(digits[..length]);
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
            _text.Write(',');
        }

        _inRow = true;
    }
}
