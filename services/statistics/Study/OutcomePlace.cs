using Biomech.Contracts.V1;
using MathNet.Numerics.Statistics;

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

    /// <summary>Whether its participant has no affected side.</summary>
    public bool IsOfControl => Columns.GetValueOrDefault("affected", "") == "";

    public List<OutcomeObservation> Values { get; } = [];

    /// <summary>The mean of <c>measure.target</c> in a row's task. Without a target: the row's own, else the measure's only one.</summary>
    public double MeanOf(string name, OutcomeKey beside)
    {
        var parts = name.Split('.', 2);
        var targets = _byTaskAndMeasure.Value[(beside.Task, parts[0])].ToLookup(row => row.OutcomeKey.Target, row => row.Value);
        if (parts is [_, var named])
        {
            return targets[named].Mean();
        }

        var target = targets.Count == 1 ? targets.First().Key : beside.Target;
        return targets[target].Mean();
    }
}
