using System.Text.RegularExpressions;

namespace Biomech.Formats;

/// <summary>Matches names as people type them, and suggests the one they meant.</summary>
public static partial class Spelling
{
    /// <summary>Equal but for letter case, surrounding spaces, and a space or hyphen in place of an underscore.</summary>
    public static bool Same(string typed, string name) => Fold(typed) == Fold(name);

    /// <summary>The name that takes the fewest edits to reach, an omitted ending counting as one. Null when there are no names.</summary>
    public static string? Nearest(string typed, IEnumerable<string> names)
    {
        var folded = Fold(typed);
        int Edits(string name) => name.StartsWith($"{folded}_", StringComparison.Ordinal) ? 1 : EditDistance(folded, name);
        int LettersLacking(string name) => folded.Except(name).Count();
        return names.MinBy(name => (Edits(Fold(name)), LettersLacking(Fold(name))));
    }

    /// <summary>Such as <c> (the nearest is 'P01')</c>, to follow a name that was not found. Empty when no other name is known.</summary>
    public static string NearestHint(string typed, IEnumerable<string> names) =>
        Nearest(typed, names) is { } nearest && nearest != typed ? $" (the nearest is '{nearest}')" : "";

    /// <summary>One or two letters away from the name, and not its opposite.</summary>
    public static bool IsSlipFor(string typed, string name) =>
        EditDistance(Fold(typed), name) is 1 or 2 && !Fold(typed).EndsWith(name, StringComparison.Ordinal);

    /// <summary>The form in which names are compared: lower case, with underscores.</summary>
    public static string Fold(string text) => Plain(text).ToLowerInvariant().Replace('-', '_').Replace(' ', '_');

    /// <summary>Equal but for letter case, the kind and number of spaces, and characters that do not show.</summary>
    public static bool LookAlike(string first, string second) =>
        Plain(first).Equals(Plain(second), StringComparison.OrdinalIgnoreCase);

    /// <summary>For each text, the commonest spelling among those that look like it, or the first of several.</summary>
    public static Dictionary<string, string> Commonest(IEnumerable<string> texts) => texts
        .CountBy(text => text)
        .GroupBy(spelling => Plain(spelling.Key), StringComparer.OrdinalIgnoreCase)
        .SelectMany(alike => alike.Select(spelling => (spelling.Key, alike.MaxBy(other => other.Value).Key)))
        .ToDictionary();

    /// <summary>
    /// Equal for names that differ only in case, a full stop, full-width letters or how an accent was typed. The framework's own
    /// normalisation does nothing without ICU.
    /// </summary>
    public static string Outline(string text)
    {
        const int fullWidthShift = 0xFEE0;
        var narrow = string.Concat(text.Select(letter => letter is >= '！' and <= '～' ? (char)(letter - fullWidthShift) : letter));
        return AccentedLetter().Replace(narrow, "\uFFFD").TrimEnd('.').ToUpperInvariant();
    }

    private static string Plain(string text) => OddSpace().Replace(Invisible().Replace(text, ""), " ").Trim();

    [GeneratedRegex(@"\s{2,}|[\s-[ ]]")]
    private static partial Regex OddSpace();

    [GeneratedRegex(@"[\u00AD\u200B\u200E\u200F\u2060\uFEFF]")]
    private static partial Regex Invisible();

    [GeneratedRegex(@"[A-Za-z]\p{Mn}+|[\u00C0-\u024F\u1E00-\u1EFF]")]
    private static partial Regex AccentedLetter();

    private static int EditDistance(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var column = 1; column < row.Length; column++)
            {
                var substitution = diagonal + (letter == to[column - 1] ? 0 : 1);
                diagonal = row[column];
                row[column] = Math.Min(substitution, Math.Min(row[column], row[column - 1]) + 1);
            }
        }

        return row[^1];
    }
}
