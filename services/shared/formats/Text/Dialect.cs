using System.Globalization;
using System.Text.RegularExpressions;
using csFastFloat;

namespace Biomech.Formats.Text;

/// <summary>How a table separates its cells and writes its numbers.</summary>
public sealed partial record Dialect(char Separator, bool DecimalComma)
{
    // Our own choice: a separator stands in most lines, though titles and notes may lack it.
    private const double SeparatedShare = 0.6;

    // What a double holds exactly.
    private const int MostExactDigits = 15;

    private static readonly double[] PowersOfTen = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    private static readonly NumberFormatInfo CommaFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = " " };
    private static readonly HashSet<string> MissingWords =
        new(["n/a", "na", "nan", "-nan", "-nan(ind)", "null", "none", "#n/a", "-"], StringComparer.OrdinalIgnoreCase);

    /// <summary>False for formats in which a quotation mark is a letter like any other.</summary>
    public bool HasQuotes { get; init; } = true;

    /// <summary>Every number with a mark is like <c>1,250</c>, and the table gives reason to think that it marks thousands.</summary>
    public bool MayMarkThousands { get; private init; }

    public char DecimalMark => DecimalComma ? ',' : '.';

    /// <summary>Judges by the later lines, which hold data rather than titles.</summary>
    public static Dialect Sniff(IReadOnlyList<string> lines)
    {
        var filled = lines.Where(line => !string.IsNullOrWhiteSpace(line) && !IsComment(line)).ToList();
        var sample = filled.Skip(filled.Count / 2).ToList();
        bool Separates(char candidate, IReadOnlyList<string> rows) =>
            rows.Count(line => new Dialect(candidate, false).Split(line).Length > 1) > rows.Count * SeparatedShare;

        // A comma comes after the others, because beside them it is a decimal comma.
        var separator = "\t;|, ".FirstOrDefault(candidate => Separates(candidate, sample), ';');
        if (separator == ',' && !filled[0].Contains(',') && filled.Skip(1).All(CommaNumber().IsMatch))
        {
            separator = ';';
        }

        var cells = filled.Select(new Dialect(separator, false).Split).SelectMany(row => row.Index()).ToList();
        int Count(Regex plain, Regex grouped) => cells.Count(cell => plain.IsMatch(cell.Item) || grouped.IsMatch(cell.Item));
        return new Dialect(separator, Count(CommaNumber(), GroupedCommaNumber()) > Count(PointNumber(), GroupedPointNumber()))
        {
            MayMarkThousands = SuggestThousands(cells, separator),
        };
    }

    public static bool IsComment(string line) =>
        line.StartsWith("//", StringComparison.Ordinal) || line.StartsWith("# ", StringComparison.Ordinal);

    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.IsWhiteSpace() || MissingWords.GetAlternateLookup<ReadOnlySpan<char>>().Contains(cell.Trim());

    /// <summary>A number in a header, written with either decimal mark. Null when it is none.</summary>
    public static double? NumberIn(string? text) =>
        double.TryParse(text?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;

    public bool TryParse(ReadOnlySpan<char> cell, out double value)
    {
        if (TryParseShort(cell, out value))
        {
            return true;
        }

        cell = cell.Trim();
        value = double.NaN;
        return !cell.IsEmpty && (TryParseFast(cell, out value) || double.TryParse(
            Ungrouped(cell),
            NumberStyles.Float,
            DecimalComma ? CommaFormat : NumberFormatInfo.InvariantInfo,
            out value));
    }

    /// <summary>A number as it is written here, with a decimal point, a plain minus and no marks between thousands.</summary>
    public string Standardised(string number) => Ungrouped(number).ToString().Replace(',', '.');

    /// <summary>The complaint about a cell whose mark may be one of thousands or of decimals. Null for any other cell.</summary>
    public static string? Ambiguity(string cell) => OneGroupOfThousands().IsMatch(cell)
        ? $"'{cell}' may be {cell.Remove(cell.Length - 4, 1)} or {cell.Replace(',', '.')}; " +
            "save the table without marks between thousands, or as xlsx."
        : null;

    /// <summary>The trimmed cells of one line. <see cref="RowReader"/> reads whole tables.</summary>
    public string[] Split(string line)
    {
        using var rows = new RowReader(new StringReader(line), this);
        return rows.MoveNext() ? rows.Cells() : [];
    }

    /// <summary>
    /// Decimal commas seldom stand between commas. And whoever writes 980 without decimals would write 1.25, not 1.250.
    /// </summary>
    private static bool SuggestThousands(List<(int Column, string Text)> cells, char separator)
    {
        var marked = cells.FindAll(cell => CommaNumber().IsMatch(cell.Text) || PointNumber().IsMatch(cell.Text));
        if (!marked.TrueForAll(cell => OneGroupOfThousands().IsMatch(cell.Text)))
        {
            return false;
        }

        var withHundreds = cells.Where(cell => Hundreds().IsMatch(cell.Text)).Select(cell => cell.Column).ToHashSet();
        return marked.Exists(cell =>
            separator == ',' ? cell.Text.Contains(',') : cell.Text[^1] == '0' && withHundreds.Contains(cell.Column));
    }

    /// <summary>Without a typographic minus, and without the marks between thousands where the decimal mark leaves no doubt.</summary>
    private ReadOnlySpan<char> Ungrouped(ReadOnlySpan<char> cell)
    {
        var text = cell.Contains('−') ? cell.ToString().Replace('−', '-') : cell;
        if ((DecimalComma ? GroupedCommaNumber() : GroupedPointNumber()).IsMatch(text))
        {
            return string.Concat(
                text.ToString().Where(letter => char.IsAsciiDigit(letter) || letter == '-' || letter == DecimalMark));
        }

        return text;
    }

    /// <summary>Most samples. Up to 15 digits and their power of ten are exact, so one division rounds correctly (Clinger 1990).</summary>
    private bool TryParseShort(ReadOnlySpan<char> cell, out double value)
    {
        var mark = DecimalMark;
        var isNegative = cell is ['-', ..];
        var digits = isNegative ? cell[1..] : cell;
        var whole = 0L;
        var point = -1;
        value = double.NaN;
        for (var at = 0; at < digits.Length; at++)
        {
            var digit = (uint)(digits[at] - '0');
            if (digit <= 9)
            {
                whole = (whole * 10) + digit;
            }
            else if (digits[at] == mark && point < 0)
            {
                point = at;
            }
            else
            {
                return false;
            }
        }

        if (digits.Length - (point < 0 ? 0 : 1) is < 1 or > MostExactDigits)
        {
            return false;
        }

        value = whole / PowersOfTen[point < 0 ? 0 : digits.Length - 1 - point] * (isNegative ? -1 : 1);
        return true;
    }

    // The fast parser stops at the first letter that it does not know, and would take "12 kg" for 12.
    private bool TryParseFast(ReadOnlySpan<char> cell, out double value)
    {
        value = double.NaN;
        return char.IsAsciiDigit(cell[^1])
            && FastDoubleParser.TryParseDouble(cell, out var used, out value, NumberStyles.Float, DecimalMark)
            && used == cell.Length;
    }

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}(([.\s'’][0-9]{3})+,[0-9]+|([\s'’][0-9]{3})+)$")]
    private static partial Regex GroupedCommaNumber();

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}(([,\s'’][0-9]{3})+\.[0-9]+|([\s'’][0-9]{3})+)$")]
    private static partial Regex GroupedPointNumber();

    [GeneratedRegex("^[-−]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex OneGroupOfThousands();

    [GeneratedRegex("^[-−]?[1-9][0-9]{2}$")]
    private static partial Regex Hundreds();

    [GeneratedRegex(@"^\s*[-+−]?\d*,\d+([eE][-+]?\d+)?\s*$")]
    private static partial Regex CommaNumber();

    [GeneratedRegex(@"^\s*[-+−]?\d*\.\d+([eE][-+]?\d+)?\s*$")]
    private static partial Regex PointNumber();
}
