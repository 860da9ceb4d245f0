namespace Biomech.Numerics;

/// <summary>Finite values from all along a series, so that its quantiles cost the same however long it is.</summary>
public sealed class EvenSample
{
    private readonly List<double> _sorted = [];

    private EvenSample()
    {
    }

    public int Count => _sorted.Count;

    public static EvenSample Of(int length, int mostPoints, Func<int, double> valueAt)
    {
        var sample = new EvenSample();
        var points = Math.Min(length, mostPoints);
        for (var point = 0; point < points; point++)
        {
            var value = valueAt((int)((long)point * length / points));
            if (double.IsFinite(value))
            {
                sample._sorted.Add(value);
            }
        }

        sample._sorted.Sort();
        return sample;
    }

    /// <summary>The value with this share of the others below it. NaN when there are none.</summary>
    public double Quantile(double share) => Count == 0 ? double.NaN : _sorted[(int)(share * (Count - 1))];
}
