using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Biomech.Formats.Drafting;

/// <summary>Writes users' text into a draft so that it stays text.</summary>
internal static partial class DraftText
{
    public const string Guess = "# GUESS:";
    public const string FillIn = "# FILL IN:";

    private const int MostNamesListed = 12;

    private static readonly JsonSerializerOptions Quoting = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Some(IEnumerable<string> names) => Comment(names.ToList() is { Count: > MostNamesListed } many
        ? $"{string.Join(", ", many.Take(MostNamesListed))} and {many.Count - MostNamesListed} more"
        : string.Join(", ", names));

    public static string Comment(string text) => string.Concat(text.ReplaceLineEndings(" ").Where(letter => !char.IsControl(letter)));

    public static string Quote(string text) => PlainScalar().IsMatch(text) ? text : JsonSerializer.Serialize(text, Quoting);

    public static string List(IEnumerable<string> texts) => $"[{string.Join(", ", texts.Select(Quote))}]";

    public static string Mapping(IEnumerable<(string Key, string Value)> entries) =>
        $"{{{string.Join(", ", entries.Select(entry => $"{Quote(entry.Key)}: {Quote(entry.Value)}"))}}}";

    public static IEnumerable<string> Indented(this IEnumerable<string> lines, int spaces) =>
        lines.Select(line => new string(' ', spaces) + line);

    [GeneratedRegex(@"^(?!null\z)\w[\w./-]*\z")]
    private static partial Regex PlainScalar();
}
