namespace Biomech.Numerics;

/// <summary>
/// Finds where one axis of an inertial sensor is at the end of its range. A device's calibration matrix mixes a little of the other
/// axes into the plateau, so it is told by its corners: the reading rises steeply and then hardly changes, whereas a real peak is round.
/// </summary>
public static class Plateaus
{
    // A parabola spends as long within 3% of its top as between 3% and 12%.
    private const double PlateauShare = 0.97;
    private const double FlankShare = 0.88;
    private const double LeastPlateauToFlank = 3;

    private const int FewestSamples = 5;
    private const double ShortestPlateauS = 0.04;

    /// <param name="narrowestRange">No sensor of this kind clips at a smaller reading.</param>
    public static List<IndexRun> Find(double[] readings, double rateHz, double narrowestRange)
    {
        var fewestSamples = Math.Max(FewestSamples, (int)Math.Round(ShortestPlateauS * rateHz));
        var reversed = Array.ConvertAll(readings, reading => -reading);
        return [.. AtTop(readings, fewestSamples, narrowestRange), .. AtTop(reversed, fewestSamples, narrowestRange)];
    }

    private static List<IndexRun> AtTop(double[] readings, int fewestSamples, double narrowestRange)
    {
        var top = readings.Where(double.IsFinite).DefaultIfEmpty().Max();
        if (top < narrowestRange)
        {
            return [];
        }

        bool IsAtTop(int index) => readings[index] >= PlateauShare * top;
        bool HasCorners(IndexRun peak)
        {
            var plateau = peak.Indices.Count(IsAtTop);
            return plateau >= fewestSamples && plateau > LeastPlateauToFlank * (peak.Length - plateau + 1);
        }

        var all = new IndexRun(0, readings.Length);
        return all.Where(index => readings[index] >= FlankShare * top).Exists(HasCorners) ? all.Where(IsAtTop) : [];
    }
}
