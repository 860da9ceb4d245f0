using Biomech.Numerics;

namespace Biomech.Kinematics.Similarity;

/// <summary>
/// How alike two curves of equal length are (Urra), with time on 0 to 1 and both divided by their common largest magnitude.
/// </summary>
/// <param name="Area">Between them; 0 for equal curves.</param>
/// <param name="Correlation">The peak of their uncentred cross-correlation; 1 for equal curves. It depends on where the zero is.</param>
/// <param name="Hausdorff">The furthest that a point of either lies from the nearest point of the other.</param>
internal readonly record struct CurveSimilarity(double Area, double Correlation, double Hausdorff)
{
    public static CurveSimilarity Of(IReadOnlyList<double> one, IReadOnlyList<double> other)
    {
        var (scale, step) = (one.Concat(other).Max(Math.Abs), 1.0 / (one.Count - 1));
        double[] first = [.. one.Select(value => value / scale)], second = [.. other.Select(value => value / scale)];
        var apart = first.Zip(second, (a, b) => a - b).ToArray();

        // Where the curves cross within a step, the area is two triangles.
        var area = apart.Zip(apart.Skip(1), (from, to) =>
            from * to < 0 ? ((from * from) + (to * to)) / Math.Abs(from - to) : Math.Abs(from + to)).Sum() * step / 2;
        double Directed(double[] from, double[] to) =>
            from.Select((value, at) => to.Select((near, place) => double.Hypot((at - place) * step, value - near)).Min()).Max();

        return new(area, LaggedCorrelation.Peak(first, second, first.Length - 1).Value,
            Math.Max(Directed(first, second), Directed(second, first)));
    }
}
