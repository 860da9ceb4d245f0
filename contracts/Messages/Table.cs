namespace Biomech.Contracts.V1;

public sealed partial class Table
{
    public Table(string name, params IEnumerable<string> columns)
    {
        Name = name;
        Columns.Add(columns);
    }

    /// <summary>Adds a row of text, numbers and booleans. Null and NaN leave the cell empty.</summary>
    public void Add(params IEnumerable<object?> values) => Rows.Add(RowOf(values));

    public static Row RowOf(IEnumerable<object?> values) => new() { Cells = { values.Select(ToCell) } };

    private static Cell ToCell(object? value) => value switch
    {
        null => new Cell(),
        string text => new Cell { Text = text },
        bool truth => new Cell { Text = truth ? "true" : "false" },
        int number => new Cell { Number = number },
        long number => new Cell { Number = number },
        double number => double.IsFinite(number) ? new Cell { Number = number } : new Cell(),
        _ => throw new ArgumentException($"A table cannot hold a {value.GetType().Name}.", nameof(value)),
    };
}
