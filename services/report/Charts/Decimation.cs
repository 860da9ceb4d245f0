using System.Runtime.CompilerServices;
using OxyPlot;

namespace Biomech.Report.Charts;

internal static class Decimation
{
    private const double TolerancePx = 0.25;

    /// <summary>
    /// The indices worth drawing, in order: the lowest and the highest sample of each bucket, and a missing one where it has any,
    /// so that peaks and gaps stay visible.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static IReadOnlyList<int> Keep(IReadOnlyList<double> values, int buckets = 500)
    {
        if (values.Count <= 2 * buckets)
        {
            return [.. Enumerable.Range(0, values.Count)];
        }

        var kept = new List<int> { 0, values.Count - 1 };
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

            kept.AddRange(lowest, highest, missing);
        }

        kept.Sort();
        return [.. kept.Distinct().Where(index => index >= 0)];
    }

    /// <summary>Without the points that move a drawn line by less than can be seen (Douglas and Peucker 1973).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ScreenPoint[] Simplify(ScreenPoint[] points)
    {
        if (points.Length <= 4)
        {
            return points;
        }

        var (kept, ends, first) = (new List<ScreenPoint> { points[0] }, new Stack<int>([points.Length - 1]), 0);
        while (ends.TryPeek(out var last))
        {
            var (alongX, alongY) = (points[last].X - points[first].X, points[last].Y - points[first].Y);
            var (furthest, distanceSquared) = (-1, TolerancePx * TolerancePx);
            var lengthSquared = Math.Max((alongX * alongX) + (alongY * alongY), double.Epsilon);
            for (var index = first + 1; index < last; index++)
            {
                var (x, y) = (points[index].X - points[first].X, points[index].Y - points[first].Y);
                var share = Math.Clamp(((x * alongX) + (y * alongY)) / lengthSquared, 0, 1);
                (x, y) = (x - (share * alongX), y - (share * alongY));
                if ((x * x) + (y * y) > distanceSquared)
                {
                    (furthest, distanceSquared) = (index, (x * x) + (y * y));
                }
            }

            if (furthest < 0)
            {
                kept.Add(points[first = ends.Pop()]);
            }
            else
            {
                ends.Push(furthest);
            }
        }

        return [.. kept];
    }
}
