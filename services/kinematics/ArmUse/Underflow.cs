using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.ArmUse;

internal static class Underflow
{
    /// <summary>
    /// Added to a filter's input. An axis that reads exactly zero for hours would let its state decay into subnormal numbers, with which
    /// a processor is many times slower. It is too small to change any other reading.
    /// </summary>
    public static readonly Vec3 Guard = new(1e-30, 1e-30, 1e-30);
}
