using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;

namespace Biomech.EmgProcessing.Cycles;

/// <summary>Turns a muscle's envelope into a fraction of some reference level.</summary>
internal sealed class AmplitudeNormalisation(EmgProcessingSettings settings, Signal grid, IReadOnlyList<Trial> trials)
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
        Normalisation.Mvc => "divided by its peak in a maximal voluntary contraction.",
        Normalisation.ReferenceTask => $"divided by its mean in the task {settings.ReferenceTask}.",
        Normalisation.Range => "scaled from 0 at its minimum to 1 at its maximum.",
        _ => "divided by its peak in the recording's trials.",
    };

    /// <exception cref="BadInputException">The recording has no reference for this muscle.</exception>
    public double[] Apply(string muscle, double[] envelope)
    {
        var (bottom, top) = LevelsOf(muscle, envelope);
        if (!(top > bottom))
        {
            throw NoReference(muscle);
        }

        return Array.ConvertAll(envelope, value => (value - bottom) / (top - bottom));
    }

    /// <summary>The levels that become 0 and 1.</summary>
    private (double Bottom, double Top) LevelsOf(string muscle, double[] envelope)
    {
        IEnumerable<double> During(Func<Trial, bool> isChosen) => trials.Where(isChosen)
            .SelectMany(trial => envelope[grid.IndexAt(trial.OnsetS)..grid.IndexAt(trial.OffsetS)])
            .Where(double.IsFinite)
            .DefaultIfEmpty();

        var inReference = During(trial => trial.Task == settings.ReferenceTask);
        var present = envelope.Where(double.IsFinite);
        return settings.Normalisation switch
        {
            Normalisation.Mvc when settings.MvcMv.TryGetValue(muscle, out var givenMv) => (0, givenMv),
            Normalisation.Mvc => (0, inReference.Max()),
            Normalisation.ReferenceTask => (0, inReference.Average()),
            Normalisation.Range => (present.Min(), present.Max()),
            _ => (0, During(trial => !trial.IsCalibration).Max()),
        };
    }

    private BadInputException NoReference(string muscle) => new(
        $"emg-processing.normalisation is {SettingNames.Of(settings.Normalisation)}, but {muscle} has no activity to refer to"
        + settings.Normalisation switch
        {
            Normalisation.Mvc => $". Add an event '{settings.ReferenceTask}', name another in reference_task, or give mvc_mv.",
            Normalisation.ReferenceTask => $". Add an event '{settings.ReferenceTask}', or name another in reference_task.",
            _ => " in any trial. Check the events.",
        });
}
