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
            var lowest = -1;
            var highest = -1;
            var missing = -1;
            var low = double.PositiveInfinity;
            var high = double.NegativeInfinity;
            var end = (int)((bucket + 1) * values.Count / buckets);
            for (var index = (int)(bucket * values.Count / buckets); index < end; index++)
            {
                var value = values[index];
                if (value < low)
                {
                    lowest = index;
                    low = value;
                }

                if (value > high)
                {
                    highest = index;
                    high = value;
                }

                if (double.IsNaN(value))
                {
                    missing = index;
                }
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

        var kept = new List<ScreenPoint> { points[0] };
        var ends = new Stack<int>([points.Length - 1]);
        var first = 0;
        while (ends.TryPeek(out var last))
        {
            var alongX = points[last].X - points[first].X;
            var alongY = points[last].Y - points[first].Y;
            var furthest = -1;
            var distanceSquared = TolerancePx * TolerancePx;
            var lengthSquared = Math.Max((alongX * alongX) + (alongY * alongY), double.Epsilon);
            for (var index = first + 1; index < last; index++)
            {
                var x = points[index].X - points[first].X;
                var y = points[index].Y - points[first].Y;
                var share = Math.Clamp(((x * alongX) + (y * alongY)) / lengthSquared, 0, 1);
                var acrossX = x - (share * alongX);
                var acrossY = y - (share * alongY);
                var offSquared = (acrossX * acrossX) + (acrossY * acrossY);
                if (offSquared > distanceSquared)
                {
                    furthest = index;
                    distanceSquared = offSquared;
                }
            }

            if (furthest < 0)
            {
                first = ends.Pop();
                kept.Add(points[first]);
            }
            else
            {
                ends.Push(furthest);
            }
        }

        return [.. kept];
    }
}
