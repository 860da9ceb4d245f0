using System.Text.RegularExpressions;
using Biomech.Report.Charts;

namespace Biomech.Report.Sections;

/// <summary>Gives conditions such as "affected, time pre" the same order and colour on every page.</summary>
internal static partial class Occasions
{
    private const int MostShades = 3;

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits { get; }

    public static bool IsBaseline(string condition) => WordsIn(condition).Any(word => word is "pre" or "none" or "baseline" or "before");

    /// <summary>A baseline first and a follow-up last; between them by name, with visit 2 before visit 10.</summary>
    public static List<string> InOrder(IEnumerable<string> conditions) =>
    [
        .. conditions.Distinct()
            .OrderBy(name => IsBaseline(name) ? 0 : WordsIn(name).Any(word => word.StartsWith("follow", StringComparison.Ordinal)) ? 2 : 1)
            .ThenBy(name => Digits.Replace(name, number => number.Value.PadLeft(10, '0')), StringComparer.Ordinal),
    ];

    /// <summary>Each arm's conditions together, baseline first; the unaffected and then the affected arm come last.</summary>
    public static List<string> ByArm(IEnumerable<string> conditions) =>
    [
        .. conditions.Distinct().GroupBy(OwnColour)
            .OrderBy(arm => arm.Key switch { Palette.Affected or Palette.Stroke => 2, Palette.Unaffected => 1, _ => 0 })
            .SelectMany(arm => arm.Any(IsBaseline) ? InOrder(arm) : [.. arm]),
    ];

    /// <summary>
    /// An arm, side or cohort keeps its colour, paler for its earlier conditions. Any other baseline, and chance, is grey.
    /// </summary>
    public static string ColourOf(string condition, IEnumerable<string> all)
    {
        var (own, ordered) = (OwnColour(condition), ByArm(all));
        var alike = ordered.FindAll(other => OwnColour(other) == own);
        var later = alike.Count - 1 - alike.IndexOf(condition);
        return own is not null && alike.Count <= MostShades ? Palette.Pale(own, 0.55 * later / Math.Max(1, alike.Count - 1))
            : condition == "chance" || (IsBaseline(condition) && ordered.Count(IsBaseline) == 1) ? Palette.Muted
            : Palette.Series(ordered.IndexOf(condition));
    }

    private static string[] WordsIn(string condition) => condition.ToLowerInvariant().Split(' ', ',');

    private static string? OwnColour(string condition) =>
        WordsIn(condition).Select(Palette.OfGroup).FirstOrDefault(colour => colour is not null);
}
