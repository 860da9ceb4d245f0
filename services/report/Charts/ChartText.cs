namespace Biomech.Report.Charts;

/// <summary>Fits names into charts. Widths are estimates for a wide sans-serif font, since a browser chooses its own.</summary>
internal static class ChartText
{
    public const double SizePx = 12;

    private const string ZeroWidthSpace = "\u200B";

    /// <summary>Of the widest line.</summary>
    public static double WidthPx(string text, double sizePx = SizePx)
    {
        var widest = 0.0;
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            var ems = 0.0;
            foreach (var letter in line)
            {
                ems += WidthInEms(letter);
            }

            widest = Math.Max(widest, ems);
        }

        return sizePx * widest;
    }

    /// <summary>Keeps OxyPlot from reading <c>_{</c> and <c>^{</c> in a user's name as a subscript or superscript.</summary>
    public static string Literal(string text) => text.Replace("{", ZeroWidthSpace + "{");

    /// <summary>Undoes <see cref="Literal"/>.</summary>
    public static string Shown(string text) => text.Replace(ZeroWidthSpace, "");

    /// <summary>Breaks after spaces, hyphens, underscores and slashes. A word that is too wide stays whole.</summary>
    public static List<string> Wrap(string text, double widthPx, double sizePx = SizePx)
    {
        var lines = new List<string>();
        var start = 0;
        var lastBreak = 0;
        for (var end = 1; end <= text.Length; end++)
        {
            if (end == text.Length || text[end - 1] is ' ' or '-' or '_' or '/')
            {
                if (lastBreak > start && WidthPx(text[start..end].TrimEnd(), sizePx) > widthPx)
                {
                    lines.Add(text[start..lastBreak].TrimEnd());
                    start = lastBreak;
                }

                lastBreak = end;
            }
        }

        return [.. lines, text[start..]];
    }

    /// <summary>In at most two lines, ready for OxyPlot.</summary>
    public static string Fit(string text, double widthPx, double sizePx = SizePx)
    {
        var lines = Wrap(text, widthPx, sizePx);
        string[] two = lines.Count == 1 ? [text] : [lines[0], text[lines[0].Length..].TrimStart()];
        return Literal(string.Join('\n', two.Select(line => Shorten(line, widthPx, sizePx))));
    }

    /// <summary>Leaves out the middle, because names often differ only at their end.</summary>
    public static string Shorten(string text, double widthPx, double sizePx = SizePx)
    {
        var share = widthPx / WidthPx(text, sizePx);
        if (!(share < 1))
        {
            return text;
        }

        var letters = text.EnumerateRunes().ToList();
        var half = Math.Max(1, (int)(share * letters.Count / 2) - 1);
        return $"{string.Concat(letters.Take(half))}…{string.Concat(letters.TakeLast(half))}";
    }

    private static double WidthInEms(char letter) => letter switch
    {
        'i' or 'l' or 'j' or 't' or 'f' or 'r' or 'I' or '.' or ',' or ':' or ';' or '\'' or ' ' or '(' or ')' or '-' => 0.34,
        'm' or 'w' or '%' or >= '\u2E80' => 0.9,
        _ => char.IsUpper(letter) ? 0.7 : 0.6,
    };
}
