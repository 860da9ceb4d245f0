using System.Globalization;
using Biomech.Contracts.V1;
using Biomech.Formats;
using Biomech.Statistics.Comparisons;

namespace Biomech.Statistics.Study;

/// <summary>An outcome or a curve of a study, as a row.</summary>
internal sealed class OutcomeObservation(
    OutcomePlace place, OutcomeKey key, double value, IReadOnlyList<string> flags, IReadOnlyList<double>? curve = null)
    : Observation
{
    public OutcomePlace Place => place;

    public OutcomeKey OutcomeKey => key;

    /// <summary>Whether its measure is there both for each repetition and for all of them together.</summary>
    public bool HasBothForms { get; set; }

    /// <summary>Entries that a control's row takes from the patients whom it is compared with.</summary>
    private IReadOnlyDictionary<string, string>? Borrowed { get; init; }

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
        _ => Borrowed?.GetValueOrDefault(column) ?? place.Columns.GetValueOrDefault(column, ""),
    };

    /// <summary>A visit's score belongs to no one arm or task, so choosing one does not leave it out.</summary>
    public override bool Has(string column, string level) =>
        (place.IsVisit && Spelling.Fold(column) is "arm" or "side" or "task" or "target") || base.Has(column, level);

    public override IEnumerable<Observation> Beside(string measure, bool sameRepetition) => place.RowsOf(measure, key)
        .Where(other => sameRepetition && key.Repetition > 0
            ? other.Suits(wantsRepetitions: true) && (other.OutcomeKey.Repetition == 0 || other.OutcomeKey.Repetition == key.Repetition)
            : other.Suits(wantsRepetitions: false));

    public OutcomeObservation StandingIn(IReadOnlyDictionary<string, string> levels) =>
        new(place, key, value, flags, curve) { HasBothForms = HasBothForms, Borrowed = levels };

    /// <summary>Keeps a measure's value over all repetitions from being averaged with the repetitions themselves.</summary>
    public bool Suits(bool wantsRepetitions) => !HasBothForms || (key.Repetition > 0) == wantsRepetitions;
}
