namespace Biomech.Numerics;

public static class Stretches
{
    /// <summary>The unbroken runs of finite values, in order.</summary>
    public static List<Range> Finite(ReadOnlySpan<double> values)
    {
        var runs = new List<Range>();
        for (var start = 0; start < values.Length; start++)
        {
            var end = start;
            while (end < values.Length && double.IsFinite(values[end]))
            {
                end++;
            }

            if (end > start)
            {
                runs.Add(start..end);
                start = end;
            }
        }

        return runs;
    }

    /// <summary>An array of NaN.</summary>
    public static double[] Missing(int length)
    {
        var values = GC.AllocateUninitializedArray<double>(length);
        Array.Fill(values, double.NaN);
        return values;
    }
}
