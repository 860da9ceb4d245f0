using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.Synchronizer.Screening;

/// <summary>The path of one quantity in its standard unit, be it a number, a vector or a rotation.</summary>
/// <param name="Channels">As <c>[channel][sample]</c>. An array's electrodes are each a trace of their own.</param>
internal sealed record Trace(SignalKind Kind, string Unit, double RateHz, double[][] Channels)
{
    // Our own limit: noise turns a signal round at over half of its samples, and movement alone at hardly any.
    private const double MinNoisyTurnShare = 0.1;
    private const int MostTurnsTried = 2000;

    private double? _range;

    public int Length => Channels[0].Length;

    public bool IsRawEmg => Kind is SignalKind.Emg or SignalKind.EmgArray;

    /// <summary>Also when it has no samples at all.</summary>
    public bool IsConstant => Array.TrueForAll(Channels, values =>
    {
        var first = Array.Find(values, double.IsFinite);
        return !Array.Exists(values, value => value != first && double.IsFinite(value));
    });

    public bool IsNoisy => Array.Exists(Channels, values =>
    {
        var stride = 1 + (Length / MostTurnsTried);
        var tried = Enumerable.Range(0, Math.Max(0, Length - 2) / stride).Select(point => point * stride);
        var products = tried.Select(index => (values[index + 1] - values[index]) * (values[index + 2] - values[index + 1])).ToList();
        return products.Count(product => product < 0) > MinNoisyTurnShare * products.Count(product => Math.Abs(product) > 0);
    });

    /// <summary>From the lowest value to the highest, on the channel where that is furthest.</summary>
    public double Range => _range ??= Channels.Max(values => Extremes.Of(values).Range);

    public int SamplesIn(double seconds) => (int)Math.Round(seconds * RateHz);

    public bool Has(int index) => index >= 0 && index < Length && double.IsFinite(Channels[0][index]);

    public bool AreEqual(int first, int second)
    {
        foreach (var values in Channels)
        {
            if (values[first] != values[second])
            {
                return false;
            }
        }

        return true;
    }

    public bool IsZero(int index) => Channels[0][index] == 0 && Array.TrueForAll(Channels, values => values[index] == 0);

    /// <summary>The short way round for an angle, and to the nearer of its two quaternions for a rotation.</summary>
    public double Distance(int first, int second)
    {
        if (Kind == SignalKind.Angle)
        {
            return Math.Abs(Math.IEEERemainder(Channels[0][first] - Channels[0][second], 360));
        }

        var apart = 0.0;
        var opposite = 0.0;
        foreach (var values in Channels)
        {
            var difference = values[first] - values[second];
            var sum = values[first] + values[second];
            apart += difference * difference;
            opposite += sum * sum;
        }

        return Math.Sqrt(Kind == SignalKind.Orientation ? Math.Min(apart, opposite) : apart);
    }

    /// <summary>The distance from a sample to the next. 0 where either is missing.</summary>
    public double StepAfter(int index) =>
        index >= 0 && index + 1 < Length && Distance(index, index + 1) is > 0 and < double.PositiveInfinity and var step ? step : 0;
}
