using Biomech.Contracts.Vocabulary;

namespace Biomech.Contracts.V1;

public sealed partial class Drink
{
    public string Name => RecordingEdit.Name(Trial.Task, Trial.Repetition, Trial.Labels);

    /// <summary>The labels that belong to the study's design.</summary>
    public static IEnumerable<KeyValuePair<string, string>> WithoutMethod(IEnumerable<KeyValuePair<string, string>> labels) =>
        labels.Where(label => label.Key != DrinkingColumns.PhaseRule && label.Key != DrinkingColumns.MeasuredBy);

    /// <summary>A copy of a trial whose outcomes say how this drink was measured.</summary>
    public Trial WithMethodLabels(Trial trial)
    {
        var labelled = trial.Clone();
        labelled.Labels.MergeFrom(MethodLabels);
        return labelled;
    }
}
