using Biomech.Kinematics.Geometry;
using Biomech.Numerics;

namespace Biomech.Kinematics.Orientation;

/// <summary>Bhagubai's bias removal: the mean reading of each still run, joined by straight lines across the movements.</summary>
/// <param name="LargestChangeRadS">Between the two still runs around one movement.</param>
internal sealed record StillRunBias(Vec3[] Corrected, double StillShare, double LargestChangeRadS)
{
    /// <summary>A shorter one is just the turning point of a movement.</summary>
    private const double ShortestRunS = 0.25;

    /// <param name="roughBiasRadS">Taken off before the test for stillness, which a large bias would otherwise never pass.</param>
    public static StillRunBias Remove(ImuSamples samples, Vec3 roughBiasRadS, double stillRadS)
    {
        var runs = new IndexRun(0, samples.Length)
            .Where(index => (samples.Gyr[index] - roughBiasRadS).Length < stillRadS)
            .FindAll(run => run.Length >= samples.SamplesIn(ShortestRunS));
        var means = runs.ConvertAll(run => Vec3.Mean(samples.Gyr.AsSpan(run.Range)));
        var corrected = samples.Gyr.ToArray();
        var next = 0;
        for (var index = 0; index < corrected.Length && runs.Count > 0; index++)
        {
            if (next + 1 < runs.Count && index >= runs[next].End)
            {
                next++;
            }

            var share = ShareOfNext(runs, next, index);
            corrected[index] -= (share * means[next]) + ((1 - share) * means[Math.Max(next - 1, 0)]);
        }

        var largestChangeRadS = means.Zip(means.Skip(1), (before, after) => (after - before).Length).DefaultIfEmpty().Max();
        return new StillRunBias(corrected, runs.Sum(run => run.Length) / (double)samples.Length, largestChangeRadS);
    }

    /// <summary>How far a sample has come from the last still run to the next.</summary>
    private static double ShareOfNext(List<IndexRun> runs, int next, int index)
    {
        if (next == 0 || index >= runs[next].Start)
        {
            return 1;
        }

        return (index + 1.0 - runs[next - 1].End) / (runs[next].Start + 1 - runs[next - 1].End);
    }
}
