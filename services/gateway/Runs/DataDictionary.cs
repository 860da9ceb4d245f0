using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;

namespace Biomech.Gateway.Runs;

/// <summary>Notes the measures, flags and columns that a run's tables use, and explains each from the vocabulary.</summary>
internal sealed class DataDictionary
{
    public const string Path = "dictionary.csv";

    private const string FromTheStudy = "The study's description";

    private readonly SortedDictionary<string, SortedSet<string>> _unitsByMeasure = new(StringComparer.Ordinal);
    private readonly SortedSet<string> _flags = new(StringComparer.Ordinal);
    private readonly SortedDictionary<string, string> _tableByColumn = new(StringComparer.Ordinal);
    private readonly HashSet<string> _labels = [];

    public static IReadOnlyList<string> Header { get; } = ["kind", "name", "title", "unit", "meaning", "source"];

    public void AddOutcomes(IEnumerable<OutcomeGroup> groups)
    {
        foreach (var group in groups)
        {
            _labels.UnionWith(group.Labels.Keys);
            foreach (var outcome in group.Outcomes)
            {
                AddValue(outcome.Key, outcome.Flags);
            }

            foreach (var curve in group.Curves)
            {
                AddValue(curve.Key, curve.Flags);
            }
        }

        AddColumns("outcomes", new OutcomeTable().ToRows().First().Cast<string>().Concat(_labels));
    }

    /// <param name="stored">A step's output.</param>
    public void AddTables(byte[] stored, bool withSeries)
    {
        foreach (var table in WireFields.Values(stored, StepOutput.TablesFieldNumber))
        {
            var head = WireFields.Parse<Table>(table, Table.NameFieldNumber, Table.ColumnsFieldNumber);
            AddColumns(head.Name, head.Columns);
            int[] flagColumns = [head.Columns.IndexOf(Columns.Flags), head.Columns.IndexOf(TestColumns.Warnings)];
            foreach (var column in flagColumns.Where(column => column >= 0))
            {
                var cells = WireFields.Each(table, Table.RowsFieldNumber, Row.Parser).Select(row => row.Cells[column].Text);
                _flags.UnionWith(cells.Distinct().SelectMany(text => text.Split(';', StringSplitOptions.RemoveEmptyEntries)));
            }
        }

        if (withSeries)
        {
            foreach (var series in WireFields.Each(stored, StepOutput.SeriesFieldNumber, Signal.Parser))
            {
                AddColumns(series.Name, series.Channels.Prepend(Columns.TimeS));
            }
        }
    }

    public IEnumerable<Row> Rows()
    {
        foreach (var (name, units) in _unitsByMeasure)
        {
            yield return RowOf("measure", name, string.Join(" or ", units.Where(unit => unit != "")), Terms.Find<Measure>(name));
        }

        foreach (var name in _flags)
        {
            Term? flag = Terms.Find<Flag>(name);
            yield return RowOf("flag", name, MeasureUnits.None, flag ?? Terms.Find<TestWarning>(name));
        }

        foreach (var (name, table) in _tableByColumn)
        {
            var column = ColumnNamed(name, table);
            yield return RowOf("column", name, column?.Unit, column);
        }
    }

    /// <param name="term">Null for a name that another version stored, and that this one cannot explain.</param>
    private static Row RowOf(string kind, string name, string? unit, Term? term) =>
        Table.RowOf([kind, name, term?.Title, unit, term?.Meaning, term?.Source]);

    /// <summary>Columns that are named after a study's own facts, muscles, electrodes and sensors.</summary>
    private static string? MeaningIn(string table) => table switch
    {
        "participant_scores" => "A fact or score of the participant, as the study gives it.",
        "visit_scores" => "A fact or score of the participant or the visit, or a group that the study cuts from one.",
        "mixing" or "unmixing" or "sources" => "An electrode or an independent component: its weights, or its course over time.",
        "cycles" or "envelopes" => "The EMG envelope of the muscle of this name.",
        "orientations" => "One part of the quaternion that turns this sensor's axes into an earth frame with z up.",
        "positions" => "One coordinate of this point of the body, in metres.",
        "room_positions" => "One coordinate of this point in the room, in metres, with z up.",
        "angles" => "An angle in degrees, under the name that the study gives it.",
        _ => null,
    };

    private Column? ColumnNamed(string name, string table)
    {
        var declared = Terms.Find<Column>(name);
        var isOfMethod = declared == DrinkingColumns.PhaseRule || declared == DrinkingColumns.MeasuredBy;
        if (_labels.Contains(name) && !isOfMethod)
        {
            const string label = "A label: a factor of the design, such as the visit, with a level for each recording or trial.";
            var meaning = declared is null ? label : $"{label} In tables without labels: {declared.Meaning}";
            return new Column(name, name) { Meaning = meaning, Source = FromTheStudy };
        }

        if (Terms.Find<Angle>(name) is { } angle)
        {
            return new Column(name, angle.Title) { Meaning = angle.Meaning, Unit = MeasureUnits.Degrees, Source = angle.Source };
        }

        if (declared is null && MeaningIn(table) is { } ofTable)
        {
            return new Column(name, name) { Meaning = ofTable, Source = FromTheStudy };
        }

        return declared;
    }

    private void AddValue(OutcomeKey key, IEnumerable<string> flags)
    {
        if (!_unitsByMeasure.TryGetValue(key.Measure, out var units))
        {
            units = new SortedSet<string>(StringComparer.Ordinal);
            _unitsByMeasure.Add(key.Measure, units);
        }

        units.Add(key.Unit);
        _flags.UnionWith(flags);
    }

    private void AddColumns(string table, IEnumerable<string> columns)
    {
        foreach (var column in columns)
        {
            _tableByColumn.TryAdd(column, table);
        }
    }
}
