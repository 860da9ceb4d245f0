namespace Biomech.Statistics.Comparisons;

/// <summary>
/// The columns that a comparison averages over. A cell is one combination of their levels, such as one task. Cells differ, so a mean
/// over other cells, or with other weights, would pass for an effect.
/// </summary>
internal sealed class Pooling(IReadOnlyList<string> columns)
{
    public string Name => $"'{string.Join("' and '", columns)}'";

    /// <summary>Each is averaged first, so that one with more repetitions weighs no more.</summary>
    public IReadOnlyList<IEnumerable<Observation>> CellsOf(IReadOnlyList<Observation> rows)
    {
        if (columns.Count == 0)
        {
            return [rows];
        }

        return [.. rows.GroupBy(Cell)];
    }

    /// <summary>
    /// The rows in cells that their unit lacks at another level. A unit whose levels share no cell keeps all, since the pooled column
    /// then follows from the level, as the arm does from the side.
    /// </summary>
    public HashSet<Observation> Unmatched(List<Observation> rows, IReadOnlyList<string> unitColumns, IReadOnlyList<string> levelColumns)
    {
        var unmatched = new HashSet<Observation>();
        if (columns.Count == 0)
        {
            return unmatched;
        }

        foreach (var unit in rows.GroupBy(row => row.Key(unitColumns)))
        {
            var shared = unit.Select(Cell).ToHashSet();
            foreach (var level in unit.GroupBy(row => row.Key(levelColumns), Cell))
            {
                shared.IntersectWith(level);
            }

            unmatched.UnionWith(unit.Where(row => shared.Count > 0 && !shared.Contains(Cell(row))));
        }

        return unmatched;
    }

    /// <summary>The readings that cover only some of the fullest reading's cells.</summary>
    public List<Reading> Incomplete(List<Reading> readings)
    {
        if (columns.Count == 0 || readings.Count == 0)
        {
            return [];
        }

        var covered = readings.ConvertAll(reading => reading.Rows.Select(Cell).ToHashSet());
        var fullest = covered.OrderByDescending(cells => cells.Count).First();
        return [.. readings.Where((_, place) => covered[place].IsProperSubsetOf(fullest))];
    }

    private string Cell(Observation row) => row.Key(columns);
}
