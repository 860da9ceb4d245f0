using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Storage;
using Biomech.Numerics.Emg;

namespace Biomech.Synchronizer.Steps;

/// <summary>Cuts a set into contractions by its EMG alone. Each lasts while any of the watched muscles is active.</summary>
internal sealed class EmgTrials(IChunkStore store, StepOutput output)
{
    // Our own limits. The threshold is above that of a muscle's own onset, so that a stir at rest is no repetition.
    private const double ThresholdSd = 6;
    private const double MinBurstS = 0.05;
    private const double MinPauseS = 0.3;

    private readonly Dictionary<Signal, List<Span>> _bursts = new(ReferenceEqualityComparer.Instance);

    /// <summary>The set itself, flagged, when it shows no contraction.</summary>
    public async Task<List<Trial>> SplitAsync(Trial set, TaskTiming timing, CancellationToken cancellation)
    {
        var muscles = output.Signals
            .Where(signal => signal.Kind == SignalKind.Emg && (timing.Sensors.Count == 0 || timing.Sensors.Contains(signal.Name)))
            .ToList();
        var bursts = new List<Span>();
        foreach (var muscle in muscles)
        {
            var found = await BurstsOfAsync(muscle, cancellation);
            bursts.AddRange(found.Where(burst => burst.EndS > set.StartS && burst.StartS < set.EndS));
        }

        var contractions = Joined(bursts)
            .ConvertAll(span => new Span(Math.Max(span.StartS, set.StartS), Math.Min(span.EndS, set.EndS)))
            .FindAll(span => span.EndS - span.StartS >= timing.MinDurationS);
        if (contractions.Count == 0)
        {
            output.AddCheck(TrialFinder.Topic, Verdict.Bad,
                $"No contractions were found in {set.Task} from {set.StartS:0.##} s, so it is one trial.",
                $"Name `emg` signals that rest between contractions in synchronizer.tasks.{set.Task}.sensors, or list them as events.");
            set.Flags.Add(TrialFlags.MovementNotBounded);
            return [set];
        }

        output.Describe($"Repetitions of {set.Task} lasted while there was a burst of EMG in "
            + $"{string.Join(" or ", muscles.Select(muscle => muscle.Name))}, across pauses shorter than {MinPauseS} s.");
        return contractions.ConvertAll(span => new Trial
        {
            Task = set.Task,
            StartS = Math.Max(set.StartS, span.StartS - timing.LeadInS),
            EndS = span.EndS,
            Origin = TrialOrigin.Detected,
            Flags = { set.Flags },
            Labels = { set.Labels },
        });
    }

    private static List<Span> Joined(List<Span> bursts)
    {
        var joined = new List<Span>();
        foreach (var burst in bursts.OrderBy(burst => burst.StartS))
        {
            if (joined is [.., var last] && burst.StartS - last.EndS < MinPauseS)
            {
                joined[^1] = last with { EndS = Math.Max(last.EndS, burst.EndS) };
            }
            else
            {
                joined.Add(burst);
            }
        }

        return joined;
    }

    private async Task<List<Span>> BurstsOfAsync(Signal muscle, CancellationToken cancellation)
    {
        if (!_bursts.TryGetValue(muscle, out var bursts))
        {
            var (found, _, cleaned) = Interference.Remove(await store.LoadChannelAsync(muscle, cancellation), muscle.RateHz);
            bursts = new BurstDetector(cleaned, muscle.RateHz, found.Beats, ThresholdSd, MinBurstS).Find()
                .ConvertAll(burst => new Span(muscle.TimeOf(burst.Start), muscle.TimeOf(burst.End)));
            _bursts[muscle] = bursts;
        }

        return bursts;
    }

    private sealed record Span(double StartS, double EndS);
}
