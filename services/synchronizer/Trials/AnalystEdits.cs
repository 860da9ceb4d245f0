using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;

namespace Biomech.Synchronizer.Trials;

/// <summary>Applies an analyst's corrections, which win over the events and over detection.</summary>
internal static class AnalystEdits
{
    /// <summary>Changes the signals or the trials. Returns why the edit does not fit, or null when it was applied.</summary>
    public static string? Apply(RecordingEdit edit, IList<Signal> signals, IList<Trial> trials)
    {
        if (edit.ExcludedChannel is { } channel)
        {
            if (signals.FirstOrDefault(signal => signal.Kind == channel.Kind && signal.Name == channel.Signal) is not { } excluded)
            {
                return "the signal is not there";
            }

            signals.Remove(excluded);
            return null;
        }

        // Repetitions are counted within each level of a label, so several may share a number.
        var named = edit.MovedMark?.Trial ?? edit.ExcludedRepetition;
        var matches = trials
            .Where(trial => trial.Task == named.Task && trial.Repetition == named.Repetition)
            .Where(trial => !named.Labels.Except(trial.Labels).Any())
            .ToList();
        if (matches.Count == 0)
        {
            return "the repetition is not there";
        }

        if (edit.MovedMark is { } mark)
        {
            var nearest = matches.MinBy(trial => Math.Max(trial.StartS - mark.TimeS, mark.TimeS - trial.EndS))!;
            return MoveMark(nearest, mark.Name, mark.TimeS);
        }

        if (matches.Count > 1)
        {
            return $"{matches.Count} trials have that number, and it names no labels to tell them apart";
        }

        trials.Remove(matches[0]);
        return null;
    }

    private static string? MoveMark(Trial trial, string mark, double timeS)
    {
        var passesOtherBound = mark == TrialMarks.Onset ? timeS >= trial.OffsetS : timeS <= trial.OnsetS;
        if (passesOtherBound)
        {
            return "the movement would end before it begins";
        }

        trial.MarksS[mark] = timeS;
        trial.StartS = Math.Min(trial.StartS, timeS);
        trial.EndS = Math.Max(trial.EndS, timeS);
        if (!trial.Flags.Contains(TrialFlags.Edited))
        {
            trial.Flags.Add(TrialFlags.Edited);
        }

        return null;
    }
}
