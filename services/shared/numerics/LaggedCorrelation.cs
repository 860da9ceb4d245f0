using System.Numerics.Tensors;

namespace Biomech.Numerics;

/// <summary>The cross-correlation of two curves of equal length, padded with zeros. Means are not removed.</summary>
public static class LaggedCorrelation
{
    /// <summary>The peak of Σ x[n]·y[n + lag], at the shortest lag that reaches it. A positive lag means that y comes later.</summary>
    /// <param name="eitherSign">Seeks the sum furthest from zero instead of the highest.</param>
    public static (double Value, int Lag) PeakSum(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int maxLag, bool eitherSign = false)
    {
        var best = (Value: TensorPrimitives.Dot(x, y), Lag: 0);
        for (var shift = 1; shift <= Math.Min(maxLag, x.Length - 1); shift++)
        {
            Offer(TensorPrimitives.Dot(x[..^shift], y[shift..]), shift);
            Offer(TensorPrimitives.Dot(x[shift..], y[..^shift]), -shift);
        }

        return best;

        void Offer(double sum, int lag)
        {
            var isBetter = eitherSign ? Math.Abs(sum) > Math.Abs(best.Value) : sum > best.Value;
            if (isBetter)
            {
                best = (sum, lag);
            }
        }
    }

    /// <summary>That peak over the whole curves' energies, so that a curve scores 1 against itself. NaN when either is all zero.</summary>
    public static (double Value, int Lag) Peak(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int maxLag, bool eitherSign = false)
    {
        var (sum, lag) = PeakSum(x, y, maxLag, eitherSign);
        return (Math.Clamp(sum / Math.Sqrt(TensorPrimitives.Dot(x, x) * TensorPrimitives.Dot(y, y)), -1, 1), lag);
    }
}
