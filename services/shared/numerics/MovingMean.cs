namespace Biomech.Numerics;

public static class MovingMean
{
    /// <summary>The mean square over such a window. Rounding in the running sum can leave it a hair below zero.</summary>
    public static double[] CentredSquare(double[] values, int reach) => Centred(Array.ConvertAll(values, value => value * value), reach);

    /// <summary>The mean over <paramref name="reach"/> samples on either side. The window is cut short at the ends and at gaps.</summary>
    public static double[] Centred(double[] values, int reach)
    {
        if (reach == 0)
        {
            return values;
        }

        var means = Stretches.Missing(values.Length);
        foreach (var stretch in Stretches.Finite(values))
        {
            var start = stretch.Start.Value;
            var end = stretch.End.Value;
            var from = start;
            var to = start;
            var sum = 0.0;
            for (var index = start; index < end; index++)
            {
                for (; to < end && to <= index + reach; to++)
                {
                    sum += values[to];
                }

                for (; from < index - reach; from++)
                {
                    sum -= values[from];
                }

                means[index] = sum / (to - from);
            }
        }

        return means;
    }
}
