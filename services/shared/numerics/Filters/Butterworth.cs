using System.Numerics;

namespace Biomech.Numerics.Filters;

/// <summary>A second-order section: (B0 + B1/z + B2/z²) / (1 + A1/z + A2/z²).</summary>
public readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    public Complex ResponseAt(Complex z) => (B0 + ((B1 + (B2 / z)) / z)) / (1 + ((A1 + (A2 / z)) / z));
}

/// <summary>
/// Butterworth filters as second-order sections, by the bilinear transform with pre-warped edges.
/// The order is the prototype's, as in MATLAB and SciPy, so a band filter has twice as many poles.
/// </summary>
public static class Butterworth
{
    public static Biquad[] LowPass(int order, double cutoffHz, double rateHz)
    {
        var edge = Warp(cutoffHz, rateHz);
        return [.. Prototype(order).Select(pole => pole.Imaginary == 0
            ? Section([1, 1, 0], edge * pole, null, unityAt: 1)
            : Section([1, 2, 1], edge * pole, edge * Complex.Conjugate(pole), unityAt: 1))];
    }

    public static Biquad[] HighPass(int order, double cutoffHz, double rateHz)
    {
        var edge = Warp(cutoffHz, rateHz);
        return [.. Prototype(order).Select(pole => pole.Imaginary == 0
            ? Section([1, -1, 0], edge / pole, null, unityAt: -1)
            : Section([1, -2, 1], edge / pole, edge / Complex.Conjugate(pole), unityAt: -1))];
    }

    public static Biquad[] BandPass(int order, double lowHz, double highHz, double rateHz)
    {
        var (centre, width) = Band(lowHz, highHz, rateHz);
        return BandSections(order, pole => pole * width / 2, centre, [1, 0, -1], unityAt: Bilinear(new Complex(0, centre)));
    }

    public static Biquad[] BandStop(int order, double lowHz, double highHz, double rateHz)
    {
        var (centre, width) = Band(lowHz, highHz, rateHz);
        return BandSections(order, pole => width / 2 / pole, centre, [1, -2 * Bilinear(new Complex(0, centre)).Real, 1], unityAt: 1);
    }

    private static Biquad[] BandSections(int order, Func<Complex, Complex> scale, double centre, double[] numerator, Complex unityAt)
    {
        var sections = new List<Biquad>();
        foreach (var pole in Prototype(order))
        {
            var middle = scale(pole);
            var split = Complex.Sqrt((middle * middle) - (centre * centre));
            if (pole.Imaginary == 0)
            {
                sections.Add(Section(numerator, middle + split, middle - split, unityAt));
            }
            else
            {
                sections.Add(Section(numerator, middle + split, Complex.Conjugate(middle + split), unityAt));
                sections.Add(Section(numerator, middle - split, Complex.Conjugate(middle - split), unityAt));
            }
        }

        return [.. sections];
    }

    /// <summary>The analogue prototype's real pole, if it has one, and one of each conjugate pair, best damped first.</summary>
    private static IEnumerable<Complex> Prototype(int order)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(order, 1);
        return Enumerable.Range(0, (order + 1) / 2)
            .Select(index => Math.PI * ((2 * index) + 1 - (order % 2)) / (2 * order))
            .Select(angle => new Complex(-Math.Cos(angle), Math.Sin(angle)));
    }

    private static Biquad Section(double[] numerator, Complex analoguePole, Complex? partner, Complex unityAt)
    {
        var first = Bilinear(analoguePole);
        var second = partner is { } pole ? Bilinear(pole) : Complex.Zero;
        var section = new Biquad(numerator[0], numerator[1], numerator[2], -(first + second).Real, (first * second).Real);
        var gain = 1 / section.ResponseAt(unityAt).Magnitude;
        return section with { B0 = gain * section.B0, B1 = gain * section.B1, B2 = gain * section.B2 };
    }

    private static (double Centre, double Width) Band(double lowHz, double highHz, double rateHz)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(lowHz, highHz);
        var low = Warp(lowHz, rateHz);
        var high = Warp(highHz, rateHz);
        return (Math.Sqrt(low * high), high - low);
    }

    private static double Warp(double edgeHz, double rateHz)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(edgeHz);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(edgeHz, rateHz / 2);
        return Math.Tan(Math.PI * edgeHz / rateHz);
    }

    private static Complex Bilinear(Complex s) => (1 + s) / (1 - s);
}
