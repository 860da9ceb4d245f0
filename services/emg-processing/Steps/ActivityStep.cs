using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.EmgProcessing.Activity;
using Biomech.EmgProcessing.Cycles;
using Biomech.EmgProcessing.Envelopes;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.EmgProcessing.Steps;

internal sealed class ActivityStep : IStep
{
    public StepDefinition Definition => EmgProcessingSteps.Activity;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var settings = context.Settings.EmgProcessing;
        var notchHz = (await context.OutputOfAsync(EmgProcessingSteps.Envelopes, cancellation)).DetailsAs<EnvelopeDetails>().NotchHz;
        var cycles = await context.OutputOfAsync(EmgProcessingSteps.Cycles, cancellation);
        var grid = cycles.Series[0];
        var muscles = MuscleSignal.AllOf(context.Recording.Signals, settings.Bipolar)
            .ConvertAll(muscle => muscle with { Signal = MuscleDoubts.Restore(muscle.Signal, grid) });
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
            var windows = channels.Select((channel, row) =>
                TrialWindow.Of(trial, muscles[row].Signal, grid, envelopes[row], channel.Flags.Concat(channel.ReferenceFlags)));
            outcomes.AddFromEnvelopes(trial, [.. windows], grid.RateHz);
        }

        var bursts = outcomes.Wants(EmgMeasure.Onset) ? new BurstOutcomes(settings.Onset, trials, output) : null;
        var coherence = outcomes.Wants(EmgMeasure.Coherence) && pairs.Count > 0 ? new CoherenceOutcomes(settings.Coherence, trials) : null;
        var needsCleaning = bursts is not null || CleanedEmg.SubtractsHum(settings.Filter) || settings.Filter.RemoveEcg;
        foreach (var (row, channel) in channels.Index().Where(channel => outcomes.NeedsRawEmg && !channel.Item.IsProcessed))
        {
            var signal = muscles[row].Signal;
            var filter = new EmgFilter(settings.Filter, notchHz, signal.RateHz);
            var raw = await muscles[row].LoadAsync(context.Store, cancellation);
            var cleaned = channel.IsUsable && needsCleaning ? CleanedEmg.Of(raw, signal.RateHz, settings.Filter) : null;
            var filtered = channel.IsUsable ? filter.Apply(cleaned?.ForFilters ?? raw) : Stretches.Missing(raw.Length);
            outcomes.AddFromFiltered(trials, signal, channel, filtered, filter.Band);
            bursts?.Add(signal, channel, cleaned, filtered);
            coherence?.Add(row, signal, channel, filtered);
        }

        coherence?.AddTo(output, pairs);
        if (bursts is { Details.Bursts.Count: > 0 })
        {
            output.Tables.Add(bursts.Table);
            output.Details = Any.Pack(bursts.Details);
        }

        SetOutcomes.AddTo(output);
        return output;
    }
}
