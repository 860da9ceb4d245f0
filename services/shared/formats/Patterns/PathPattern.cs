using System.Text;
using System.Text.RegularExpressions;
using Biomech.Contracts;

namespace Biomech.Formats.Patterns;

/// <summary>A path with fields, such as <c>{participant}/{time}/*_{sensor}.csv</c>. Neither a field nor a star spans folders.</summary>
internal sealed partial class PathPattern
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    // A field never ends between two digits, or P1 would take the files of P10.
    private const string NotInsideNumber = "(?<![0-9](?=[0-9]))";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly Regex _strict;
    private readonly Regex _lenient;
    private readonly Func<string, BadInputException> _error;

    public PathPattern(string text, FieldNames names, Func<string, BadInputException> error)
    {
        _error = error;
        var path = text.Replace('\\', '/');
        var open = path.IndexOfAny(['{', '*']) is >= 0 and var first ? first : path.Length;
        Root = path[..(path[..open].LastIndexOf('/') + 1)];
        Fields = [.. FieldsIn(path).Distinct()];
        FixedLetters = Placeholder().Replace(path, "").Length;
        var pieces = Placeholder().Split(path[Root.Length..]).Where(piece => piece != "").ToList();
        bool IsFree(string piece) => piece == "*" || (FieldsIn(piece).FirstOrDefault() is { } field && !names.IsClosed(field));
        if (pieces.Zip(pieces.Skip(1)).Any(pair => IsFree(pair.First) && IsFree(pair.Second)))
        {
            throw error($"in '{text}' nothing shows where one field ends and the next begins; put their separator between them.");
        }

        _strict = new Regex(Expression(pieces, field => names.Expression(field, isStrict: true)), Options, Patience);
        _lenient = new Regex(Expression(pieces, field => names.Expression(field, isStrict: false)), Options, Patience);
    }

    /// <summary>The folders before the first field, with their last slash.</summary>
    public string Root { get; }

    public IReadOnlyList<string> Fields { get; }

    /// <summary>Of two patterns that fit a file, the one that spells out more of it has it.</summary>
    public int FixedLetters { get; }

    public static IEnumerable<string> FieldsIn(string text) => Field().Matches(text).Select(FieldOf);

    public static string Fill(string text, Func<string, string> valueOf) => Field().Replace(text, field => valueOf(FieldOf(field)));

    /// <summary>The fields as the path spells them, or null. Known names are tried first, since they may hold the separator.</summary>
    /// <param name="path">Relative to <see cref="Root"/>, with forward slashes.</param>
    public Dictionary<string, string>? Match(string path)
    {
        try
        {
            var match = _strict.Match(path) is { Success: true } strict ? strict : _lenient.Match(path);
            return match.Success ? Fields.ToDictionary(field => field, field => match.Groups[field].Value) : null;
        }
        catch (RegexMatchTimeoutException)
        {
            throw _error("this path can be matched in too many ways; use fewer fields and stars in one name.");
        }
    }

    private static string FieldOf(Match field) => field.Groups[1].Value.ToLowerInvariant();

    private static string Expression(List<string> pieces, Func<string, string> ofField)
    {
        var expression = new StringBuilder("^");
        var seen = new HashSet<string>();
        foreach (var piece in pieces)
        {
            expression.Append(FieldsIn(piece).FirstOrDefault() switch
            {
                null when piece == "*" => "[^/]*",
                null => Regex.Escape(piece),
                var field when seen.Add(field) => $"(?<{field}>{ofField(field)}){NotInsideNumber}",
                var field => $@"\k<{field}>{NotInsideNumber}",
            });
        }

        return expression.Append(@"\z").ToString();
    }

    [GeneratedRegex(@"\{([A-Za-z][A-Za-z0-9_]*)\}")]
    private static partial Regex Field();

    [GeneratedRegex(@"(\{[A-Za-z][A-Za-z0-9_]*\}|\*)")]
    private static partial Regex Placeholder();
}
