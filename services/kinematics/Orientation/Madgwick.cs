using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Orientation;

/// <summary>Madgwick's (2010) gradient-descent filter without magnetometer.</summary>
internal static class Madgwick
{
    /// <summary>A shorter gradient has no direction to follow.</summary>
    private const double ShortestGradient = 1e-12;

    public static Quat Step(Quat orientation, Vec3 gyr, Vec3 acc, double beta, double stepS)
    {
        var (w, x, y, z) = orientation;
        var error = orientation.Up - acc.Unit;
        var gradient = new Quat(
            (-2 * y * error.X) + (2 * x * error.Y),
            (2 * z * error.X) + (2 * w * error.Y) - (4 * x * error.Z),
            (-2 * w * error.X) + (2 * z * error.Y) - (4 * y * error.Z),
            (2 * x * error.X) + (2 * y * error.Y));
        var length = Math.Sqrt(gradient.Dot(gradient));
        var pull = length >= ShortestGradient ? gradient.Scaled(beta * stepS / length) : default;
        var turn = (orientation * new Quat(0, gyr.X, gyr.Y, gyr.Z)).Scaled(stepS / 2);
        return new Quat(w + turn.W - pull.W, x + turn.X - pull.X, y + turn.Y - pull.Y, z + turn.Z - pull.Z).Unit;
    }
}
