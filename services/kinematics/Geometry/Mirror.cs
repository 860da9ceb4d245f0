using Biomech.Contracts.V1;

namespace Biomech.Kinematics.Geometry;

/// <summary>Shows either arm as a left one, so that every angle and every expectation is written once.</summary>
internal readonly record struct Mirror(Side Side)
{
    private bool SwapsLeftAndRight => Side == Side.Right;

    public Quat Of(Quat rotation) => SwapsLeftAndRight ? rotation.Mirrored : rotation;

    public Vec3 Of(Vec3 direction) => SwapsLeftAndRight ? direction with { Y = -direction.Y } : direction;

    public double OfAzimuth(double radians) => SwapsLeftAndRight ? -radians : radians;
}
