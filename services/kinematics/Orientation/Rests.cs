using Biomech.Kinematics.Geometry;
using Biomech.Numerics;
using static Biomech.Kinematics.Geometry.Radians;

namespace Biomech.Kinematics.Orientation;

/// <summary>A block in which a sensor rests, so that its gyroscope reads its own bias.</summary>
/// <param name="SwayRadS">The root mean square by which the readings of the blocks around it differ from their mean.</param>
internal readonly record struct Rest(Vec3 ReadingRadS, double SwayRadS)
{
    /// <summary>The noise of a MEMS gyroscope's mean over one block.</summary>
    private const double NoiseRadS = 0.01 * Degree;

    /// <summary>
    /// Slow sway is real turning that does not average out, so it counts by its square. Tuned on simulated sway.
    /// </summary>
    private const double SwayPenaltySRad = 50 / Degree;

    /// <summary>How far the reading may lie from the bias.</summary>
    public double BiasSdRadS => NoiseRadS + SwayRadS + (SwayPenaltySRad * (SwayRadS * SwayRadS));
}

internal static class Rests
{
    public const double BlockS = 0.1;

    private const int BlocksEitherSide = 5;

    // Quiet standing stays below both.
    private const double MostSwayRadS = 1 * Degree;
    private const double MostShakeMS2 = 0.15;

    // A calibrated gyroscope's bias is below the first. The second covers the data sheets of uncalibrated ones.
    public const double UsualBiasRadS = 10 * Degree;
    private const double LargestBiasRadS = 60 * Degree;

    /// <summary>A person who holds still turns more slowly than this, on average.</summary>
    private const double StillRadS = 8 * Degree;

    /// <summary>
    /// One entry for each block of <see cref="BlockS"/>: null unless both sensors are steady for half a second either
    /// side.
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
            var swayRadS = Spread(gyr.AsSpan(around));
            if (gyr[block].Length < LargestBiasRadS && swayRadS < MostSwayRadS && Spread(acc.AsSpan(around)) < MostShakeMS2)
            {
                rests[block] = new Rest(gyr[block], swayRadS);
            }
        }

        // A large steady reading is a bias only if the sensor never reads less. Otherwise it is a steady turn about the
        // vertical.
        static bool IsUsual(Rest? rest) => rest?.ReadingRadS.Length < UsualBiasRadS;
        var hasLargeBias = rests.Count(rest => rest is not null) > BlocksEitherSide && !rests.Any(IsUsual);
        return Array.ConvertAll(rests, rest => hasLargeBias || IsUsual(rest) ? rest : null);
    }

    /// <summary>Whether a sensor, freed of its bias, holds still as well as a person can.</summary>
    public static bool IsStill(ImuSamples samples, IndexRun run, Vec3 biasRadS) =>
        run.Length > 0 && run.Indices.Average(index => (samples.Gyr[index] - biasRadS).Length) < StillRadS;

    /// <summary>The root mean square distance from the mean.</summary>
    public static double Spread(ReadOnlySpan<Vec3> vectors)
    {
        var mean = Vec3.Mean(vectors);
        var sum = 0.0;
        foreach (var vector in vectors)
        {
            sum += (vector - mean).LengthSquared;
        }

        return Math.Sqrt(sum / vectors.Length);
    }

    public static Range Around(int index, int reach, int length) =>
        Math.Max(0, index - reach)..Math.Min(length, index + reach + 1);
}
