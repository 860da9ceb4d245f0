using System.Globalization;
using Biomech.Contracts.V1;
using Biomech.Statistics.Comparisons;
using MathNet.Numerics.Statistics;

namespace Biomech.Statistics.Study;

/// <summary>What the outcomes of one group share.</summary>
/// <param name="Settings">Those of the recording that the group belongs to.</param>
internal sealed record OutcomePlace(OutcomeGroup Group, IReadOnlyDictionary<string, string> Columns, StatisticsSettings Settings)
{
    private readonly Lazy<ILookup<(string, string), Outcome>> _byTaskAndMeasure =
        new(() => Group.Outcomes.Where(outcome => outcome.HasValue).ToLookup(outcome => (outcome.Key.Task, outcome.Key.Measure)));

    /// <summary>The mean of <c>measure.target</c> in a row's task. Without a target: the row's own, else the measure's only one.</summary>
    public double MeanOf(string name, OutcomeKey beside)
    {
        var parts = name.Split('.', 2);
        var targets = _byTaskAndMeasure.Value[(beside.Task, parts[0])].ToLookup(outcome => outcome.Key.Target, outcome => outcome.Value);
        return targets[parts.Length == 2 ? parts[1] : targets.Count == 1 ? targets.First().Key : beside.Target].Mean();
    }
}

/// <summary>An outcome or a curve of a study, as a row.</summary>
internal sealed class OutcomeObservation(
    OutcomePlace place, OutcomeKey key, double value, IReadOnlyList<string> flags, IReadOnlyList<double>? curve = null)
    : Observation
{
    public OutcomePlace Place => place;

    public OutcomeKey OutcomeKey => key;

    /// <summary>Whether its measure is there both for each repetition and for all of them together.</summary>
    public bool HasBothForms { get; set; }

    public override double Value => value;

    public override IReadOnlyList<double> Curve => curve ?? [];

    public override IReadOnlyList<string> Flags => flags;

    public override string this[string column] => column switch
    {
        "measure" => key.Measure,
        "target" => key.Target,
        "task" => key.Task,
        "unit" => key.Unit,
        "repetition" => key.Repetition == 0 ? "" : key.Repetition.ToString(CultureInfo.InvariantCulture),
        _ => place.Columns.GetValueOrDefault(column, ""),
    };

    public override double Number(string column) => this[column] is { Length: > 0 } entry ? Parse(entry) : place.MeanOf(column, key);

    /// <summary>Keeps a measure's value over all repetitions from being averaged with the repetitions themselves.</summary>
    public bool Suits(bool wantsRepetitions) => !HasBothForms || (key.Repetition > 0) == wantsRepetitions;
}
