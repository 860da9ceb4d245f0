namespace Biomech.Numerics;

/// <summary>Lets a trial keep its measures when next to nothing of it is missing.</summary>
public static class Slivers
{
    /// <summary>Our own limit. Even if the muscle was twice as active as usual just then, a mean is off by only this share.</summary>
    public const double MaxShare = 0.02;

    /// <summary>A copy in which a sliver of missing values is filled. Values that lack none, or more, are returned as they are.</summary>
    /// <param name="filler">By default, the last value before the gap, or the first after it.</param>
    public static double[] Fill(double[] values, double? filler = null)
    {
        var missing = values.Count(value => !double.IsFinite(value));
        if (missing == 0 || missing > MaxShare * values.Length)
        {
            return values;
        }

        double[] filled = [.. values];
        foreach (var gap in new IndexRun(0, values.Length).Where(index => !double.IsFinite(values[index])))
        {
            filled.AsSpan(gap.Range).Fill(filler ?? values[gap.Start > 0 ? gap.Start - 1 : gap.End]);
        }

        return filled;
    }
}
