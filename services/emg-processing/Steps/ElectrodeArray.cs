using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;

namespace Biomech.EmgProcessing.Steps;

/// <summary>A recording's array signals as one array, numbered in the order given, over the time that they share.</summary>
internal sealed class ElectrodeArray
{
    private readonly List<(SampleReader Reader, int Channel, int FirstSample)> _electrodes = [];

    public ElectrodeArray(IChunkStore store, IReadOnlyList<Signal> signals)
    {
        if (signals is not [var first, ..])
        {
            throw new BadInputException("The array could not be put on the recording's clock; see the synchronizer's warning.");
        }

        var startS = signals.Max(signal => signal.StartS);
        Length = signals.Min(signal => signal.Samples.Length - signal.IndexAt(startS));
        Description = new Signal { Kind = SignalKind.EmgArray, Unit = first.Unit, Scale = 1, RateHz = first.RateHz, StartS = startS };
        foreach (var signal in signals)
        {
            // Mixing is instantaneous only if the electrodes stay within a sample of each other to the end.
            var driftSamples = Math.Abs((signal.RateHz / first.RateHz) - 1) * Length;
            if (driftSamples >= 1 || signal.Unit != first.Unit)
            {
                throw new BadInputException(
                    $"The arrays '{first.Name}' ({first.RateHz:0.###} Hz, {first.Unit}) and '{signal.Name}' ({signal.RateHz:0.###} Hz, "
                    + $"{signal.Unit}) differ in rate or unit, so they cannot be unmixed together; list them as separate recordings.");
            }

            var reader = new SampleReader(store, signal);
            for (var channel = 0; channel < signal.Samples.ChannelCount; channel++)
            {
                _electrodes.Add((reader, channel, signal.IndexAt(startS)));
            }

            Description.Channels.Add(signal.Channels);
            Description.Gaps.Add(signal.Gaps);
            Description.Doubts.Add(signal.Doubts);
            Description.Flags.Add(signal.Flags.Except(Description.Flags).ToList());
        }

        if (Length == 0)
        {
            throw new BadInputException("The recording's arrays have no time in common; list them as separate recordings.");
        }
    }

    /// <summary>Everything but a name and the samples.</summary>
    public Signal Description { get; }

    public int Count => _electrodes.Count;

    public int Length { get; }

    /// <param name="number">Counted from 1.</param>
    public async Task<double[]> FillAsync(double[] samples, int number, CancellationToken cancellation)
    {
        var (reader, channel, firstSample) = _electrodes[number - 1];
        await reader.FillAsync(samples, channel, firstSample, cancellation);
        return samples;
    }
}
