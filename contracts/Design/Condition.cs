using System.Text.RegularExpressions;

namespace Biomech.Contracts.Design;

/// <summary>A set of labels' levels, such as one visit or one kind of feedback. Equal labels give equal conditions.</summary>
public sealed partial record Condition
{
    // More than any visit's number has.
    private const int PaddedDigits = 10;

    private readonly string _sortKey = "";

    private Condition()
    {
    }

    internal Condition(IReadOnlyList<(string Label, string Level, Stage Stage)> levels)
    {
        Levels = string.Join(", ", levels.Select(entry => entry.Level));
        InWords = string.Join(", ", levels.Select(entry => $"{entry.Label} {entry.Level}"));
        IsBaseline = levels.Any(entry => entry.Stage == Stage.Baseline);

        // The earliest stages come first, whichever label they belong to. Numbers are padded, so that visit 2 precedes visit 10.
        var stages = levels.Select(entry => (int)entry.Stage).Order();
        var names = Digits.Replace(Levels, number => number.Value.PadLeft(PaddedDigits, '0'));
        _sortKey = $"{string.Concat(stages)} {names}";
    }

    /// <summary>That of a recording without labels.</summary>
    public static Condition None { get; } = new();

    /// <summary>A baseline first and a follow-up last; between them by name.</summary>
    public static IComparer<Condition> VisitOrder { get; } =
        Comparer<Condition>.Create((first, second) => string.CompareOrdinal(first._sortKey, second._sortKey));

    /// <summary>Such as "mirror, post".</summary>
    public string Levels { get; } = "";

    /// <summary>Such as "feedback mirror, time post".</summary>
    public string InWords { get; } = "";

    /// <summary>Whether one of its labels is at its baseline.</summary>
    public bool IsBaseline { get; }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits { get; }
}

/// <summary>Where a level stands among the levels of its label.</summary>
internal enum Stage
{
    Baseline,
    Between,
    FollowUp,
}
