using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;

namespace Biomech.Kinematics.Sensors;

/// <param name="Gains">For x, y and z. NaN for an axis that was not turned about.</param>
internal sealed record GyroscopeCalibration(Vec3 BiasRadS, double[] Gains)
{
    /// <summary>
    /// A gain further from 1 is no property of the sensor, but a wrong unit or a turn that was not whole.
    /// </summary>
    private const double MostGainError = 0.2;

    /// <summary>A turn is about an axis when it lies within 18° of it.</summary>
    private const double LeastAxisShare = 0.95;

    public bool IsSound => Gains.All(gain => Math.Abs(gain - 1) < MostGainError);

    /// <param name="turns">Each a second of rest, and then one full turn about an axis of the sensor.</param>
    public static GyroscopeCalibration Of(List<Vec3[]> turns, double rateHz)
    {
        var biases = turns.ConvertAll(turn => Vec3.Mean(turn.AsSpan(0, Math.Min(turn.Length, (int)rateHz))));
        var anglesRad = turns.Zip(biases, (turn, bias) => (Vec3.Sum(turn) - (turn.Length * bias)) / rateHz).ToList();
        double GainOf(int axis) => anglesRad.Where(angle => Math.Abs(angle[axis]) > LeastAxisShare * angle.Length)
            .Select(angle => Math.Tau / Math.Abs(angle[axis]))
            .DefaultIfEmpty(double.NaN)
            .Average();
        return new GyroscopeCalibration(Vec3.Mean([.. biases]), [GainOf(0), GainOf(1), GainOf(2)]);
    }
}

/// <param name="MissMS2">The most by which a corrected pose still misses gravity.</param>
internal sealed record AccelerometerCalibration(AccelerometerFit Fit, int StillPoses, double MissMS2)
{
    // A block on a table shakes less than the first; the others are 1% and 30% of gravity.
    private const double MostShakeMS2 = 0.3;
    private const double MostMissMS2 = 0.1;
    private const double MostOffsetMS2 = 3;

    /// <summary>One for each offset.</summary>
    private const int FewestPoses = 3;

    public bool IsSound => StillPoses >= FewestPoses && MissMS2 < MostMissMS2 && Fit.Offset.Length < MostOffsetMS2;

    public static AccelerometerCalibration Of(List<Vec3[]> poses)
    {
        var means = poses.Where(pose => Rests.Spread(pose) < MostShakeMS2).Select(pose => Vec3.Mean(pose)).ToList();
        var fit = AccelerometerFit.Of(means);
        var missMS2 = means.Select(mean => Math.Abs(fit.Apply(mean).Length - ImuSamples.Gravity))
            .DefaultIfEmpty().Max();
        return new AccelerometerCalibration(fit, means.Count, missMS2);
    }
}
