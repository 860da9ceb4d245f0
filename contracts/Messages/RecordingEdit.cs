using Biomech.Contracts.Settings;
using Biomech.Contracts.Vocabulary;

namespace Biomech.Contracts.V1;

public sealed partial class RecordingEdit
{
    public string Description => ChangeCase switch
    {
        ChangeOneofCase.MovedMark => $"The {MovedMark.Name} of {Name(MovedMark.Trial)} was moved to {MovedMark.TimeS:0.###} s.",
        ChangeOneofCase.ExcludedRepetition => $"{Name(ExcludedRepetition)} was excluded.",
        ChangeOneofCase.ExcludedChannel when ExcludedChannel.Electrode > 0 =>
            $"Electrode {ExcludedChannel.Electrode} of {ExcludedChannel.Signal} was excluded.",
        ChangeOneofCase.ExcludedChannel => $"The {SettingNames.Of(ExcludedChannel.Kind)} signal {ExcludedChannel.Signal} was excluded.",
        _ => "",
    };

    /// <summary>The repetition that it concerns. Null for an edit of a channel.</summary>
    public RepetitionRef? Repetition => MovedMark?.Trial ?? ExcludedRepetition;

    /// <summary>Repetitions are counted within each level of a label, so an edit that names no labels may fit several.</summary>
    public bool Concerns(Trial trial) => Repetition is { } named
        && trial.Task == named.Task && trial.Repetition == named.Repetition && !named.Labels.Except(trial.Labels).Any();

    /// <summary>Checks what can be known before the trials have been found.</summary>
    public void CheckAgainst(Recording recording)
    {
        var signal = recording.Signals.FirstOrDefault(
            signal => signal.Kind == ExcludedChannel?.Kind && signal.Name == ExcludedChannel.Signal);
        var fault = this switch
        {
            { ChangeCase: ChangeOneofCase.None } => "it changes nothing",
            { MovedMark.Name: var mark } when !DrinkingMarks.Boundaries.Any(known => known.Name == mark) =>
                $"only these can be moved: {string.Join(", ", DrinkingMarks.Boundaries)}",
            { MovedMark.TimeS: var timeS } when !double.IsFinite(timeS) => "its time is not a number",
            { ExcludedChannel: null } when Repetition is not { Task: not "", Repetition: > 0 } =>
                "name the task, and the repetition from 1",
            { ExcludedChannel: not null } when signal is null => $"the recording has no such signal '{ExcludedChannel.Signal}'",
            { ExcludedChannel.Electrode: not 0 and var electrode }
                when signal?.Kind != SignalKind.EmgArray || electrode < 0 || electrode > signal.Channels.Count =>
                $"'{ExcludedChannel.Signal}' has no electrode {electrode}",
            _ => null,
        };
        if (fault is not null)
        {
            throw new BadInputException($"The edit was refused: {fault}.");
        }
    }

    /// <summary>Moves a trial's mark, or removes the trial. Returns why it does not fit, or null when it was applied.</summary>
    public string? ApplyTo(IList<Trial> trials)
    {
        var matches = trials.Where(Concerns).ToList();
        if (matches.Count == 0)
        {
            return "the repetition is not there";
        }

        if (MovedMark is { } mark)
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

    public static string Name(string task, int repetition, IDictionary<string, string> labels) => $"{task} {repetition}"
        + string.Concat(labels.Select(label => $" ({label.Key}: {label.Value})").Order(StringComparer.Ordinal));

    private static string? MoveMark(Trial trial, string mark, double timeS)
    {
        if ((mark != TrialMarks.Offset && timeS >= trial.OffsetS) || (mark != TrialMarks.Onset && timeS <= trial.OnsetS))
        {
            var isBound = mark == TrialMarks.Onset || mark == TrialMarks.Offset;
            return isBound ? "the movement would end before it begins" : "it lies outside the movement";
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

    private static string Name(RepetitionRef? trial) => trial is null ? "" : Name(trial.Task, trial.Repetition, trial.Labels);
}
