using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;

namespace Biomech.EmgProcessing.Cycles;

/// <summary>Turns a muscle's envelope into a fraction of some reference level.</summary>
internal sealed class AmplitudeNormalisation(EmgProcessingSettings settings, Signal grid, IReadOnlyList<Trial> trials)
{
    public string Unit => settings.Normalisation switch
    {
        Normalisation.Mvc => "of MVC",
        Normalisation.ReferenceTask => "of reference",
        Normalisation.Range => "of range",
        _ => "of peak",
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
        IEnumerable<double> During(IEnumerable<Trial> chosen) =>
            chosen
                .SelectMany(trial => envelope[grid.IndexAt(trial.OnsetS)..grid.IndexAt(trial.OffsetS)])
                .Where(double.IsFinite)
                .DefaultIfEmpty();
        var reference = trials.Where(trial => trial.Task == settings.ReferenceTask);
        var (zero, one) = settings.Normalisation switch
        {
            Normalisation.Mvc => (0, settings.MvcMv.TryGetValue(muscle, out var given) ? given : During(reference).Max()),
            Normalisation.ReferenceTask => (0, During(reference).Average()),
            Normalisation.Range => (envelope.Where(double.IsFinite).Min(), envelope.Where(double.IsFinite).Max()),
            _ => (0.0, During(trials.Where(trial => !trial.IsCalibration)).Max()),
        };
        return one > zero ? Array.ConvertAll(envelope, value => (value - zero) / (one - zero)) : throw NoReference(muscle);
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
