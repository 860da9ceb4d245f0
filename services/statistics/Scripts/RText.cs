using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Biomech.Statistics.Scripts;

/// <summary>Writes users' text into R code so that it stays text, whatever it holds and whatever R's locale is.</summary>
internal static partial class RText
{
    private const int ItemsWidth = 100;

    private static readonly string[] Reserved = ["if", "else", "repeat", "while", "function", "for", "in", "next", "break"];

    public static string Quoted(string text) => $"\"{string.Concat(text.EnumerateRunes().Select(Escaped))}\"";

    public static string Number(double value) => double.IsFinite(value) ? value.ToString("R", CultureInfo.InvariantCulture) : "NA";

    public static string Texts(IEnumerable<string> texts) => Vector([.. texts.Select(Quoted)], empty: "character()");

    public static string Numbers(IEnumerable<double> values) => Vector([.. values.Select(Number)], empty: "numeric()");

    /// <summary>A column of the table <c>d</c>.</summary>
    public static string Column(string name) => IsPlainName(name) ? $"d${name}" : $"d[[{Quoted(name)}]]";

    /// <summary>Whether a formula can hold it as it is.</summary>
    public static bool IsPlainName(string name) => PlainName().IsMatch(name) && !Reserved.Contains(name);

    public static string Comment(string text) => $"# {LineBreak().Replace(text, " ")}";

    private static string Vector(List<string> items, string empty)
    {
        if (items.Count <= 1)
        {
            return items.FirstOrDefault(empty);
        }

        var text = new StringBuilder($"c({items[0]}");
        var lineStart = 0;
        foreach (var item in items.Skip(1))
        {
            var isFull = text.Length - lineStart + item.Length > ItemsWidth;
            lineStart = isFull ? text.Length : lineStart;
            text.Append(isFull ? ",\n    " : ", ").Append(item);
        }

        return text.Append(')').ToString();
    }

    // R has no way to write a null character.
    private static string Escaped(Rune letter) => letter.Value switch
    {
        0 => "",
        '"' or '\\' => $"\\{letter}",
        >= ' ' and <= '~' => letter.ToString(),
        _ => $"\\U{{{letter.Value:X}}}",
    };

    [GeneratedRegex(@"^[a-z][a-z0-9_.]*\z")]
    private static partial Regex PlainName();

    [GeneratedRegex(@"[\p{Cc}\p{Zl}\p{Zp}]")]
    private static partial Regex LineBreak();
}
