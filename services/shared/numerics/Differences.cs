namespace Biomech.Numerics;

public static class Differences
{
    private const double TurnDeg = 360;

    /// <summary>The derivative by central differences, and by one-sided ones at the two ends.</summary>
    public static double[] Central(ReadOnlySpan<double> values, double samplesPerUnit)
    {
        var slopes = new double[values.Length];
        for (var index = 0; index < slopes.Length; index++)
        {
            var before = Math.Max(index - 1, 0);
            var after = Math.Min(index + 1, slopes.Length - 1);
            slopes[index] = (values[after] - values[before]) * samplesPerUnit / (after - before);
        }

        return slopes;
    }

    /// <summary>Removes the jumps of whole turns from an angle in degrees. Missing samples are stepped over.</summary>
    public static double[] UnwrapDegrees(ReadOnlySpan<double> angles)
    {
        var unwrapped = angles.ToArray();
        var previous = double.NaN;
        foreach (ref var angle in unwrapped.AsSpan())
        {
            if (!double.IsFinite(angle))
            {
                continue;
            }

            if (!double.IsNaN(previous))
            {
                angle -= TurnDeg * Math.Round((angle - previous) / TurnDeg);
            }

            previous = angle;
        }

        return unwrapped;
    }
}
