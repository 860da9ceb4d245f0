using Biomech.Contracts.V1;

namespace Biomech.Kinematics.Calibration;

/// <summary>Getrouw's choice of the two measured axes that define a segment's frame.</summary>
internal static class PairChoice
{
    private const double TieDeg = 0.1;

    /// <summary>For each axis, the pose and the movement that were done most cleanly.</summary>
    public static List<MeasuredAxis> Preselect(IEnumerable<MeasuredAxis> axes) =>
        [.. axes.GroupBy(axis => (axis.Axis, axis.IsMovement)).Select(slot => slot.OrderByDescending(axis => axis.Vaf).First())];

    /// <summary>
    /// The pairs on different axes, nearest a right angle first. Among near ties for first place, the cleaner pair leads.
    /// </summary>
    public static List<AxisPair> Rank(IReadOnlyList<MeasuredAxis> axes, Func<MeasuredAxis, MeasuredAxis, double> degreesBetween)
    {
        var candidates = new List<(AxisPair Pair, double LowerVaf)>();
        foreach (var (index, first) in axes.Index())
        {
            foreach (var second in axes.Skip(index + 1).Where(second => second.Axis != first.Axis))
            {
                candidates.Add((PairOf(first, second, degreesBetween(first, second)), Math.Min(first.Vaf, second.Vaf)));
            }
        }

        var bestDeg = candidates.Select(candidate => OffSquareDeg(candidate.Pair)).DefaultIfEmpty().Min();
        return candidates
            .OrderByDescending(candidate => OffSquareDeg(candidate.Pair) <= bestDeg + TieDeg ? candidate.LowerVaf : double.MinValue)
            .ThenBy(candidate => OffSquareDeg(candidate.Pair))
            .Select(candidate => candidate.Pair)
            .ToList();
    }

    /// <summary>With the lower item first.</summary>
    public static AxisPair PairOf(MeasuredAxis first, MeasuredAxis second, double angleDeg)
    {
        var items = InOrder([first.Item, second.Item]).ToArray();
        return new AxisPair { FirstItem = items[0], SecondItem = items[1], AngleDeg = angleDeg };
    }

    public static double OffSquareDeg(AxisPair pair) => Math.Abs(pair.AngleDeg - 90);

    /// <summary>Items by their number.</summary>
    public static IEnumerable<string> InOrder(IEnumerable<string> items) =>
        items.OrderBy(item => item.Length).ThenBy(item => item, StringComparer.Ordinal);
}
