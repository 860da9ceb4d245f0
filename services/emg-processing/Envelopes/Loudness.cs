using System.Numerics.Tensors;

namespace Biomech.EmgProcessing.Envelopes;

/// <summary>A filtered signal's quarter seconds, ranked by power, so that rest and activity are found without any events.</summary>
internal sealed class Loudness
{
    private const double BlockS = 0.25;
    private const int FewestBlocks = 4;
    private readonly List<(Range Samples, double Power)> _blocks;

    public Loudness(double[] filtered, double rateHz)
    {
        var length = Math.Max(2, (int)(BlockS * rateHz));
        _blocks =
        [
            .. Enumerable.Range(0, filtered.Length / length)
                .Select(block => (block * length)..((block + 1) * length))
                .Select(samples => (Samples: samples, Power: TensorPrimitives.SumOfSquares<double>(filtered.AsSpan(samples)) / length))
                .Where(block => block.Power > 0)
                .OrderBy(block => block.Power),
        ];

        // An amplifier that wrote zeros for a while was off, not at rest.
        var silence = _blocks.Count > 0 ? 1e-8 * _blocks[^1].Power : 0;
        _blocks.RemoveAll(block => block.Power < silence);
    }

    /// <summary>The quietest tenth. Empty for a signal too short to tell.</summary>
    public IEnumerable<Range> Rest => _blocks.Take(_blocks.Count < FewestBlocks ? 0 : Share(10)).Select(block => block.Samples);

    /// <summary>The first sample of the loudest block.</summary>
    public int Busiest => _blocks.Count > 0 ? _blocks[^1].Samples.Start.Value : 0;

    /// <summary>The power of the loudest twentieth over that of the quietest tenth.</summary>
    public double? SignalToNoiseDb =>
        _blocks.Count < FewestBlocks ? null : Decibels(_blocks.TakeLast(Share(20))) - Decibels(_blocks.Take(Share(10)));

    private static double Decibels(IEnumerable<(Range Samples, double Power)> blocks) =>
        10 * Math.Log10(blocks.Average(block => block.Power));

    private int Share(int parts) => Math.Max(1, _blocks.Count / parts);
}
