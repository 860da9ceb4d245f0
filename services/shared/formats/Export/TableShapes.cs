using Biomech.Contracts.V1;

namespace Biomech.Formats.Export;

internal static class TableShapes
{
    private static readonly string[] OutcomeColumns = ["measure", "target", "value", "unit", "flags"];

    /// <summary>The tidy outcomes with a row for each trial, and a column <c>measure.target</c> for each outcome.</summary>
    public static Table Widen(Table tidy)
    {
        // The design's columns come first, and the outcome's own last.
        var keys = tidy.Columns.Count - OutcomeColumns.Length;
        Cell CellOf(Row row, string column) => row.Cells[keys + Array.IndexOf(OutcomeColumns, column)];
        string Name(Row row) => $"{CellOf(row, "measure").Text}.{CellOf(row, "target").Text}".TrimEnd('.');
        string Unit(Row row) => CellOf(row, "unit").Text;
        var units = tidy.Rows.Select(row => (Name: Name(row), Unit: Unit(row))).Distinct().ToLookup(pair => pair.Name);
        string Column(Row row) => units[Name(row)].Count() > 1 ? $"{Name(row)}.{Unit(row)}" : Name(row);
        var columns = tidy.Rows.Select(Column).Distinct().ToList();

        var wide = new Table($"{tidy.Name}_wide", [.. tidy.Columns.Take(keys), .. columns, "flags"]);
        var empty = new Cell();
        foreach (var trial in tidy.Rows.GroupBy(row => new Row { Cells = { row.Cells.Take(keys) } }))
        {
            // Should a trial have one outcome twice, it gets a second row rather than losing a value.
            var values = trial.ToLookup(Column);
            for (var again = 0; again < values.Max(same => same.Count()); again++)
            {
                var rows = columns.ConvertAll(column => values[column].ElementAtOrDefault(again));
                var flags = rows.OfType<Row>()
                    .SelectMany(row => CellOf(row, "flags").Text.Split(';', StringSplitOptions.RemoveEmptyEntries));
                wide.Rows.Add(new Row
                {
                    Cells =
                    {
                        trial.Key.Cells, rows.Select(row => row is null ? empty : CellOf(row, "value")),
                        new Cell { Text = string.Join(';', flags.Distinct()) },
                    },
                });
            }
        }

        return wide;
    }

    /// <summary>Tables of one name from many recordings or participants as one, with columns that say whose each row is.</summary>
    public static Table Stack(string name, IReadOnlyList<(StepState Owner, Table Table)> parts)
    {
        (string Name, Func<StepState, string> Of)[] all =
            [("participant", step => step.Participant), ("site", step => step.Site), ("recording", step => step.Recording)];
        var own = parts.SelectMany(part => part.Table.Columns).Distinct().ToList();
        var owners = Array.FindAll(all, column => !own.Contains(column.Name) && parts.Any(part => column.Of(part.Owner) != ""));
        var stacked = new Table(name, [.. owners.Select(column => column.Name), .. own]);
        foreach (var (owner, table) in parts)
        {
            var positions = own.ConvertAll(table.Columns.IndexOf);
            stacked.Rows.Add(table.Rows.Select(row => new Row
            {
                Cells =
                {
                    owners.Select(column => new Cell { Text = column.Of(owner) }),
                    positions.Select(position => row.Cells.ElementAtOrDefault(position) ?? new Cell()),
                },
            }));
        }

        return stacked;
    }
}
