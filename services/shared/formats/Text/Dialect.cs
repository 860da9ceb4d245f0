using System.Globalization;
using System.Text.RegularExpressions;

namespace Biomech.Formats.Text;

/// <summary>How a table separates its cells and writes its numbers.</summary>
internal sealed partial record Dialect(char Separator, bool DecimalComma)
{
    private static readonly NumberFormatInfo CommaFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = " " };
    private static readonly string[] MissingWords = ["n/a", "na", "nan", "null", "none", "#n/a", "-"];

    /// <summary>Judges by the later lines, which hold data rather than titles.</summary>
    public static Dialect Sniff(IReadOnlyList<string> lines)
    {
        var filled = lines.Where(line => !string.IsNullOrWhiteSpace(line) && !IsComment(line)).ToList();
        var sample = filled.Skip(filled.Count / 2).ToList();
        bool Separates(char candidate, IReadOnlyList<string> rows) =>
            rows.Count(line => new Dialect(candidate, false).Split(line).Length > 1) > rows.Count * 0.6;

        // A comma comes after the others, because beside them it is a decimal comma.
        var separator = "\t;|, ".FirstOrDefault(candidate => Separates(candidate, sample), ';');
        if (separator == ',' && !filled[0].Contains(',') && filled.Skip(1).All(CommaNumber().IsMatch))
        {
            separator = ';';
        }

        var cells = filled.SelectMany(new Dialect(separator, false).Split).ToList();
        return new Dialect(separator, cells.Count(CommaNumber().IsMatch) > cells.Count(PointNumber().IsMatch));
    }

    public static bool IsComment(string line) => line.StartsWith("//", StringComparison.Ordinal) || line.StartsWith("# ", StringComparison.Ordinal);

    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.IsWhiteSpace() || MissingWords.Contains(cell.Trim().ToString(), StringComparer.OrdinalIgnoreCase);

    public bool TryParse(ReadOnlySpan<char> cell, out double value)
    {
        var format = DecimalComma ? CommaFormat : NumberFormatInfo.InvariantInfo;
        return double.TryParse(cell.Contains('−') ? cell.ToString().Replace('−', '-') : cell.Trim(), NumberStyles.Float, format, out value);
    }

    /// <summary>The trimmed cells of one line. <see cref="RowReader"/> reads whole tables.</summary>
    public string[] Split(string line)
    {
        using var rows = new RowReader(new StringReader(line), this);
        return rows.MoveNext() ? rows.Cells() : [];
    }

    [GeneratedRegex(@"^\s*[-+−]?\d*,\d+([eE][-+]?\d+)?\s*$")]
    private static partial Regex CommaNumber();

    [GeneratedRegex(@"^\s*[-+−]?\d*\.\d+([eE][-+]?\d+)?\s*$")]
    private static partial Regex PointNumber();
}
