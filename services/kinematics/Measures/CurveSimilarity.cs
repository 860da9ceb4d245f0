using Biomech.Numerics;

namespace Biomech.Kinematics.Measures;

/// <summary>
/// How alike two curves of equal length are (Urra), with time on 0 to 1 and both divided by their common largest magnitude.
/// </summary>
/// <param name="Area">Between them; 0 for equal curves.</param>
/// <param name="Correlation">The peak of their uncentred cross-correlation; 1 for equal curves. It depends on where the zero is.</param>
/// <param name="Hausdorff">The furthest that a point of either lies from the nearest point of the other.</param>
internal readonly record struct CurveSimilarity(double Area, double Correlation, double Hausdorff)
{
    public static CurveSimilarity Of(IReadOnlyList<double> firstCurve, IReadOnlyList<double> secondCurve)
    {
        var scale = firstCurve.Concat(secondCurve).Max(Math.Abs);
        var step = 1.0 / (firstCurve.Count - 1);
        double[] first = [.. firstCurve.Select(value => value / scale)];
        double[] second = [.. secondCurve.Select(value => value / scale)];

        var gaps = first.Zip(second, (a, b) => a - b).ToArray();
        var area = gaps.Zip(gaps.Skip(1), TwiceMeanGap).Sum() * step / 2;
        var correlation = LaggedCorrelation.Peak(first, second, first.Length - 1).Value;
        var hausdorff = Math.Max(DirectedDistance(first, second, step), DirectedDistance(second, first, step));
        return new CurveSimilarity(area, correlation, hausdorff);
    }

    /// <summary>Over one step. Where the curves cross within it, the area is two triangles and not a trapezium.</summary>
    private static double TwiceMeanGap(double from, double to)
    {
        var crosses = from * to < 0;
        return crosses ? ((from * from) + (to * to)) / Math.Abs(from - to) : Math.Abs(from + to);
    }

    private static double DirectedDistance(double[] from, double[] to, double step)
    {
        double ToNearest(double value, int at) => to.Select((other, place) => double.Hypot((at - place) * step, value - other)).Min();
        return from.Select(ToNearest).Max();
    }
}
