using Biomech.Contracts.V1;

namespace Biomech.Statistics.Study;

/// <summary>What the outcomes of one group share.</summary>
internal sealed class OutcomePlace
{
    private readonly Lazy<ILookup<(string, string), OutcomeObservation>> _byTaskAndMeasure;

    public OutcomePlace() => _byTaskAndMeasure =
        new(() => Values.Where(row => !double.IsNaN(row.Value)).ToLookup(row => (row.OutcomeKey.Task, row.OutcomeKey.Measure)));

    public required OutcomeGroup Group { get; init; }

    public required IReadOnlyDictionary<string, string> Columns { get; init; }

    /// <summary>Those of the recording that the group belongs to.</summary>
    public required StatisticsSettings Settings { get; init; }

    /// <summary>The recording whose protocol and settings it falls under.</summary>
    public required RecordingInput Owner { get; init; }

    /// <summary>Whether its values are a visit's scores, and not measured from a recording.</summary>
    public bool IsVisit { get; init; }

    /// <summary>Whether its participant has no affected side.</summary>
    public bool IsOfControl => Columns.GetValueOrDefault("affected", "") == "";

    public List<OutcomeObservation> Values { get; } = [];

    /// <summary>The rows of <c>measure.target</c> in a row's task. Without a target: the row's own, else the measure's only one.</summary>
    public IEnumerable<OutcomeObservation> RowsOf(string name, OutcomeKey beside)
    {
        var parts = name.Split('.', 2);
        var rows = _byTaskAndMeasure.Value[(beside.Task, parts[0])];
        var hasOneTarget = rows.DistinctBy(row => row.OutcomeKey.Target).Take(2).Count() == 1;
        if (parts.Length == 1 && hasOneTarget)
        {
            return rows;
        }

        var target = parts is [_, var named] ? named : beside.Target;
        return rows.Where(row => row.OutcomeKey.Target == target);
    }
}
