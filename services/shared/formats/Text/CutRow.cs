namespace Biomech.Formats.Text;

/// <summary>Tells a table that breaks off inside a row from one that merely lacks a final line end.</summary>
internal static class CutRow
{
    private const int RowsCompared = 20;

    public static bool EndsFile(Stream stream, Dialect dialect)
    {
        var lines = TextFile.LastLines(stream);
        if (lines.Length < 2 || dialect.Split(lines[^1]) is not { Length: > 0 } last || Array.TrueForAll(last, cell => cell == ""))
        {
            return false;
        }

        var before = lines[..^1].Reverse().Select(dialect.Split).Where(row => row.Any(cell => cell != ""))
            .TakeWhile(row => row.Any(cell => dialect.TryParse(cell, out _))).Take(RowsCompared).ToList();
        if (before.Count == 0)
        {
            return false;
        }

        var column = last.Length - 1;
        var above = before.Select(row => row.ElementAtOrDefault(column) ?? "").ToList();
        return before.TrueForAll(row => row.Skip(last.Length).Any(cell => cell != ""))
            || (above.TrueForAll(cell => dialect.TryParse(cell, out _)) && IsCutNumber(last[column], above, dialect));
    }

    /// <summary>A shorter number proves a cut only under numbers that are padded with zeros to a fixed length.</summary>
    private static bool IsCutNumber(string cell, List<string> above, Dialect dialect)
    {
        int Decimals(string number) => number.IndexOf(dialect.DecimalMark) is >= 0 and var point ? number.Length - point : 0;
        var decimals = Decimals(above[0]);
        var isFixed = decimals > 2 && above.TrueForAll(number => Decimals(number) == decimals) && above.Exists(number => number[^1] == '0');
        return dialect.TryParse(cell, out _) ? isFixed && Decimals(cell) < decimals : cell is "" or "-" || !Dialect.IsMissing(cell);
    }
}
