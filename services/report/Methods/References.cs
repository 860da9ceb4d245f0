using System.Text.RegularExpressions;

namespace Biomech.Report.Methods;

/// <summary>The works that the steps cite by first author and year, one a line in <c>references.txt</c>.</summary>
internal static partial class References
{
    private static readonly string[] All =
        new StreamReader(typeof(References).Assembly.GetManifestResourceStream("references.txt") ?? Stream.Null).ReadToEnd()
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex(@"(?<=\()\d{4}(?=\)\.)")]
    private static partial Regex Year { get; }

    // The word before the first initials: "Murphy" of "Alt Murphy M".
    [GeneratedRegex(@"\p{Lu}\p{L}+(?= \p{Lu}+\b)")]
    private static partial Regex FirstAuthor { get; }

    // Such as "Holm (1979)", "Hyndman and Fan's (1996)", "Wu et al. 2005" or, for a thesis of unknown year, "Urra".
    [GeneratedRegex(@"(?<author>\p{Lu}\p{L}+)(?=((, \p{Lu}\p{L}+)*( and \p{Lu}\p{L}+| et al\.)?('s)? \(?(?<year>\d{4}))?)")]
    private static partial Regex Citation { get; }

    public static List<string> CitedIn(string text)
    {
        var cited = Citation.Matches(text).Select(match => (match.Groups["author"].Value, match.Groups["year"].Value)).ToHashSet();
        return [.. All.Where(reference => cited.Contains((FirstAuthor.Match(reference).Value, Year.Match(reference).Value)))];
    }
}
