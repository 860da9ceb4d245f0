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

    /// <summary>Checks what can be known before the trials have been found.</summary>
    public void CheckAgainst(Recording recording)
    {
        var signal = recording.Signals.FirstOrDefault(
            signal => signal.Kind == ExcludedChannel?.Kind && signal.Name == ExcludedChannel.Signal);
        var fault = this switch
        {
            { ChangeCase: ChangeOneofCase.None } => "it changes nothing",
            { MovedMark.Name: var mark } when mark != TrialMarks.Onset && mark != TrialMarks.Offset =>
                "only an onset or an offset can be moved",
            { MovedMark.TimeS: var timeS } when !double.IsFinite(timeS) => "its time is not a number",
            { ExcludedChannel: null } when (MovedMark?.Trial ?? ExcludedRepetition) is not { Task: not "", Repetition: > 0 } =>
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

    public static string Name(string task, int repetition, IDictionary<string, string> labels) => $"{task} {repetition}"
        + string.Concat(labels.Select(label => $" ({label.Key}: {label.Value})").Order(StringComparer.Ordinal));

    private static string Name(RepetitionRef? trial) => trial is null ? "" : Name(trial.Task, trial.Repetition, trial.Labels);
}
