namespace Biomech.Statistics.Comparisons;

/// <summary>What a comparison needs to know about the table that its rows come from.</summary>
/// <param name="ValueName">What formulas call the rows' value.</param>
internal sealed record TableLayout(string ValueName)
{
    /// <summary>Whether several rows for one observation are repetitions. Otherwise they are reported as duplicates.</summary>
    public bool HasRepetitions { get; init; }

    /// <summary>Names that give a number for each row but are not columns of the design: a study's other measures.</summary>
    public IReadOnlySet<string> Measures { get; init; } = new HashSet<string>();

    /// <summary>Columns of a user's table that look like part of its design, but that the comparison does not name.</summary>
    public IReadOnlyList<string> UnusedColumns { get; init; } = [];

    /// <summary>One of those whose name says that it tells people apart, when every row is taken as an observation.</summary>
    public string? UnusedPersonColumn { get; init; }
}
