namespace Biomech.Contracts.Design;

/// <summary>A label whose other levels are each compared with its baseline.</summary>
public sealed class Contrast
{
    private readonly IReadOnlyList<string> _levels;

    internal Contrast(string label, string baseline, IReadOnlyList<string> levels)
    {
        Label = label;
        Baseline = baseline;
        _levels = levels;
    }

    public string Label { get; }

    public string Baseline { get; }

    public bool IsBaseline(IReadOnlyDictionary<string, string> labels) => labels.GetValueOrDefault(Label) == Baseline;

    /// <summary>Whether the labels have a level that is to be compared with the baseline.</summary>
    public bool IsTreated(IReadOnlyDictionary<string, string> labels) => labels.ContainsKey(Label) && !IsBaseline(labels);

    /// <summary>A warning if there are levels to compare but none of them is the baseline, else null.</summary>
    /// <param name="setting">The setting that would mend it.</param>
    public string? MissingBaseline(string setting)
    {
        if (_levels.Count < 2 || _levels.Contains(Baseline))
        {
            return null;
        }

        return $"No recording has the label {Label}: {Baseline}, so the conditions {string.Join(" and ", _levels)} were not compared. "
            + $"Name one of them in {setting}.";
    }
}
