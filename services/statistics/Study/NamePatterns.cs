using System.IO.Enumeration;

namespace Biomech.Statistics.Study;

/// <summary>A comparison's measures, targets or tasks, where <c>*</c> stands for any text and <c>!</c> in front leaves out.</summary>
internal static class NamePatterns
{
    public static bool IsExclusion(string pattern) => pattern.StartsWith('!');

    /// <summary>Without a pattern that includes, every name is included.</summary>
    public static bool Match(IReadOnlyList<string> patterns, string name)
    {
        var isIncluded = patterns.All(IsExclusion) || patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, name));
        var isExcluded = patterns.Where(IsExclusion).Any(pattern => FileSystemName.MatchesSimpleExpression(pattern.AsSpan(1), name));
        return isIncluded && !isExcluded;
    }

    /// <summary>Judges each name once, since a million rows share a few.</summary>
    public static Func<string, bool> Matcher(IReadOnlyList<string> patterns)
    {
        var known = new Dictionary<string, bool>();
        return name => known.GetOrAdd(name, _ => Match(patterns, name));
    }
}
