using System.Numerics.Tensors;

namespace Biomech.Numerics;

/// <summary>The lowest and highest of the values that are present. Without any, the lowest is above the highest.</summary>
public readonly record struct Extremes(double Lowest, double Highest)
{
    public double Range => Highest - Lowest;

    public static Extremes Of(double[] values)
    {
        var present = double.IsFinite(TensorPrimitives.Sum<double>(values)) ? values : Array.FindAll(values, double.IsFinite);
        return present.Length == 0
            ? new(double.PositiveInfinity, double.NegativeInfinity)
            : new(TensorPrimitives.Min<double>(present), TensorPrimitives.Max<double>(present));
    }
}
