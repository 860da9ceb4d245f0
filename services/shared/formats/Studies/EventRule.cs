using System.Globalization;
using Biomech.Formats.Text;
using Biomech.Formats.Yaml;

namespace Biomech.Formats.Studies;

/// <summary>How a file's own content gives the events.</summary>
/// <param name="From">A column of labels or codes. Null for the file's own markers and comments.</param>
/// <param name="Codes">The task of each label or code that is wanted. Empty to take all, under their own names.</param>
/// <param name="WindowS">A trial's start and end from its trigger, or empty.</param>
public sealed record EventRule(string? From, IReadOnlyDictionary<string, string> Codes, IReadOnlyList<double> WindowS)
{
    internal static readonly string[] Keys = ["from", "codes", "window_s"];

    internal static EventRule Read(YamlFields fields)
    {
        var codes = fields.Mapping("codes");
        var windowS = fields.Texts("window_s").Select(Dialect.NumberIn).ToList();
        if (windowS.Count > 0 && !(windowS is [var startS, var endS] && startS < endS))
        {
            throw fields.Error("window_s", "'window_s' is a trial's start and end in seconds from its trigger, such as [-0.5, 2].");
        }

        return new EventRule(
            fields.Text("from"),
            codes?.Keys.DistinctBy(Plain).ToDictionary(Plain, codes.RequiredText) ?? [],
            [.. windowS.OfType<double>()]);
    }

    /// <summary>The form in which labels are compared, so that <c>1.0</c> is the code <c>1</c>.</summary>
    internal static string Plain(string label) => Dialect.NumberIn(label)?.ToString(CultureInfo.InvariantCulture) ?? Spelling.Fold(label);
}
