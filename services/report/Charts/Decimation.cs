namespace Biomech.Report.Charts;

internal static class Decimation
{
    /// <summary>
    /// The indices worth drawing, in order: the lowest and the highest sample of each bucket, and a missing one where it has any,
    /// so that peaks and gaps stay visible.
    /// </summary>
    public static IReadOnlyList<int> Keep(IReadOnlyList<double> values, int buckets = 500)
    {
        if (values.Count <= 2 * buckets)
        {
            return [.. Enumerable.Range(0, values.Count)];
        }

        var kept = new SortedSet<int> { 0, values.Count - 1 };
        for (long bucket = 0; bucket < buckets; bucket++)
        {
            var (lowest, highest, missing) = (-1, -1, -1);
            var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
            var end = (int)((bucket + 1) * values.Count / buckets);
            for (var index = (int)(bucket * values.Count / buckets); index < end; index++)
            {
                var value = values[index];
                (lowest, low) = value < low ? (index, value) : (lowest, low);
                (highest, high) = value > high ? (index, value) : (highest, high);
                missing = double.IsNaN(value) ? index : missing;
            }

            kept.UnionWith([lowest, highest, missing]);
        }

        kept.Remove(-1);
        return [.. kept];
    }
}
