using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.EmgProcessing.Activity;
using Biomech.EmgProcessing.Envelopes;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Numerics;

namespace Biomech.EmgProcessing.Steps;

internal sealed class ActivityStep : IStep
{
    public StepDefinition Definition => EmgProcessingSteps.Activity;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var settings = context.Settings.EmgProcessing;
        var signals = context.Recording.Signals;
        var notchHz = (await context.OutputOfAsync(EmgProcessingSteps.Envelopes, cancellation)).DetailsAs<EnvelopeDetails>().NotchHz;
        var cycles = await context.OutputOfAsync(EmgProcessingSteps.Cycles, cancellation);
        var grid = cycles.Series[0];
        var channels = cycles.DetailsAs<CycleDetails>().Channels;
        var envelopes = await context.Store.LoadAsync(grid, cancellation);
        var trials = context.Trials.Where(trial => !trial.IsCalibration).ToList();

        var output = new StepOutput();
        var pairs = MusclePair.Among(channels, settings.Pairs);
        foreach (var unknown in settings.Pairs.Except(pairs.Select(pair => pair.Name)))
        {
            output.Warn($"emg-processing.pairs has '{unknown}', which is not two of this recording's muscles with a slash between them.");
        }

        var outcomes = new TrialOutcomes(settings, channels, pairs, output);
        foreach (var trial in trials)
        {
            var windows = channels.Select((channel, row) => TrialWindow.Of(trial, signals[row], grid, envelopes[row], channel.Flags));
            outcomes.AddFromEnvelopes(trial, [.. windows], grid.RateHz);
        }

        foreach (var (signal, channel) in signals.Zip(channels))
        {
            if (outcomes.NeedsRawEmg && !channel.IsProcessed)
            {
                var filter = new EmgFilter(settings.Filter, notchHz, signal.RateHz);
                var raw = await context.Store.LoadChannelAsync(signal, cancellation);
                var filtered = channel.IsUsable ? filter.Apply(raw) : Stretches.Missing(raw.Length);
                outcomes.AddFromFiltered(trials, signal, channel, filtered, filter.Band);
            }
        }

        SetOutcomes.AddTo(output);
        return output;
    }
}
