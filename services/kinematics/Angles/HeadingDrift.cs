using System.Numerics.Tensors;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;

namespace Biomech.Kinematics.Angles;

/// <summary>
/// Judges how long a sensor without a magnetometer keeps its heading. That takes knowing the gyroscope's bias about the vertical, which
/// shows while the sensor rests, or once it has tilted so that gravity sees that axis.
/// </summary>
internal sealed class HeadingDrift
{
    // Beyond the half minute that a rest vouches for either side, the bias of a gyroscope wanders by enough to cost a few degrees.
    private const double LongestWithoutRestS = 60;
    private const int BlocksEitherSide = (int)(30 / Rests.BlockS);
    private const int BlocksOfOneSway = (int)(2 / Rests.BlockS);
    private const double StillSwayRadS = 0.5 * Math.PI / 180;
    private const double MostDriftRad = 2 * Math.PI / 180;

    // A tilt that varies this much over a minute, as root mean square, shows the bias too, though less well than a rest.
    private const double LeastTiltRad = 15 * Math.PI / 180;
    private const double DriftShareWhileTilting = 0.25;

    private readonly Sensor _sensor;
    private readonly IndexRun[] _blocks;

    /// <summary>What each block tells of the bias, as an inverse variance. Zero where it is no rest.</summary>
    private readonly double[] _precisions;

    /// <summary>For each block, how well the rests of the surrounding minute show the bias. Infinite without them.</summary>
    private readonly double[] _biasSdsRadS;

    /// <summary>How fast the heading turns in each block, times the block's precision.</summary>
    private readonly double[] _weightedTurns;

    public HeadingDrift(Sensor sensor)
    {
        (_sensor, _blocks) = (sensor, sensor.Samples.Blocks(Rests.BlockS));
        _precisions = Array.ConvertAll(
            Rests.Find(sensor.Samples), rest => rest is { SwayRadS: < StillSwayRadS, BiasSdRadS: var sd } ? 1 / (sd * sd) : 0);
        _weightedTurns = [.. _blocks.Zip(_precisions, (block, precision) => precision > 0 ? precision * TurnRadS(block) : 0)];
        _biasSdsRadS = [.. _precisions.Select((_, block) => BiasSdOf(_precisions.AsSpan(MinuteAround(block))))];
    }

    public bool RestsAround(int index) => double.IsFinite(_biasSdsRadS[BlockOf(index)]);

    /// <summary>Whether some stretch of a run lies too far from any rest.</summary>
    public bool IsRestlessIn(IndexRun run) =>
        run.Where(index => !RestsAround(index)).Exists(part => part.Length > _sensor.Samples.SamplesIn(LongestWithoutRestS));

    /// <summary>The part of a run in which the heading can be trusted, either side of the sample at which it was tied.</summary>
    public IndexRun Trusted(IndexRun run, int anchor) => new(
        FirstDoubt(Enumerable.Range(run.Start, anchor - run.Start).Reverse(), anchor) + 1 ?? run.Start,
        FirstDoubt(Enumerable.Range(anchor, run.End - anchor), anchor) ?? run.End);

    /// <summary>Rest for under a twentieth of the time is just the turning points of movements.</summary>
    private static double BiasSdOf(ReadOnlySpan<double> precisions) =>
        precisions.Count(0.0) <= 0.95 * precisions.Length ? 1 / Math.Sqrt(TensorPrimitives.Sum(precisions)) : double.PositiveInfinity;

    private int BlockOf(int index) => index / _blocks[0].Length;

    private Range MinuteAround(int block) => Rests.Around(block, BlocksEitherSide, _blocks.Length);

    /// <summary>Never for the trunk, whose heading is turned to follow the arm's where it does not rest.</summary>
    private bool TiltsAround(int block) => !Segments.IsTrunk(_sensor.Name)
        && Rests.Spread([.. _blocks[MinuteAround(block)].Select(one => _sensor.Orientations[one.Start].Up).Where(up => up.IsFinite)])
            > LeastTiltRad;

    /// <summary>Zero for a jump, which is a filter's restart and no drift.</summary>
    private double TurnRadS(IndexRun block)
    {
        var turn = _sensor.Orientations[block.End - 1] * _sensor.Orientations[Math.Max(0, block.Start - 1)].Inverse;
        var rateRadS = turn.RotationVector.Z * _sensor.Samples.RateHz / block.Length;
        return Math.Abs(rateRadS) < 2 * StillSwayRadS ? rateRadS : 0;
    }

    /// <summary>The variance that the heading gains in a second, from how much the rests of the minute around a block disagree.</summary>
    private double ScatterAround(int block)
    {
        var minute = MinuteAround(block);
        var squares = _weightedTurns[minute].Chunk(BlocksOfOneSway).Select(sway => sway.Sum()).Sum(sum => sum * sum);
        return squares / Math.Pow(_precisions[minute].Sum(), 2) * _precisions[minute].Length * Rests.BlockS;
    }

    /// <summary>
    /// Gentle sway passes for rest, but blurs the bias or misleads about it. Once that could have cost a few degrees, a change of heading
    /// may be drift as well as a real turn, whereas a segment that still faces as it did has not drifted.
    /// </summary>
    private int? FirstDoubt(IEnumerable<int> awayFromAnchor, int anchor)
    {
        var (restlessS, blurredS, variance) = (0.0, 0, 0.0);
        foreach (var index in awayFromAnchor.Where(index => index % _sensor.Samples.SamplesIn(1) == 0))
        {
            var block = BlockOf(index);
            var (rests, tilts) = (RestsAround(index), TiltsAround(block));
            var isBlurred = !tilts && _biasSdsRadS[block] * LongestWithoutRestS > MostDriftRad;
            restlessS = rests ? 0 : restlessS + (tilts ? DriftShareWhileTilting : 1);
            variance += rests && !tilts ? ScatterAround(block) : 0;
            blurredS += isBlurred ? 1 : 0;
            var mayHaveDrifted = (isBlurred && blurredS > LongestWithoutRestS) || 2 * Math.Sqrt(variance) > MostDriftRad;

            // A limb turns all the time, so soon after the anchor a turn is no sign of drift.
            var isTooSoon = !Segments.IsTrunk(_sensor.Name) && Math.Abs(index - anchor) < _sensor.Samples.SamplesIn(LongestWithoutRestS);
            if (restlessS > LongestWithoutRestS || (mayHaveDrifted && !isTooSoon && HasTurned(anchor, block)))
            {
                return index;
            }
        }

        return null;
    }

    /// <summary>Since the anchor, on average over the minute around a block.</summary>
    private bool HasTurned(int anchor, int block)
    {
        var tied = _sensor.Orientations[anchor].Inverse;
        var facings = _blocks[MinuteAround(block)].Select(one => Quat.AboutZ((_sensor.Orientations[one.Start] * tied).Twist).XAxis);
        return !tied.IsFinite || Math.Abs(Vec3.Sum([.. facings.Where(facing => facing.IsFinite)]).Azimuth) > MostDriftRad;
    }
}
