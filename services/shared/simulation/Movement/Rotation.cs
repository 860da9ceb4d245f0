namespace Biomech.Simulation.Movement;

/// <summary>A point or direction in the ISB's axes: X forward, Y up, Z right.</summary>
public readonly record struct Point(double X, double Y, double Z)
{
    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Point operator *(double factor, Point a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    public double Dot(Point other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);
}

/// <summary>A rotation matrix by its columns.</summary>
public readonly record struct Rotation(Point X, Point Y, Point Z)
{
    public static Point operator *(Rotation rotation, Point point) =>
        (point.X * rotation.X) + (point.Y * rotation.Y) + (point.Z * rotation.Z);

    public static Rotation operator *(Rotation first, Rotation then) => new(first * then.X, first * then.Y, first * then.Z);

    public static Rotation AboutX(double degrees)
    {
        var (sin, cos) = double.SinCosPi(degrees / 180);
        return new(new(1, 0, 0), new(0, cos, sin), new(0, -sin, cos));
    }

    public static Rotation AboutY(double degrees)
    {
        var (sin, cos) = double.SinCosPi(degrees / 180);
        return new(new(cos, 0, -sin), new(0, 1, 0), new(sin, 0, cos));
    }

    public static Rotation AboutZ(double degrees)
    {
        var (sin, cos) = double.SinCosPi(degrees / 180);
        return new(new(cos, sin, 0), new(-sin, cos, 0), new(0, 0, 1));
    }

    /// <summary>Equally likely to be any rotation.</summary>
    public static Rotation Any(Random random) => AboutY(360 * random.NextDouble())
        * AboutX(double.RadiansToDegrees(Math.Acos((2 * random.NextDouble()) - 1))) * AboutY(360 * random.NextDouble());

    /// <summary>A vector in the rotated body's own axes.</summary>
    public Point Inside(Point vector) => new(X.Dot(vector), Y.Dot(vector), Z.Dot(vector));

    /// <summary>The small turn to a nearby rotation, in radians about the body's own axes.</summary>
    public Point TurnTo(Rotation next)
    {
        var sine = 0.5 * new Point(Z.Dot(next.Y) - Y.Dot(next.Z), X.Dot(next.Z) - Z.Dot(next.X), Y.Dot(next.X) - X.Dot(next.Y));
        return (1 + (sine.Dot(sine) / 6)) * sine;
    }
}
