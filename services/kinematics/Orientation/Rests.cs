using Biomech.Kinematics.Geometry;
using Biomech.Numerics;

namespace Biomech.Kinematics.Orientation;

/// <summary>A block in which a sensor rests, so that its gyroscope reads its own bias.</summary>
/// <param name="SwayRadS">The root mean square by which the readings of the blocks around it differ from their mean.</param>
internal readonly record struct Rest(Vec3 ReadingRadS, double SwayRadS)
{
    private const double Degree = Math.PI / 180;

    // Slow sway is real turning that does not average out, so it counts against a resting reading by its square.
    private const double SwayPenaltySRad = 50 / Degree;

    /// <summary>How far the reading may lie from the bias.</summary>
    public double BiasSdRadS => (0.01 * Degree) + SwayRadS + (SwayPenaltySRad * (SwayRadS * SwayRadS));
}

internal static class Rests
{
    public const double BlockS = 0.1;

    private const int BlocksEitherSide = 5;
    private const double MostSwayRadS = 1 * Math.PI / 180;
    private const double MostBiasRadS = 10 * Math.PI / 180;
    private const double MostShakeMS2 = 0.15;

    /// <summary>
    /// One entry for each block of <see cref="BlockS"/>: null unless both sensors are steady for half a second either side.
    /// </summary>
    public static Rest?[] Find(ImuSamples samples)
    {
        var blocks = samples.Blocks(BlockS);
        var gyr = Array.ConvertAll(blocks, block => Vec3.Mean(samples.Gyr.AsSpan(block.Range)));
        var acc = Array.ConvertAll(blocks, block => Vec3.Mean(samples.Acc.AsSpan(block.Range)));
        var rests = new Rest?[blocks.Length];
        for (var block = 0; block < blocks.Length && blocks.Length > BlocksEitherSide; block++)
        {
            var around = Around(block, BlocksEitherSide, blocks.Length);
            if (gyr[block].Length < MostBiasRadS && Spread(gyr.AsSpan(around)) is < MostSwayRadS and var sway
                && Spread(acc.AsSpan(around)) < MostShakeMS2)
            {
                rests[block] = new Rest(gyr[block], sway);
            }
        }

        return rests;
    }

    /// <summary>The median reading at rest, or zero when the sensor never rests.</summary>
    public static Vec3 Bias(Rest?[] rests) =>
        Vec3.Median([.. rests.OfType<Rest>().Select(rest => rest.ReadingRadS)]) is { IsFinite: true } bias ? bias : default;

    /// <summary>Whether a sensor, freed of its bias, holds still as well as a person can.</summary>
    public static bool IsStill(ImuSamples samples, IndexRun run, Vec3 biasRadS) =>
        run.Length > 0 && run.Indices.Average(index => (samples.Gyr[index] - biasRadS).Length) < double.DegreesToRadians(8);

    /// <summary>The root mean square distance from the mean.</summary>
    public static double Spread(ReadOnlySpan<Vec3> vectors)
    {
        var (mean, sum) = (Vec3.Mean(vectors), 0.0);
        foreach (var vector in vectors)
        {
            sum += (vector - mean).LengthSquared;
        }

        return Math.Sqrt(sum / vectors.Length);
    }

    public static Range Around(int index, int reach, int length) => Math.Max(0, index - reach)..Math.Min(length, index + reach + 1);
}
