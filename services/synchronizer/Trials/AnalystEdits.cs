using Biomech.Contracts.V1;

namespace Biomech.Synchronizer.Trials;

/// <summary>Applies an analyst's corrections, which win over the events and over detection.</summary>
internal static class AnalystEdits
{
    private const string EditedFlag = "edited";

    public static void Apply(IEnumerable<RecordingEdit> edits, StepOutput output)
    {
        foreach (var edit in edits)
        {
            if (Apply(edit, output) is { } obstacle)
            {
                output.AddCheck("Edits", Verdict.Doubtful, $"An edit was not applied, because {obstacle}: {edit.Description}",
                    "Undo it, or make it again.");
            }
            else
            {
                output.Methods.Add($"By an analyst's edit: {edit.Description}");
            }
        }
    }

    /// <summary>Returns why it does not fit, or null.</summary>
    private static string? Apply(RecordingEdit edit, StepOutput output)
    {
        if (edit.ExcludedChannel is { } channel)
        {
            var signal = output.Signals.FirstOrDefault(signal => signal.Kind == channel.Kind && signal.Name == channel.Signal);
            return output.Signals.Remove(signal) ? null : "the signal is not there";
        }

        var named = edit.MovedMark?.Trial ?? edit.ExcludedRepetition;

        // Repetitions are counted within each level of a label, so several may share a number.
        var matches = output.Trials.Where(trial => trial.Task == named.Task && trial.Repetition == named.Repetition)
            .Where(trial => !named.Labels.Except(trial.Labels).Any()).ToList();
        if (matches.Count == 0)
        {
            return "the repetition is not there";
        }

        if (edit.MovedMark is not { } mark)
        {
            if (matches.Count > 1)
            {
                return $"{matches.Count} trials have that number, and it names no labels to tell them apart";
            }

            output.Trials.Remove(matches[0]);
            return null;
        }

        var trial = matches.MinBy(one => Math.Max(one.StartS - mark.TimeS, mark.TimeS - one.EndS))!;
        if (mark.Name == "onset" ? mark.TimeS >= trial.OffsetS : mark.TimeS <= trial.OnsetS)
        {
            return "the movement would end before it begins";
        }

        trial.MarksS[mark.Name] = mark.TimeS;
        (trial.StartS, trial.EndS) = (Math.Min(trial.StartS, mark.TimeS), Math.Max(trial.EndS, mark.TimeS));
        trial.Flags.Add(trial.Flags.Contains(EditedFlag) ? [] : [EditedFlag]);
        return null;
    }
}
