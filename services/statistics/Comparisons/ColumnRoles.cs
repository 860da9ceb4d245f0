using System.Collections.Concurrent;
using Biomech.Contracts.V1;
using Biomech.Formats;
using Biomech.Statistics.Methods;
using Biomech.Statistics.Models;

namespace Biomech.Statistics.Comparisons;

/// <summary>
/// What each column is in one comparison: a quantity or a category, and in which order its levels stand. It is decided once from all
/// the comparison's rows, so that no two of its results read a column differently.
/// </summary>
internal sealed class ColumnRoles(Comparison comparison, TableLayout layout, IReadOnlyList<Observation> rows)
{
    // Our own limits for numbers that look like codes: few values, each of which several people share.
    private const int MostCodes = 10;
    private const double FewestPeoplePerCode = 2.5;

    private readonly ConcurrentDictionary<string, LevelOrder> _orders = [];
    private readonly ConcurrentDictionary<Variable, (bool IsQuantity, string? Doubt)> _kinds = [];
    private readonly ConcurrentDictionary<string, bool> _measured = [];

    /// <summary>Null unless the test is a model.</summary>
    public Formula? Formula { get; } = comparison.IsModel ? Formula.Parse(comparison.Formula) : null;

    /// <summary>The column that the comparison's <c>levels</c> are of. In a model, it is the first that has one of them.</summary>
    public string? LevelledColumn
    {
        get
        {
            if (comparison.Levels.Count == 0 || Formula is null)
            {
                return comparison.Levels.Count > 0 && comparison.UsesFactor ? comparison.Factor : null;
            }

            bool HasOne(string column) => OrderOf(column).Levels.Any(met => comparison.Levels.Any(level => Spelling.LookAlike(met, level)));
            return Formula.Variables.Select(variable => variable.Name).Append(Formula.Response)
                .OrderBy(column => column != comparison.Factor).FirstOrDefault(HasOne)
                ?? throw new NotTestableException($"no factor of the formula has the levels {string.Join(" or ", comparison.Levels)}");
        }
    }

    /// <summary>Those that the comparison names, as the rows spell them. Null where it takes all.</summary>
    public List<string>? DeclaredLevels(string column) =>
        column == LevelledColumn ? [.. comparison.Levels.Select(level => Spelled(column, level)).Distinct()] : null;

    /// <summary>A declared level as the rows spell it, letter case and the kind of space aside.</summary>
    public string Spelled(string column, string level)
    {
        var levels = OrderOf(column).Levels;
        return levels.Contains(level) ? level : levels.FirstOrDefault(other => Spelling.LookAlike(other, level)) ?? level;
    }

    /// <summary>The level that the comparison's <c>reference</c> names.</summary>
    public string? DeclaredReference(string column)
    {
        if (comparison.Reference.FirstOrDefault(entry => Spelling.Same(entry.Key, column)).Value is not { } declared)
        {
            return null;
        }

        var level = Spelled(column, declared);
        NotTestableException.ThrowIf(!OrderOf(column).Levels.Contains(level), $"no value has the reference '{column}' {level}");
        return level;
    }

    /// <summary>The declared one, else the design's baseline or control level, if it has one.</summary>
    public string? ReferenceOf(string column) => DeclaredReference(column) ?? OrderOf(column).Reference;

    /// <summary>For a model, or for visits: the reference first.</summary>
    public List<string> ReferenceFirst(string column)
    {
        var declared = DeclaredLevels(column);
        var reference = declared is null ? ReferenceOf(column) : DeclaredReference(column);
        return [.. (declared ?? OrderOf(column).Levels).OrderBy(level => level != reference)];
    }

    /// <summary>For differences, each of which is a level minus a later one: as declared, else with the reference last.</summary>
    public List<string> ReferenceLast(string column)
    {
        var declared = DeclaredLevels(column);
        var reference = declared is null ? ReferenceOf(column) : DeclaredReference(column);
        return [.. (declared ?? OrderOf(column).Levels).OrderBy(level => level == reference)];
    }

    /// <summary>
    /// Whether it is a number that is averaged and, in a test of change, subtracted, as the value is. Other columns place a row in the
    /// design.
    /// </summary>
    public bool IsMeasured(string name) =>
        layout.Measures.Contains(name) || BaselineOf.Is(name) || (comparison.HasChange && _measured.GetOrAdd(name, ChangesWithTheValue));

    /// <summary>Whether it is a quantity, and what a reader should know where that is in doubt.</summary>
    public (bool IsQuantity, string? Doubt) KindOf(Variable variable) => _kinds.GetOrAdd(variable, Classify);

    private LevelOrder OrderOf(string column) => _orders.GetOrAdd(
        column, _ => layout.Arrange(column, [.. rows.Select(row => row[column]).Where(level => level != "").Distinct()]));

    private bool ChangesWithTheValue(string column)
    {
        if (layout.IsOfNames(column) || column == comparison.Change.Factor
            || OrderOf(column).Levels.Any(level => double.IsNaN(Observation.Parse(level))))
        {
            return false;
        }

        string[] unit = [.. comparison.UnitOfAnalysis, .. comparison.By];
        IEnumerable<HashSet<string>> EntriesAtEachLevel(IEnumerable<Observation> own) =>
            own.GroupBy(row => row[comparison.Change.Factor], row => row[column]).Select(entries => entries.ToHashSet());
        return rows.Where(row => row[column] != "").GroupBy(row => row.Key(unit)).Select(own => EntriesAtEachLevel(own).ToList())
            .Any(levels => levels.Exists(entries => !entries.Overlaps(levels[0])));
    }

    private (bool, string?) Classify(Variable variable)
    {
        var name = variable.Name;
        if (name == layout.ValueName || IsMeasured(name))
        {
            // Of these, only a visit's number has entries that could be levels.
            return (variable.IsNumeric != false || OrderOf(name).Levels.Count == 0, null);
        }

        var isCategory = layout.IsOfNames(name) || name == comparison.UnitOfAnalysis[0]
            || DeclaredReference(name) is not null || name == LevelledColumn;
        if (variable.IsNumeric is not null || isCategory)
        {
            return (variable.IsNumeric == true, null);
        }

        var entries = OrderOf(name).Levels;
        var words = entries.Where(entry => double.IsNaN(Observation.Parse(entry))).ToList();
        if (words.Count > 0)
        {
            var isDoubtful = words.Count < entries.Count || !words[0].Any(char.IsLetter);
            return (false, isDoubtful ? $"'{name}' is taken as a factor, because '{words[0]}' is not a number." : null);
        }

        if (comparison.Test != TestKind.Anova || !AreCodes(name, entries))
        {
            return (true, null);
        }

        // With two levels, either reading tests the same difference.
        var doubt = $"The numbers in '{name}' are taken for {entries.Count} categories; write factor({name}) or numeric({name}) to decide.";
        return (false, entries.Count > 2 ? doubt : null);
    }

    /// <summary>Blocks, doses and subjects are often numbered, and an ANOVA of them as one straight line is never meant.</summary>
    private bool AreCodes(string column, IReadOnlyList<string> entries)
    {
        var numbers = entries.Select(Observation.Parse).Order().ToList();
        var countsFromOne = numbers is [0 or 1, ..] && numbers.Index().All(number => number.Item == numbers[0] + number.Index);
        string[] cell = [comparison.UnitOfAnalysis[0], column];
        var filled = rows.Where(row => row[column] != "").DistinctBy(row => row.Key(cell)).Count();
        return entries.Count <= 2
            || (countsFromOne && filled > entries.Count)
            || (entries.Count <= MostCodes && filled >= FewestPeoplePerCode * entries.Count);
    }
}
