using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Biomech.Numerics;

public static class Kurtosis
{
    /// <summary>m4 / m2² - 3 over the finite values: 0 for a Gaussian, above it for a sharper peak. NaN for a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Excess(ReadOnlySpan<double> values)
    {
        if (!double.IsFinite(TensorPrimitives.Sum(values)))
        {
            values = Array.FindAll(values.ToArray(), double.IsFinite);
        }

        var mean = TensorPrimitives.Sum(values) / values.Length;
        var squares = Vector<double>.Zero;
        var fourths = Vector<double>.Zero;
        foreach (var vector in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            var deviation = vector - new Vector<double>(mean);
            var square = deviation * deviation;
            squares += square;
            fourths += square * square;
        }

        var second = Vector.Sum(squares);
        var fourth = Vector.Sum(fourths);
        foreach (var value in values[^(values.Length % Vector<double>.Count)..])
        {
            second += Math.Pow(value - mean, 2);
            fourth += Math.Pow(value - mean, 4);
        }

        return (values.Length * fourth / (second * second)) - 3;
    }
}
