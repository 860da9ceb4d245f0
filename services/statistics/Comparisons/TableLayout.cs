using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;

namespace Biomech.Statistics.Comparisons;

/// <summary>What a comparison needs to know about the table that its rows come from.</summary>
/// <param name="ValueName">What formulas call the rows' value.</param>
internal sealed record TableLayout(string ValueName)
{
    /// <summary>Whether several rows for one observation are repetitions. Otherwise they are reported as duplicates.</summary>
    public bool HasRepetitions { get; init; }

    /// <summary>Names that give a number for each row but do not place it in the design: other measures, and visits' scores.</summary>
    public IReadOnlySet<string> Measures { get; init; } = new HashSet<string>();

    /// <summary>The columns that name a visit, where visits have facts of their own.</summary>
    public IReadOnlySet<string> VisitLabels { get; init; } = new HashSet<string>();

    /// <summary>Columns of a user's table that look like part of its design, but that the comparison does not name.</summary>
    public IReadOnlyList<string> UnusedColumns { get; init; } = [];

    /// <summary>One of those whose name says that it tells people apart, when every row is taken as an observation.</summary>
    public string? UnusedPersonColumn { get; init; }

    /// <summary>Whether a column tells people apart.</summary>
    public Func<string, bool> IsOfPeople { get; init; } = _ => false;

    /// <summary>Whether a column names people, sites or the like, so that its numbers are never quantities.</summary>
    public Func<string, bool> IsOfNames { get; init; } = _ => false;

    /// <summary>Puts a column's levels, given in the order met, into that of the design. A bare table has no other.</summary>
    public Func<string, List<string>, LevelOrder> Arrange { get; init; } = (_, met) => new LevelOrder(met, Reference: null);

    /// <summary>What the vocabulary says of a row's measure.</summary>
    public Func<Observation, Measure?> MeasureOf { get; init; } = _ => null;

    public Func<Observation, bool> IsPrimary { get; init; } = _ => false;

    /// <summary>The minimal detectable change of a row's outcome, where another comparison gives it.</summary>
    public Func<Observation, double?> DetectableChangeOf { get; init; } = _ => null;

    /// <summary>Warnings about the readings of one result that only the table's owner can give.</summary>
    public Func<IReadOnlyList<Reading>, IEnumerable<NamedText>> Doubts { get; init; } = _ => [];
}

/// <param name="Reference">The level that the others are set against, such as a baseline, if there is one.</param>
internal sealed record LevelOrder(IReadOnlyList<string> Levels, string? Reference);
