using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Movement;
using static Biomech.Report.Sections.Sources.SourceCharts;

namespace Biomech.Report.Sections.Emg;

/// <summary>Joint angles above the envelopes, on one time axis.</summary>
internal sealed class MovementAndMusclesSection : ISection
{
    private const int DrawnAngles = 3;

    public StepScope Scope => StepScope.Recording;

    public int Order => 320;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        Task<StepOutput?> Find(StepDefinition step) => context.FindOutputAsync(context.UpstreamAt(Scope), step, cancellation);
        if ((await Find(EmgProcessingSteps.Cycles))?.Series[0] is not { } envelopes
            || (await Find(KinematicsSteps.Angles))?.SeriesNamed("angles") is not { } angles
            || await Find(SynchronizerSteps.Timeline) is not { } timeline)
        {
            return null;
        }

        var degrees = await context.Store.LoadAsync(angles, cancellation);
        var levels = await context.Store.LoadAsync(envelopes, cancellation);
        var figures = timeline
            .Trials.Where(trial => !trial.IsCalibration)
            .DistinctBy(trial => trial.Task)
            .Select(trial =>
            {
                XyChart Over(string y, IEnumerable<Trace> traces) =>
                    new(new ChartAxis(Time, trial.StartS, trial.EndS), y, [.. traces])
                    {
                        HeightPx = 210,
                        VerticalRules = [new(trial.OnsetS, Colour: Palette.Muted), new(trial.OffsetS, Colour: Palette.Muted)],
                    };
                return new Figure(
                    $"Repetition {trial.Repetition} of {trial.Task}: the angles that change most, and every envelope.",
                    Over(
                        "Angle (°)",
                        AsAngles([.. During(trial, angles, degrees).OrderByDescending(trace => trace.Y.Max() - trace.Y.Min())
                            .Take(DrawnAngles)])),
                    Over(OutcomeCharts.WithUnit("Envelope", envelopes.Unit), During(trial, envelopes, levels)));
            });
        return new Section("Movement and muscles together", [.. figures]) { Folded = true };
    }

    private static IEnumerable<Trace> AsAngles(List<Trace> angles) => angles.Select(angle => angle with
    {
        Name = Statistics.Wording.TitleOf(angle.Name),
        Colour = MovementCharts.ColourAmong(angles.ConvertAll(other => other.Name), angle.Name),
    });

    private static IEnumerable<Trace> During(Trial trial, Signal signal, double[][] values)
    {
        var first = signal.IndexAt(trial.StartS);
        var end = signal.IndexAt(trial.EndS);
        return signal.Channels.Zip(values, (name, channel) => Trace.Sampled(name, signal.TimeOf(first), signal.RateHz, channel[first..end]))
            .Where(trace => trace.Y.Any(double.IsFinite));
    }
}
