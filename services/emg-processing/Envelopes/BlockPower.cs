using System.Numerics.Tensors;

namespace Biomech.EmgProcessing.Envelopes;

/// <summary>
/// A filtered signal's quarter seconds, ranked by power, so that rest and activity are found without any events.
/// The limits are our own.
/// </summary>
internal sealed class BlockPower
{
    private const double BlockS = 0.25;
    private const int MinBlocks = 4;

    // The weakest tenth of the blocks is taken for rest, and the strongest twentieth for activity.
    private const int BlocksPerRestingBlock = 10;
    private const int BlocksPerActiveBlock = 20;

    // A block this far below the strongest, 80 dB, is from an amplifier that was off, not from a muscle at rest.
    private const double SwitchedOffShare = 1e-8;

    private readonly List<Block> _weakestFirst = [];

    public BlockPower(double[] filtered, double rateHz)
    {
        var length = Math.Max(2, (int)(BlockS * rateHz));
        var blocks = Enumerable.Range(0, filtered.Length / length)
            .Select(block => (block * length)..((block + 1) * length))
            .Select(samples => new Block(samples, TensorPrimitives.SumOfSquares<double>(filtered.AsSpan(samples)) / length));
        _weakestFirst.AddRange(blocks.Where(block => block.Power > 0).OrderBy(block => block.Power));
        if (_weakestFirst is [.., var strongest])
        {
            _weakestFirst.RemoveAll(block => block.Power < SwitchedOffShare * strongest.Power);
            StrongestStart = strongest.Samples.Start.Value;
        }
    }

    /// <summary>The first sample of the strongest block.</summary>
    public int StrongestStart { get; }

    /// <summary>Empty for a signal too short to tell.</summary>
    public IEnumerable<Range> Rest => IsLongEnough ? Resting.Select(block => block.Samples) : [];

    /// <summary>NaN for a signal too short to tell.</summary>
    public double RestingRms => IsLongEnough ? Math.Sqrt(Resting.Average(block => block.Power)) : double.NaN;

    /// <summary>The power in activity over that at rest. Null for a signal too short to tell.</summary>
    public double? SignalToNoiseDb => IsLongEnough ? Decibels(Active) - Decibels(Resting) : null;

    private bool IsLongEnough => _weakestFirst.Count >= MinBlocks;

    private IEnumerable<Block> Resting => _weakestFirst.Take(Math.Max(1, _weakestFirst.Count / BlocksPerRestingBlock));

    private IEnumerable<Block> Active => _weakestFirst.TakeLast(Math.Max(1, _weakestFirst.Count / BlocksPerActiveBlock));

    private static double Decibels(IEnumerable<Block> blocks) => 10 * Math.Log10(blocks.Average(block => block.Power));

    private readonly record struct Block(Range Samples, double Power);
}
