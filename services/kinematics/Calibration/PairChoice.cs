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
        var pairs = axes.SelectMany((first, index) => axes.Skip(index + 1).Where(second => second.Axis != first.Axis).Select(second =>
            (Pair: PairOf(first, second, degreesBetween(first, second)), LowerVaf: Math.Min(first.Vaf, second.Vaf)))).ToList();
        var best = pairs.Select(one => OffSquareDeg(one.Pair)).DefaultIfEmpty().Min();
        return [.. pairs
            .OrderByDescending(one => OffSquareDeg(one.Pair) <= best + TieDeg ? one.LowerVaf : double.MinValue)
            .ThenBy(one => OffSquareDeg(one.Pair))
            .Select(one => one.Pair)];
    }

    /// <summary>With the lower item first.</summary>
    public static AxisPair PairOf(MeasuredAxis one, MeasuredAxis other, double angleDeg)
    {
        var items = InOrder([one.Item, other.Item]).ToArray();
        return new AxisPair { FirstItem = items[0], SecondItem = items[1], AngleDeg = angleDeg };
    }

    public static double OffSquareDeg(AxisPair pair) => Math.Abs(pair.AngleDeg - 90);

    /// <summary>Items by their number.</summary>
    public static IEnumerable<string> InOrder(IEnumerable<string> items) =>
        items.OrderBy(item => item.Length).ThenBy(item => item, StringComparer.Ordinal);
}
