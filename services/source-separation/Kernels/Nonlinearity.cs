using System.Runtime.CompilerServices;
using Biomech.Contracts.V1;

namespace Biomech.SourceSeparation.Kernels;

/// <summary>The function g that a separator applies to each sample of a component.</summary>
internal abstract unsafe class Nonlinearity(SeparationContrast contrast)
{
    // Values of GaussianSpread: integrals over the standard normal density, to four digits where they have no closed form.
    private const double GaussianBellSpread = 0.5721;
    private const double TanhSpread = 0.3535;
    private const double CubicVariance = 24;

    /// <summary>
    /// The standard deviation of y g(y) - g'(y) for standardised Gaussian y, less what standardising removes.
    /// That quantity has mean zero for a Gaussian (Stein's identity), so its mean measures how far a component is from one.
    /// </summary>
    public double GaussianSpread => contrast switch
    {
        SeparationContrast.Cubic => Math.Sqrt(CubicVariance),
        SeparationContrast.Gaussian => GaussianBellSpread,
        _ => TanhSpread,
    };

    public static Nonlinearity Of(SeparationContrast contrast, VectorWidth width) => width switch
    {
        VectorWidth.Bits512 => new Nonlinearity<Lanes512<float>>(contrast),
        VectorWidth.Bits256 => new Nonlinearity<Lanes256<float>>(contrast),
        _ => new Nonlinearity<Lanes128<float>>(contrast),
    };

    /// <summary>g'(0), which the zeros that stand for missing samples add to a sum of slopes.</summary>
    public double SlopeAtZero => contrast == SeparationContrast.Cubic ? 0 : 1;

    protected SeparationContrast Contrast => contrast;

    /// <summary>Replaces one row of a block by g of it, and returns the sum of g'.</summary>
    public abstract float Apply(float* row);

    /// <summary>The sums of log cosh y and of y⁴ over one row of a block, whose squares are written too.</summary>
    public abstract (double LogCosh, double FourthPowers) Measure(float* row, float* squares);
}

internal sealed unsafe class Nonlinearity<TLanes>(SeparationContrast contrast) : Nonlinearity(contrast)
    where TLanes : struct, ILanes<TLanes, float>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override float Apply(float* row) => Contrast switch
    {
        SeparationContrast.Cubic => Cubic(row),
        SeparationContrast.Gaussian => Gaussian(row),
        _ => Tanh(row),
    };

    // log cosh y = |y| + log((1 + exp(-2|y|)) / 2). The last factors lie in 0.5 to 1, so a whole row can share one logarithm.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (double LogCosh, double FourthPowers) Measure(float* row, float* squares)
    {
        const float negligibleExponent = -40;
        TLanes sizes = default, fourthPowers = default, factors = TLanes.Broadcast(1);
        for (var sample = 0; sample < Block.Samples; sample += TLanes.Count)
        {
            var y = TLanes.Load(row + sample);
            var size = TLanes.Clamp(y, y * TLanes.Broadcast(-1), TLanes.Broadcast(float.MaxValue));
            var square = y * y;
            square.Store(squares + sample);
            sizes += size;
            fourthPowers = TLanes.MultiplyAdd(square, square, fourthPowers);
            var exponent = TLanes.Clamp(size * TLanes.Broadcast(-2), TLanes.Broadcast(negligibleExponent), default);
            factors *= Horner(TLanes.Exp(exponent), TLanes.Broadcast(0.5f), 0.5f);
        }

        var lanes = stackalloc float[TLanes.Count];
        factors.Store(lanes);
        var product = 1.0;
        for (var lane = 0; lane < TLanes.Count; lane++)
        {
            product *= lanes[lane];
        }

        return (sizes.Sum() + Math.Log(product), fourthPowers.Sum());
    }

    /// <summary>Lambert's continued fraction to nine terms, held at the point where it reaches 1. It is within 1e-5 of tanh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Tanh(float* row)
    {
        const float limit = 6.297f;
        TLanes squares = default;
        for (var end = row + Block.Samples; row < end; row += TLanes.Count)
        {
            var y = TLanes.Clamp(TLanes.Load(row), TLanes.Broadcast(-limit), TLanes.Broadcast(limit));
            var square = y * y;
            var above = Horner(Horner(Horner(square + TLanes.Broadcast(990), square, 135135), square, 4729725), square, 34459425);
            var below =
                Horner(Horner(Horner(Horner(TLanes.Broadcast(45), square, 13860), square, 945945), square, 16216200), square, 34459425);
            var tanh = y * above / below;
            tanh.Store(row);
            squares = TLanes.MultiplyAdd(tanh, tanh, squares);
        }

        return Block.Samples - squares.Sum();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Cubic(float* row)
    {
        TLanes squares = default;
        for (var end = row + Block.Samples; row < end; row += TLanes.Count)
        {
            var y = TLanes.Load(row);
            var square = y * y;
            (square * y).Store(row);
            squares += square;
        }

        return 3 * squares.Sum();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Gaussian(float* row)
    {
        // Beyond this the bell is below 1e-21, and a little further it would be a slow subnormal number.
        const float limit = 10;
        TLanes slopes = default;
        for (var end = row + Block.Samples; row < end; row += TLanes.Count)
        {
            var y = TLanes.Clamp(TLanes.Load(row), TLanes.Broadcast(-limit), TLanes.Broadcast(limit));
            var square = y * y;
            var bell = TLanes.Exp(square * TLanes.Broadcast(-0.5f));
            (y * bell).Store(row);
            slopes = TLanes.MultiplyAdd(Horner(TLanes.Broadcast(-1), square, 1), bell, slopes);
        }

        return slopes.Sum();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Horner(TLanes sum, TLanes x, float coefficient) => TLanes.MultiplyAdd(sum, x, TLanes.Broadcast(coefficient));
}
