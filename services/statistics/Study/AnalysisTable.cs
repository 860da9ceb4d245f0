using Biomech.Contracts.V1;

namespace Biomech.Statistics.Study;

/// <summary>The outcomes with everything that a comparison can name beside them, for those who go on in R or Python.</summary>
internal sealed class AnalysisTable
{
    public const string FileName = "analysis.csv";
    public const string ScoresName = "visit_scores";

    private static readonly string[] Before = ["participant", "site", "recording", "side", "arm"];
    private static readonly string[] After = ["measure", "target", "value", "unit", "flags"];

    private readonly StudyData _data;
    private readonly string[] _joined;

    public AnalysisTable(StudyData data)
    {
        _data = data;
        string[] facts =
        [
            .. data.Labels, "protocol", .. data.People.SelectMany(person => person.Facts.Keys), .. StudyPerson.DerivedColumns,
            .. data.Visits.Facts, .. data.Settings.SelectMany(settings => settings.Groups.Keys).Order(StringComparer.Ordinal),
        ];
        _joined = [.. facts.Except([.. Before, "task", "repetition", .. After], StringComparer.OrdinalIgnoreCase)];
    }

    // A study's own label or fact of that name gives way.
    private IEnumerable<string> Header =>
        ["person", .. Before, "task", "repetition", .. _joined.Select(name => name == "person" ? "person_given" : name), .. After];

    /// <summary>Unlike the id alone, it is unique, and stays the same when another site joins.</summary>
    public static string PersonOf(OutcomeGroup group) => group.Participant == "" ? "" : $"{group.Site}/{group.Participant}";

    /// <summary>A column as the table spells it.</summary>
    public string Spelled(string column) =>
        _joined.Concat(StudyData.OwnColumns).FirstOrDefault(name => name.Equals(column, StringComparison.OrdinalIgnoreCase)) ?? column;

    /// <summary>The header, and a row for each of outcomes.csv.</summary>
    public IEnumerable<IEnumerable<object?>> Outcomes()
    {
        var ofSeveral =
            from shared in _data.OfSeveralPeople
            from outcome in shared.Outcomes
            let value = outcome.HasValue ? outcome.Value : double.NaN
            select Row(shared, [.. _joined.Select(shared.Labels.GetValueOrDefault)], outcome.Key, value, outcome.Flags);
        return Rows(_data.Values).Concat(ofSeveral).Prepend([.. Header]);
    }

    /// <summary>The visits' scores in the same columns, also those of visits without a recording.</summary>
    public Table Scores() => new(ScoresName, Header) { Rows = { Rows(_data.Scores).Select(Table.RowOf) } };

    private static object?[] Row(OutcomeGroup group, string?[] joined, OutcomeKey key, double value, IReadOnlyList<string> flags) =>
    [
        PersonOf(group), group.Participant, group.Site, group.Recording, group.Side, group.Arm, key.Task,
        key.Repetition == 0 ? null : key.Repetition, .. joined, key.Measure, key.Target, value, key.Unit, string.Join(';', flags),
    ];

    private IEnumerable<object?[]> Rows(List<OutcomeObservation> rows)
    {
        var joinedByPlace = new Dictionary<OutcomePlace, string?[]>();
        string?[] Joined(OutcomePlace place) => [.. _joined.Select(place.Columns.GetValueOrDefault)];
        return rows.Select(row => Row(row.Place.Group, joinedByPlace.GetOrAdd(row.Place, Joined), row.OutcomeKey, row.Value, row.Flags));
    }
}
