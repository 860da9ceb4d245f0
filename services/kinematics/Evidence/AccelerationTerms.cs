using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;
using Biomech.Numerics.Filters;

namespace Biomech.Kinematics.Evidence;

/// <summary>
/// How any point of a sensor's segment accelerates, in the sensor's earth frame and block by block: first the sensor's
/// own acceleration, then what a metre along each of its axes adds to that.
/// </summary>
internal sealed class AccelerationTerms
{
    public const int Count = 4;

    private const double BlockS = 0.04;

    /// <summary>Voluntary movement lies below this, and the wobble of skin above.</summary>
    private const double CutoffHz = 3;

    private readonly int _blockLength;
    private readonly Vec3[][] _terms;

    public AccelerationTerms(Sensor sensor)
    {
        _blockLength = sensor.Samples.SamplesIn(BlockS);
        RateHz = sensor.Samples.RateHz / _blockLength;
        var blocks = sensor.Samples.Blocks(BlockS);
        var lowPass = Butterworth.LowPass(2, Math.Min(CutoffHz, RateHz / 4), RateHz);
        Vec3[] Term(Func<int, Vec3> inSensor, Func<Vec3, Vec3, Vec3, Vec3> fromThreeBlocks)
        {
            var means = Array.ConvertAll(blocks, block => MeanInEarth(sensor, block, inSensor));

            // The last block may be short, so it is no neighbour.
            var term = Enumerable.Range(0, means.Length).Select(block => block > 0 && block < means.Length - 2
                ? fromThreeBlocks(means[block - 1], means[block], means[block + 1])
                : Vec3.Missing);
            return Vec3.Zip([.. Vec3.Unzip([.. term]).Select(axis => SectionFilter.ZeroPhase(lowPass, axis))]);
        }

        // Numerov's weights blur the acceleration just as the second difference blurs the positions'.
        Vec3 Blurred(Vec3 before, Vec3 now, Vec3 after) => (before + after + (10 * now)) / 12;
        Vec3 SecondDerivative(Vec3 before, Vec3 now, Vec3 after) => RateHz * RateHz * (before + after - (2 * now));
        _terms =
        [
            Term(index => sensor.Samples.Acc[index], Blurred),
            .. Enumerable.Range(0, 3).Select(axis => Term(_ => Vec3.Axis(axis), SecondDerivative)),
        ];
    }

    public double RateHz { get; }

    /// <summary>The terms of the blocks in a run of samples that both sensors have, without gravity.</summary>
    public static List<(Vec3[] Near, Vec3[] Far)> RowsOf(AccelerationTerms near, AccelerationTerms far, IndexRun run)
    {
        var rows = new IndexRun(run.Start / near._blockLength, run.End / near._blockLength).Indices
            .Select(block => (Near: near.At(block), Far: far.At(block)))
            .Where(row => Vec3.Sum(row.Near).IsFinite && Vec3.Sum(row.Far).IsFinite)
            .ToList();
        var nearGravity = Vec3.Mean([.. rows.Select(row => row.Near[0])]);
        var farGravity = Vec3.Mean([.. rows.Select(row => row.Far[0])]);
        foreach (var row in rows)
        {
            row.Near[0] -= nearGravity;
            row.Far[0] -= farGravity;
        }

        return rows;
    }

    private static Vec3 MeanInEarth(Sensor sensor, IndexRun block, Func<int, Vec3> inSensor)
    {
        var sum = Vec3.Zero;
        for (var index = block.Start; index < block.End; index++)
        {
            sum += sensor.Orientations[index] * inSensor(index);
        }

        return sum / block.Length;
    }

    private Vec3[] At(int block) => [_terms[0][block], _terms[1][block], _terms[2][block], _terms[3][block]];
}
