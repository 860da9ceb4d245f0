namespace Biomech.Numerics;

/// <summary>
/// Linear interpolation of regularly sampled values. It does not low-pass, so it suits only signals that are already smooth.
/// </summary>
public static class Resampling
{
    // Far above the rounding of an index that was computed from times, and far below any shift that is meant.
    private const double WholeIndexTolerance = 1e-6;

    /// <summary>The value at a fractional index. NaN outside the samples and between a sample and a missing one.</summary>
    public static double At(ReadOnlySpan<double> values, double index)
    {
        // An index that is whole but for rounding takes that sample, even at an end or beside a gap.
        var nearest = Math.Round(index);
        if (Math.Abs(index - nearest) < WholeIndexTolerance)
        {
            return nearest >= 0 && nearest < values.Length ? values[(int)nearest] : double.NaN;
        }

        if (!(index > 0 && index < values.Length - 1))
        {
            return double.NaN;
        }

        var before = (int)index;
        return values[before] + ((index - before) * (values[before + 1] - values[before]));
    }

    /// <summary>
    /// The values at the fractional indices <paramref name="first"/>, <paramref name="first"/> + <paramref name="step"/>...
    /// </summary>
    public static double[] Along(ReadOnlySpan<double> values, double first, double step, int count)
    {
        var result = new double[count];
        for (var point = 0; point < count; point++)
        {
            result[point] = At(values, first + (point * step));
        }

        return result;
    }

    /// <summary>Evenly spaced points from the first sample to the last.</summary>
    public static double[] ToPoints(ReadOnlySpan<double> values, int points) =>
        Along(values, 0, points > 1 ? (values.Length - 1.0) / (points - 1) : 0, points);
}
