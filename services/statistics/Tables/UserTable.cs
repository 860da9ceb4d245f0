using System.Globalization;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats;
using Biomech.Formats.Text;
using Biomech.Statistics.Comparisons;
using Biomech.Statistics.Models;

namespace Biomech.Statistics.Tables;

/// <summary>Runs a comparison on a user's own table, which has one value in each row.</summary>
internal sealed class UserTable
{
    /// <summary>The unit of analysis when every row stands for itself.</summary>
    private const string LineColumn = "table line";

    private readonly TextTable _table;
    private readonly Dictionary<string, string[]> _entries = [];

    private UserTable(TextTable table, IEnumerable<string> columns)
    {
        _table = table;
        foreach (var name in columns.Distinct())
        {
            _entries[name] = name == LineColumn
                ? [.. table.Rows.Select(row => row.Line.ToString(CultureInfo.InvariantCulture))]
                : Entries(name);
        }
    }

    /// <param name="value">The column of values. A model has it in its formula instead.</param>
    /// <param name="along">For curves: the column that orders each curve's points.</param>
    public static ComparisonFamily Compare(string path, Comparison declared, StatisticsSettings settings, string value, string along = "")
    {
        var comparison = declared.Clone();
        var tested = comparison.TestedColumns();
        if (comparison.UnitOfAnalysis.Count == 0)
        {
            comparison.UnitOfAnalysis.Add(LineColumn);
        }

        value = comparison.IsModel ? Formula.Parse(comparison.Formula).Response : value;
        string[] design =
        [
            .. tested.Concat(comparison.UnitOfAnalysis).Concat(comparison.By).Concat(comparison.Where.Keys).Where(name => name != value),
        ];
        var text = TextTable.Read(path, [value, .. design]);
        var table = new UserTable(text,
        [
            .. design.Concat(comparison.Reference.Keys), value, .. text.Find("site") < 0 ? Array.Empty<string>() : ["site"],
        ]);

        // A logistic response is a category, so its rows have no value that could be missing or transformed.
        var isCategory = comparison.Test == TestKind.Logistic;
        var values = isCategory ? new double[text.Rows.Count] : table.Numbers(value);
        IEnumerable<Row> rows = [.. values.Select((number, index) => new Row(table, index, number, []))];
        if (comparison.IsCorrelation)
        {
            table.Numbers(comparison.Against);
        }

        rows = comparison.IsOfCurves ? table.Curves(rows, design, along) : rows;
        var results = new ComparisonRunner(comparison, settings, new TableLayout(isCategory ? "" : value))
            .Run(rows, Environment.ProcessorCount);
        results.ForEach(result => result.Measure = value);
        return new ComparisonFamily { Comparison = comparison, Alpha = settings.Alpha, Results = { results } };
    }

    private int Column(string name)
    {
        var column = Array.IndexOf(_table.Columns, name) is >= 0 and var exact ? exact : _table.Require(name);
        return _table.Columns.Count(other => _table.Columns[column] == name ? other == name : Spelling.Same(other, name)) == 1
            ? column
            : throw new BadInputException($"{_table.Path}: several columns are named '{name}'; rename all but one.");
    }

    private double[] Numbers(string name)
    {
        var column = Column(name);
        return [.. _table.Rows.Select(row => _table.Number(row, column))];
    }

    /// <summary>Among numbers, "none" or "-" marks a missing one. Among words, it is a level.</summary>
    private string[] Entries(string name)
    {
        var column = Column(name);
        var isNumeric = _table.Rows.All(row => _table.Dialect.TryParse(row[column], out _) || Dialect.IsMissing(row[column]));
        return
        [
            .. _table.Rows.Select(row => !isNumeric ? _table.Plain(row, column) : Dialect.IsMissing(row[column])
                ? ""
                : _table.Plain(row, column).Replace('−', '-')),
        ];
    }

    /// <summary>Joins the rows that differ only in their place along the curve. A curve that lacks a point is missing.</summary>
    private List<Row> Curves(IEnumerable<Row> rows, string[] design, string along)
    {
        var places = Numbers(along);
        if (Array.FindIndex(places, double.IsNaN) is >= 0 and var empty)
        {
            throw _table.Error(_table.Rows[empty], $"'{along}' is empty; every point of a curve needs its place.");
        }

        // Where a curve has a second value for its places, those make a second curve, which is then reported as a duplicate.
        var points = places.Distinct().Count();
        return
        [
            .. rows.GroupBy(row => row.Key(design)).SelectMany(curve =>
                curve.GroupBy(row => places[row.Index]).OrderBy(point => point.Key)
                    .SelectMany(point => point.Index())
                    .GroupBy(point => point.Index, point => point.Item.Value)
                    .Select(copy => new Row(this, curve.First().Index, copy.Count(double.IsFinite) == points ? 0 : double.NaN, [.. copy]))),
        ];
    }

    private sealed class Row(UserTable table, int index, double value, double[] curve) : Observation
    {
        public int Index => index;

        public override double Value => value;

        public override IReadOnlyList<double> Curve => curve;

        public override string this[string column] => table._entries.TryGetValue(column, out var entries) ? entries[index] : "";
    }
}
