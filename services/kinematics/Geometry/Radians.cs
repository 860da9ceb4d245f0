namespace Biomech.Kinematics.Geometry;

internal static class Radians
{
    /// <summary>Lets a constant in radians be written in degrees, as <c>5 * Degree</c>.</summary>
    public const double Degree = Math.PI / 180;

    /// <summary>The same direction, between -π and π.</summary>
    public static double Wrapped(double radians) => Math.IEEERemainder(radians, Math.Tau);
}
