using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Numerics;

namespace Biomech.Kinematics.Sensors;

/// <summary>Finds where any axis of a gyroscope is at the end of its range.</summary>
internal static class GyroscopeClipping
{
    /// <summary>Just below the narrowest range that gyroscopes have, 125 deg/s.</summary>
    private const double NarrowestRangeRadS = 115 * Radians.Degree;

    public static List<IndexRun> Find(ImuSamples samples)
    {
        var isClipped = new bool[samples.Length];
        foreach (var readings in Vec3.Unzip(samples.Gyr))
        {
            foreach (var plateau in Plateaus.Find(readings, samples.RateHz, NarrowestRangeRadS))
            {
                isClipped.AsSpan(plateau.Range).Fill(true);
            }
        }

        return new IndexRun(0, samples.Length).Where(index => isClipped[index]);
    }
}
