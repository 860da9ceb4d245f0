using System.Runtime.CompilerServices;

namespace Biomech.Kinematics.Geometry;

/// <summary>
/// A rotation as a unit Hamilton quaternion. As an orientation, it takes a body's coordinates to its parent frame's.
/// </summary>
internal readonly record struct Quat(double W, double X, double Y, double Z)
{
    private const double Negligible = 1e-12;

    /// <summary>
    /// Up to this squared half angle, which covers one sample's turn, Taylor's series is exact to 1e-13 and much
    /// faster.
    /// </summary>
    private const double LargestSquareForSeries = 0.01;

    public static Quat Identity => new(1, 0, 0, 0);

    public static Quat Missing => new(double.NaN, double.NaN, double.NaN, double.NaN);

    public Quat Inverse => new(W, -X, -Y, -Z);

    public bool IsFinite => double.IsFinite(W + X + Y + Z);

    public Quat Unit => Scaled(1 / Math.Sqrt(Dot(this)));

    /// <summary>The same movement seen in a mirror that swaps left and right (y).</summary>
    public Quat Mirrored => new(W, -X, Y, -Z);

    /// <summary>The body's x axis in the parent frame: the first column of the rotation matrix.</summary>
    public Vec3 XAxis => new(1 - (2 * ((Y * Y) + (Z * Z))), 2 * ((X * Y) + (W * Z)), 2 * ((X * Z) - (W * Y)));

    public Vec3 YAxis => new(2 * ((X * Y) - (W * Z)), 1 - (2 * ((X * X) + (Z * Z))), 2 * ((Y * Z) + (W * X)));

    public Vec3 ZAxis => new(2 * ((X * Z) + (W * Y)), 2 * ((Y * Z) - (W * X)), 1 - (2 * ((X * X) + (Y * Y))));

    /// <summary>The parent's z axis in the body's coordinates.</summary>
    public Vec3 Up => Inverse.ZAxis;

    /// <summary>The angle in radians of its turn about z, apart from any tilt.</summary>
    public double Twist => Math.IEEERemainder(2 * Math.Atan2(Z, W), Math.Tau);

    /// <summary>Axis times angle in radians, the short way round.</summary>
    public Vec3 RotationVector
    {
        get
        {
            var axis = new Vec3(X, Y, Z);
            if (W < 0)
            {
                axis = -axis;
            }

            if (axis.Length < Negligible)
            {
                return 2 * axis;
            }

            return 2 * Math.Atan2(axis.Length, Math.Abs(W)) * axis.Unit;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quat operator *(Quat a, Quat b) => new(
        (a.W * b.W) - (a.X * b.X) - (a.Y * b.Y) - (a.Z * b.Z),
        (a.W * b.X) + (a.X * b.W) + (a.Y * b.Z) - (a.Z * b.Y),
        (a.W * b.Y) - (a.X * b.Z) + (a.Y * b.W) + (a.Z * b.X),
        (a.W * b.Z) + (a.X * b.Y) - (a.Y * b.X) + (a.Z * b.W));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator *(Quat rotation, Vec3 vector)
    {
        var axis = new Vec3(rotation.X, rotation.Y, rotation.Z);
        var twice = 2 * axis.Cross(vector);
        return vector + (rotation.W * twice) + axis.Cross(twice);
    }

    /// <summary>The rotation by a vector's length, in radians, about it.</summary>
    public static Quat Exp(Vec3 rotationVector)
    {
        var square = rotationVector.LengthSquared / 4;
        double sinc, cos;
        if (square < LargestSquareForSeries)
        {
            sinc = 1 - (square * (1.0 / 6) * (1 - (square * 0.05 * (1 - (square * (1.0 / 42))))));
            cos = 1 - (square * 0.5 * (1 - (square * (1.0 / 12) * (1 - (square * (1.0 / 30))))));
        }
        else
        {
            var halfAngle = Math.Sqrt(square);
            sinc = Math.Sin(halfAngle) / halfAngle;
            cos = Math.Cos(halfAngle);
        }

        var vector = 0.5 * sinc * rotationVector;
        return new Quat(cos, vector.X, vector.Y, vector.Z);
    }

    public static Quat[] AllMissing(int length) => [.. Enumerable.Repeat(Missing, length)];

    public static Quat AboutX(double radians) => Exp(radians * Vec3.UnitX);

    public static Quat AboutY(double radians) => Exp(radians * Vec3.UnitY);

    public static Quat AboutZ(double radians) => Exp(radians * Vec3.UnitZ);

    /// <summary>The smallest rotation that makes a vector point up.</summary>
    public static Quat Levelling(Vec3 up)
    {
        var unit = up.Unit;
        var pointsDown = unit.Z < -1 + Negligible;
        return pointsDown ? new Quat(0, 1, 0, 0) : new Quat(1 + unit.Z, unit.Y, -unit.X, 0).Unit;
    }

    /// <summary>From the columns of a rotation matrix, by Shepperd's method.</summary>
    public static Quat FromAxes(Vec3 x, Vec3 y, Vec3 z)
    {
        var trace = x.X + y.Y + z.Z;
        var largest = Math.Max(Math.Max(trace, x.X), Math.Max(y.Y, z.Z));
        if (largest == trace)
        {
            return new Quat(1 + trace, y.Z - z.Y, z.X - x.Z, x.Y - y.X).Unit;
        }

        if (largest == x.X)
        {
            return new Quat(y.Z - z.Y, 1 + (2 * x.X) - trace, y.X + x.Y, z.X + x.Z).Unit;
        }

        if (largest == y.Y)
        {
            return new Quat(z.X - x.Z, y.X + x.Y, 1 + (2 * y.Y) - trace, z.Y + y.Z).Unit;
        }

        return new Quat(x.Y - y.X, z.X + x.Z, z.Y + y.Z, 1 + (2 * z.Z) - trace).Unit;
    }

    /// <summary>Normalised linear interpolation, for rotations that lie close together.</summary>
    public static Quat Between(Quat from, Quat to, double share)
    {
        // A quaternion and its negative are one rotation; the nearer of the two goes the short way round.
        var a = from.Scaled(1 - share);
        var b = to.Scaled(from.Dot(to) < 0 ? -share : share);
        return new Quat(a.W + b.W, a.X + b.X, a.Y + b.Y, a.Z + b.Z).Unit;
    }

    /// <summary>The size of the turn from this rotation to another, from 0 to 180.</summary>
    public double DegreesTo(Quat other) => double.RadiansToDegrees((Inverse * other).RotationVector.Length);

    public double Dot(Quat other) => (W * other.W) + (X * other.X) + (Y * other.Y) + (Z * other.Z);

    public Quat Scaled(double factor) => new(factor * W, factor * X, factor * Y, factor * Z);

    public override string ToString() => $"({W:G6}, {X:G6}, {Y:G6}, {Z:G6})";
}
