namespace Biomech.Kinematics.Geometry;

internal static class AngleGradient
{
    private const double NudgeRad = 1e-6;

    private static readonly Quat NudgeX = Quat.AboutX(NudgeRad);
    private static readonly Quat NudgeY = Quat.AboutY(NudgeRad);
    private static readonly Quat NudgeZ = Quat.AboutZ(NudgeRad);

    /// <summary>
    /// How an angle that is read from a rotation changes as the body turns about its own axes, in degrees a radian.
    /// </summary>
    /// <param name="valueDeg">The angle at the rotation itself.</param>
    public static Vec3 Of(Func<Quat, double> angleDeg, Quat rotation, double valueDeg)
    {
        double Along(Quat nudge) => WrappedDeg(angleDeg(rotation * nudge) - valueDeg) / NudgeRad;
        return new Vec3(Along(NudgeX), Along(NudgeY), Along(NudgeZ));
    }

    /// <summary>The same direction, between -180 and 180.</summary>
    public static double WrappedDeg(double degrees) => degrees - (360 * Math.Round(degrees / 360));
}
