using System.Globalization;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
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

    private static readonly string[] PersonColumns =
        ["participant", "participant_id", "subject", "subject_id", "patient", "patient_id", "person", "id"];

    private static readonly string[] SiteColumns = ["site", "site_id", "centre", "center", "hospital"];

    private readonly TextTable _table;
    private readonly Dictionary<string, string[]> _entries = [];
    private readonly List<string> _unused = [];

    private UserTable(TextTable table, IEnumerable<string> columns)
    {
        _table = table;
        var used = columns.Where(name => name != LineColumn).Distinct().ToDictionary(name => name, Column);
        foreach (var (name, column) in used)
        {
            _entries[name] = Entries(column);
        }

        _entries[LineColumn] = [.. table.Rows.Select(row => row.Line.ToString(CultureInfo.InvariantCulture))];
        if (table.Find("site") >= 0)
        {
            _entries.TryAdd("site", Entries(Column("site")));
        }

        // A column of the design repeats its entries, while one of further measurements seldom does.
        foreach (var (column, name) in table.Columns.Index().Where(column => column.Item != "" && !used.ContainsValue(column.Index)))
        {
            string[] entries = [.. table.Rows.Select(row => row[column])];
            if (IsOfPeople(name) || 2 * entries.Distinct().Count() <= entries.Length)
            {
                _entries.TryAdd(name, entries);
                _unused.Add(name);
            }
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

        if (comparison.IsModel)
        {
            value = Formula.Parse(comparison.Formula).Response;
        }

        string[] named = [.. tested, .. comparison.UnitOfAnalysis, .. comparison.By, .. comparison.Pool, .. comparison.Where.Keys];
        var design = Array.FindAll(named, name => name != value);
        var text = TextTable.Read(path, [value, .. design]);
        List<string> read = [.. design, .. comparison.Reference.Keys, value];
        if (comparison.IsOfCurves)
        {
            read.Add(along);
        }

        var table = new UserTable(text, read);

        // A logistic response is a category, so its rows have no value that could be missing or transformed.
        var isCategory = comparison.Test == TestKind.Logistic;
        var values = isCategory ? new double[text.Rows.Count] : table.Numbers(value);
        IEnumerable<Row> rows = [.. values.Select((number, index) => new Row(table, index, number, []))];
        if (comparison.IsCorrelation)
        {
            table.Numbers(BaselineOf.Column(comparison.Against));
        }

        if (comparison.IsOfCurves)
        {
            rows = table.Curves(rows, design, along);
        }

        var layout = new TableLayout(isCategory ? "" : value)
        {
            IsOfPeople = IsOfPeople,
            IsOfNames = column => IsOfPeople(column) || SiteColumns.Contains(Spelling.Fold(column)),
            UnusedColumns = table._unused,
            UnusedPersonColumn = declared.UnitOfAnalysis.Count > 0 || design.Any(IsOfPeople) ? null : table._unused.Find(IsOfPeople),
        };
        var results = new ComparisonRunner(comparison, settings, layout).Run(rows, Environment.ProcessorCount);
        results.ForEach(result => result.Measure = value);
        foreach (var warning in GarbledText.Warnings(design.SelectMany(name => table._entries[name].Distinct())))
        {
            results[0].Warn(TestWarnings.GarbledText, warning);
        }

        return new ComparisonFamily { Comparison = comparison, Alpha = settings.Alpha, Results = { results } };
    }

    private static bool IsOfPeople(string column) => PersonColumns.Contains(Spelling.Fold(column));

    private int Column(string name)
    {
        var isSpelledExactly = _table.Columns.Contains(name);
        var column = isSpelledExactly ? Array.IndexOf(_table.Columns, name) : _table.Require(name);
        var namesakes = _table.Columns.Count(other => isSpelledExactly ? other == name : Spelling.Same(other, name));
        if (namesakes != 1)
        {
            throw new BadInputException($"{_table.Path}: several columns are named '{name}'; rename all but one.");
        }

        return column;
    }

    private double[] Numbers(string name)
    {
        var column = Column(name);
        return [.. _table.Rows.Select(row => _table.Number(row, column))];
    }

    /// <summary>Among numbers, "none" or "-" marks a missing one. Among words, it is a level.</summary>
    private string[] Entries(int column)
    {
        var dialect = _table.Dialect;
        var filled = _table.Rows.Select(row => row[column]).Where(cell => !Dialect.IsMissing(cell)).ToList();
        var isNumeric = filled.Count > 0 && filled.TrueForAll(cell => dialect.TryParse(cell, out _));
        if (!isNumeric)
        {
            string[] levels = [.. _table.Rows.Select(row => _table.Plain(row, column))];
            var spellings = Spelling.Commonest(levels);
            return Array.ConvertAll(levels, level => spellings[level]);
        }

        string Standardised(TextRow row)
        {
            if (Dialect.IsMissing(row[column]))
            {
                return "";
            }

            if (_table.Ambiguity(row, column) is { } ambiguity)
            {
                throw _table.Error(row, ambiguity);
            }

            return dialect.Standardised(row[column]);
        }

        return [.. _table.Rows.Select(Standardised)];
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
        IEnumerable<Row> Joined(IEnumerable<Row> curve) => curve
            .GroupBy(row => places[row.Index]).OrderBy(point => point.Key)
            .SelectMany(point => point.Index())
            .GroupBy(repeat => repeat.Index, repeat => repeat.Item.Value)
            .Select(copy => new Row(this, curve.First().Index, copy.Count(double.IsFinite) == points ? 0 : double.NaN, [.. copy]));
        return [.. rows.GroupBy(row => row.Key(design)).SelectMany(Joined)];
    }

    private sealed class Row(UserTable table, int index, double value, double[] curve) : Observation
    {
        public int Index => index;

        public override double Value => value;

        public override IReadOnlyList<double> Curve => curve;

        public override string this[string column] => table._entries.TryGetValue(column, out var entries) ? entries[index] : "";
    }
}
