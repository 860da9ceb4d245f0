using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.ArmUse;

/// <summary>How much each axis varies over some samples, in a form that can be joined with that of others.</summary>
internal sealed class Spread
{
    private long _count;
    private Vec3 _sum;
    private Vec3 _sumOfSquares;
    private Vec3 _lowest = new(double.MaxValue, double.MaxValue, double.MaxValue);
    private Vec3 _highest = new(double.MinValue, double.MinValue, double.MinValue);

    public static Spread Of(IEnumerable<Spread> parts)
    {
        var whole = new Spread();
        foreach (var part in parts)
        {
            whole._count += part._count;
            whole._sum += part._sum;
            whole._sumOfSquares += part._sumOfSquares;
            whole.Widen(part._lowest, part._highest);
        }

        return whole;
    }

    public void Add(Vec3 sample)
    {
        _count++;
        _sum += sample;
        _sumOfSquares += new Vec3(sample.X * sample.X, sample.Y * sample.Y, sample.Z * sample.Z);
        Widen(sample, sample);
    }

    /// <summary>NaN without samples.</summary>
    public double Sd(int axis)
    {
        var mean = _sum[axis] / _count;
        return Math.Sqrt(Math.Max(0, (_sumOfSquares[axis] / _count) - (mean * mean)));
    }

    public double Range(int axis) => _highest[axis] - _lowest[axis];

    private void Widen(Vec3 low, Vec3 high)
    {
        _lowest = new(Math.Min(_lowest.X, low.X), Math.Min(_lowest.Y, low.Y), Math.Min(_lowest.Z, low.Z));
        _highest = new(Math.Max(_highest.X, high.X), Math.Max(_highest.Y, high.Y), Math.Max(_highest.Z, high.Z));
    }
}
