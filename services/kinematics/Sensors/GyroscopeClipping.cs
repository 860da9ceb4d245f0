using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Numerics;

namespace Biomech.Kinematics.Sensors;

/// <summary>
/// Finds where a gyroscope is at the end of its range. A device's calibration matrix mixes a little of the other axes
/// into the plateau, so it is told by its corners: the reading rises steeply and then hardly changes, whereas a real
/// peak is round.
/// </summary>
internal static class GyroscopeClipping
{
    /// <summary>Just below the narrowest range that gyroscopes have, 125 deg/s.</summary>
    private const double NarrowestRangeRadS = 115 * Radians.Degree;

    // A parabola spends as long within 3% of its top as between 3% and 12%.
    private const double PlateauShare = 0.97;
    private const double FlankShare = 0.88;
    private const double LeastPlateauToFlank = 3;

    private const int FewestSamples = 5;
    private const double ShortestPlateauS = 0.04;

    public static List<IndexRun> Find(ImuSamples samples)
    {
        var isClipped = new bool[samples.Length];
        foreach (var readings in Vec3.Unzip(samples.Gyr))
        {
            var reversed = Array.ConvertAll(readings, reading => -reading);
            foreach (var plateau in PlateausOf(readings, samples).Concat(PlateausOf(reversed, samples)))
            {
                isClipped.AsSpan(plateau.Range).Fill(true);
            }
        }

        return new IndexRun(0, samples.Length).Where(index => isClipped[index]);
    }

    private static List<IndexRun> PlateausOf(double[] readings, ImuSamples samples)
    {
        var top = readings.Where(double.IsFinite).DefaultIfEmpty().Max();
        if (top < NarrowestRangeRadS)
        {
            return [];
        }

        bool IsAtTop(int index) => readings[index] >= PlateauShare * top;
        bool HasCorners(IndexRun peak)
        {
            var plateau = peak.Indices.Count(IsAtTop);
            var isLongEnough = plateau >= Math.Max(FewestSamples, samples.SamplesIn(ShortestPlateauS));
            return isLongEnough && plateau > LeastPlateauToFlank * (peak.Length - plateau + 1);
        }

        var all = new IndexRun(0, readings.Length);
        return all.Where(index => readings[index] >= FlankShare * top).Exists(HasCorners) ? all.Where(IsAtTop) : [];
    }
}
