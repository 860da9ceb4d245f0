using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.EmgProcessing.Envelopes;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;

namespace Biomech.EmgProcessing.Activity;

internal sealed class ActivityStep : IStep
{
    public StepDefinition Definition => EmgProcessingSteps.Activity;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var (settings, signals) = (context.Settings.EmgProcessing, context.Recording.Signals);
        var recorded = (await context.OutputOfAsync(EmgProcessingSteps.Envelopes, cancellation)).DetailsAs<EnvelopeDetails>();
        var cycles = await context.OutputOfAsync(EmgProcessingSteps.Cycles, cancellation);
        var (grid, channels) = (cycles.Series[0], cycles.DetailsAs<CycleDetails>().Channels);
        var envelopes = await context.Store.LoadAsync(grid, cancellation);
        var trials = context.Trials.Where(trial => !trial.IsCalibration).ToList();

        var outcomes = new TrialOutcomes(settings, channels);
        foreach (var trial in trials)
        {
            var windows = channels.Select((channel, row) => TrialWindow.Of(trial, signals[row], grid, envelopes[row], channel.Flags));
            outcomes.AddFromEnvelopes(trial, [.. windows], grid.RateHz);
        }

        foreach (var (signal, channel) in signals.Zip(channels).Where(muscle => outcomes.NeedsRawEmg && !muscle.Second.IsProcessed))
        {
            var filter = new EmgFilter(settings.Filter, recorded.NotchHz, signal.RateHz);
            var raw = (await context.Store.LoadAsync(signal, cancellation))[0];
            outcomes.AddFromFiltered(
                trials,
                signal,
                channel,
                channel.IsUsable ? filter.Apply(raw) : Numerics.Stretches.Missing(raw.Length),
                filter.Band);
        }

        SetOutcomes.AddTo(outcomes.Output);
        return outcomes.Output;
    }
}
