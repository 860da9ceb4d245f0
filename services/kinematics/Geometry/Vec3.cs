using Biomech.Contracts;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Geometry;

/// <summary>A vector in double precision, which <see cref="System.Numerics.Vector3"/> lacks.</summary>
internal readonly record struct Vec3(double X, double Y, double Z)
{
    public static Vec3 Zero => default;

    public static Vec3 UnitX => new(1, 0, 0);

    public static Vec3 UnitY => new(0, 1, 0);

    public static Vec3 UnitZ => new(0, 0, 1);

    public static Vec3 Missing => new(double.NaN, double.NaN, double.NaN);

    public static IReadOnlyList<Vec3> SignedAxes { get; } = [UnitX, -UnitX, UnitY, -UnitY, UnitZ, -UnitZ];

    public double LengthSquared => Dot(this);

    public double Length => Math.Sqrt(LengthSquared);

    public Vec3 Unit => this / Length;

    public bool IsFinite => double.IsFinite(X + Y + Z);

    /// <summary>The direction of its level part, in radians from x towards y.</summary>
    public double Azimuth => Math.Atan2(Y, X);

    public double this[int axis] => axis switch
    {
        0 => X,
        1 => Y,
        _ => Z,
    };

    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vec3 operator -(Vec3 a) => new(-a.X, -a.Y, -a.Z);

    public static Vec3 operator *(double factor, Vec3 a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    public static Vec3 operator /(Vec3 a, double divisor) => 1 / divisor * a;

    public static Vec3 Axis(int axis) => axis switch
    {
        0 => UnitX,
        1 => UnitY,
        _ => UnitZ,
    };

    /// <summary>Reads an axis such as <c>-y</c> from the named setting.</summary>
    public static Vec3 ParseAxis(string text, string setting) => text.Trim().ToLowerInvariant() switch
    {
        "x" or "+x" => UnitX,
        "y" or "+y" => UnitY,
        "z" or "+z" => UnitZ,
        "-x" => -UnitX,
        "-y" => -UnitY,
        "-z" => -UnitZ,
        _ => throw new BadInputException($"kinematics.{setting} is '{text}'; give one of x, y, z, -x, -y and -z."),
    };

    public static Vec3 Sum(ReadOnlySpan<Vec3> vectors)
    {
        var sum = Zero;
        foreach (var vector in vectors)
        {
            sum += vector;
        }

        return sum;
    }

    /// <summary>Missing when there are none.</summary>
    public static Vec3 Mean(ReadOnlySpan<Vec3> vectors) => Sum(vectors) / vectors.Length;

    /// <summary>The median of each axis. Missing when there are none.</summary>
    public static Vec3 Median(IReadOnlyList<Vec3> vectors) => new(
        vectors.Select(vector => vector.X).Median(),
        vectors.Select(vector => vector.Y).Median(),
        vectors.Select(vector => vector.Z).Median());

    public static Vec3[] Zip(IReadOnlyList<double[]> axes) =>
        [.. axes[0].Select((x, index) => new Vec3(x, axes[1][index], axes[2][index]))];

    public static double[][] Unzip(Vec3[] vectors) =>
        [.. Enumerable.Range(0, 3).Select(axis => Array.ConvertAll(vectors, vector => vector[axis]))];

    public double Dot(Vec3 other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    public Vec3 Cross(Vec3 other) => new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    /// <summary>From 0 to 180.</summary>
    public double DegreesTo(Vec3 other) => double.RadiansToDegrees(Math.Atan2(Cross(other).Length, Dot(other)));

    /// <summary>The signed angle to another vector, both seen along a unit normal.</summary>
    public double DegreesAbout(Vec3 normal, Vec3 other) =>
        double.RadiansToDegrees(Math.Atan2(normal.Dot(Cross(other)), Dot(other) - (Dot(normal) * other.Dot(normal))));

    public override string ToString() => $"({X:G6}, {Y:G6}, {Z:G6})";
}
