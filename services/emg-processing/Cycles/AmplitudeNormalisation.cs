using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;

namespace Biomech.EmgProcessing.Cycles;

/// <summary>Turns a muscle's envelope into a fraction of some reference level.</summary>
/// <param name="own">The recording that is normalised, with all its trials.</param>
/// <param name="named">Those that it names under <c>emg_reference</c>, likewise.</param>
internal sealed class AmplitudeNormalisation(
    EmgProcessingSettings settings, ReferenceRecording own, IReadOnlyList<ReferenceRecording> named)
{
    public string Unit => settings.Normalisation switch
    {
        Normalisation.Mvc => "of MVC",
        Normalisation.ReferenceTask => "of reference",
        Normalisation.Range => MeasureUnits.OfRange,
        _ => MeasureUnits.OfPeak,
    };

    public string Method => "Each muscle's envelope was " + settings.Normalisation switch
    {
        Normalisation.Mvc when named.Count > 0 => "divided by its peak in maximal voluntary contractions that were recorded apart.",
        Normalisation.Mvc => "divided by its peak in a maximal voluntary contraction.",
        Normalisation.ReferenceTask when named.Count > 0 => "divided by its mean in reference contractions that were recorded apart.",
        Normalisation.ReferenceTask => $"divided by its mean in the task {settings.ReferenceTask}.",
        Normalisation.Range => "scaled from 0 at its minimum to 1 at its maximum.",
        _ => "divided by its peak in the recording's trials.",
    };

    /// <summary>Also returns the flags of the contractions that gave the level.</summary>
    /// <exception cref="BadInputException">There is no reference for this muscle.</exception>
    public (double[] Envelope, IEnumerable<string> Flags) Apply(EmgChannel channel, double[] envelope)
    {
        var (bottom, top, flags) = LevelsOf(channel, envelope);
        if (!(top > bottom))
        {
            throw NoReference(channel.Muscle);
        }

        return (Array.ConvertAll(envelope, value => (value - bottom) / (top - bottom)), flags);
    }

    private static ReferenceRecording Only(ReferenceRecording recording, Func<Trial, bool> isChosen) =>
        recording with { Trials = [.. recording.Trials.Where(isChosen)] };

    /// <summary>The peak may have lain in any of the contractions, where clipping or a long gap can hide it.</summary>
    private static IEnumerable<string> FlagsThatHideAPeak(IEnumerable<ReferenceContraction> contractions) =>
        contractions.SelectMany(contraction => contraction.Flags).Intersect([SignalFlags.Clipped.Name, SignalFlags.MissingSamples.Name]);

    /// <summary>The levels that become 0 and 1.</summary>
    private (double Bottom, double Top, IEnumerable<string> Flags) LevelsOf(EmgChannel channel, double[] envelope)
    {
        switch (settings.Normalisation)
        {
            case Normalisation.Mvc when settings.MvcMv.TryGetValue(channel.Muscle, out var givenMv):
                return (0, givenMv, []);
            case Normalisation.Mvc:
                var attempts = References(channel);
                var strongest = attempts.MaxBy(contraction => contraction.Envelope.Max());
                return (0, strongest?.Envelope.Max() ?? 0, FlagsThatHideAPeak(attempts).Union(strongest?.Flags ?? []));
            case Normalisation.ReferenceTask:
                var references = References(channel);
                var mean = references.SelectMany(contraction => contraction.Envelope).DefaultIfEmpty().Average();
                return (0, mean, references.SelectMany(contraction => contraction.Flags));
            case Normalisation.Range:
                var present = Array.FindAll(envelope, double.IsFinite);
                return (present.Min(), present.Max(), FlagsThatHideAPeak(own.ContractionsOf(channel.Muscle)));
            default:
                var trials = Only(own, trial => !trial.IsCalibration).ContractionsOf(channel.Muscle).ToList();
                return (0, trials.Select(trial => trial.Envelope.Max()).DefaultIfEmpty().Max(), FlagsThatHideAPeak(trials));
        }
    }

    /// <summary>The trials of the reference task. A named recording that has none was made for the purpose, and counts whole.</summary>
    private List<ReferenceContraction> References(EmgChannel channel)
    {
        bool IsReference(Trial trial) => trial.Task == settings.ReferenceTask;
        var recordings = named
            .Select(other => Only(other, other.Trials.Any(IsReference) ? IsReference : trial => !trial.IsCalibration))
            .Prepend(Only(own, IsReference));
        var contractions = recordings.SelectMany(recording => recording.ContractionsOf(channel.Muscle)).ToList();
        if (contractions.Find(contraction => contraction.Unit != channel.Unit) is { } unlike)
        {
            throw new BadInputException(
                $"{channel.Muscle} is in {channel.Unit}, but in {unlike.Unit} in its emg_reference. Give both the same unit.");
        }

        return contractions;
    }

    private BadInputException NoReference(string muscle) => new(
        $"emg-processing.normalisation is {SettingNames.Of(settings.Normalisation)}, but {muscle} has no activity to refer to"
        + settings.Normalisation switch
        {
            Normalisation.Mvc or Normalisation.ReferenceTask when named.Count > 0 =>
                " in the recordings under emg_reference. Check that one has a sound channel of that name.",
            Normalisation.Mvc => $". Add an event '{settings.ReferenceTask}', name another in reference_task, name the recording that "
                + "has it under emg_reference, or give mvc_mv. If this recording is the contraction, set its synchronizer.task to "
                + $"{settings.ReferenceTask}.",
            Normalisation.ReferenceTask => $". Add an event '{settings.ReferenceTask}', name another in reference_task, or name the "
                + "recording that has it under emg_reference.",
            _ => " in any trial. Check the events.",
        });
}
