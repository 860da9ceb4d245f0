using System.Numerics.Tensors;
using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;

namespace Biomech.EmgProcessing.Steps;

/// <summary>One muscle: a signal as it was recorded, or the difference of two monopolar ones.</summary>
internal sealed record MuscleSignal(Signal Signal, Signal? Minus = null)
{
    /// <summary>A pair stands where its first electrode did. One of which the recording has neither electrode is passed over.</summary>
    /// <exception cref="BadInputException">A pair cannot be made, or two muscles share a name.</exception>
    public static List<MuscleSignal> AllOf(IList<Signal> signals, IEnumerable<BipolarMuscle> bipolar)
    {
        Signal? Electrode(string name) => signals.FirstOrDefault(signal => signal.Kind == SignalKind.Emg && signal.Name == name);
        var pairs = bipolar.Where(pair => (Electrode(pair.Plus) ?? Electrode(pair.Minus)) is not null).ToList();
        var made = pairs.ToLookup(pair => pair.Plus, pair => Difference(pair, Electrode(pair.Plus), Electrode(pair.Minus)));
        var muscles = new List<MuscleSignal>();
        foreach (var signal in signals)
        {
            var isElectrode = pairs.Exists(pair => pair.Plus == signal.Name || pair.Minus == signal.Name);
            muscles.AddRange(isElectrode ? made[signal.Name] : [new MuscleSignal(signal)]);
        }

        if (muscles.GroupBy(muscle => muscle.Signal.Name).FirstOrDefault(namesakes => namesakes.Count() > 1) is { } twice)
        {
            throw new BadInputException($"Two signals are the muscle '{twice.Key}'. Give each its own name.");
        }

        return muscles;
    }

    public async Task<double[]> LoadAsync(IChunkStore store, CancellationToken cancellation)
    {
        var samples = await store.LoadChannelAsync(Signal, cancellation);
        if (Minus is not null)
        {
            var subtracted = await store.LoadChannelAsync(Minus, cancellation);
            TensorPrimitives.Subtract(samples, subtracted, samples);
        }

        return samples;
    }

    private static MuscleSignal Difference(BipolarMuscle pair, Signal? plus, Signal? minus)
    {
        var where = $"emg-processing.bipolar makes '{pair.Name}' of '{pair.Plus}' and '{pair.Minus}'";
        if (plus is null || minus is null || pair.Plus == pair.Minus || pair.Name == "")
        {
            throw new BadInputException($"{where}. Give it a name, and as plus and minus two of the recording's `emg` signals.");
        }

        if ((plus.RateHz, plus.StartS, plus.Samples.Length, plus.Unit) != (minus.RateHz, minus.StartS, minus.Samples.Length, minus.Unit))
        {
            throw new BadInputException($"{where}, which differ in rate, span or unit. Take both from one amplifier's file.");
        }

        var signal = new Signal(plus) { Name = pair.Name };
        signal.Gaps.Add(minus.Gaps.Except(plus.Gaps));
        signal.Doubts.Add(minus.Doubts.Except(plus.Doubts));
        signal.Flags.Add(minus.Flags.Except(plus.Flags));
        return new(signal, minus);
    }
}
