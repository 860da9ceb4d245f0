using System.Numerics;
using System.Numerics.Tensors;

namespace Biomech.Numerics;

/// <summary>A few hundred evenly spaced points that stand for a long signal in a figure.</summary>
public static class Thumbnails
{
    /// <summary>The lowest and the highest value of each stretch in turn, which draws as the signal's outline.</summary>
    public static float[] Outline<T>(ReadOnlySpan<T> values, int stretches = 200) where T : IFloatingPointIeee754<T>
    {
        var points = new float[2 * Math.Min(stretches, values.Length)];
        for (var point = 0; point < points.Length; point += 2)
        {
            var stretch = values[Stretch(values.Length, point / 2, points.Length / 2)];
            points[point] = float.CreateTruncating(TensorPrimitives.Min(stretch));
            points[point + 1] = float.CreateTruncating(TensorPrimitives.Max(stretch));
        }

        return points;
    }

    /// <summary>The mean of each stretch, for signals that are already smooth.</summary>
    public static float[] Means(ReadOnlySpan<double> values, int stretches = 325)
    {
        var points = new float[Math.Min(stretches, values.Length)];
        for (var point = 0; point < points.Length; point++)
        {
            points[point] = (float)TensorPrimitives.Average(values[Stretch(values.Length, point, points.Length)]);
        }

        return points;
    }

    public static Range Stretch(int length, long index, int count) => (int)(index * length / count)..(int)((index + 1) * length / count);
}
