using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;

namespace Biomech.Kinematics.Sensors;

/// <summary>An inertial sensor whose orientation has been found.</summary>
/// <param name="Orientations">Sensor to a z-up earth frame; missing where the samples are.</param>
/// <param name="KnowsNorth">Whether that frame is the one that all such sensors share. Otherwise its heading is its own.</param>
internal sealed record Sensor(string Name, ImuSamples Samples, Vec3 BiasRadS, Quat[] Orientations, bool KnowsNorth)
{
    public Vec3 RateAt(int index) => Samples.Gyr[index] - BiasRadS;
}
