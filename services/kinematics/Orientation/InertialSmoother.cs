using Biomech.Kinematics.Geometry;
using Biomech.Numerics;

namespace Biomech.Kinematics.Orientation;

/// <summary>
/// Orientation from gyroscope and accelerometer, with hindsight. As in VQF (Laidig and Seel 2023), the gyroscope alone gives an almost
/// inertial frame, in which acceleration averages to gravity. The averaging is a Kalman smoother on ten blocks a second, which knows
/// that a limb stays where it is: it trusts gravity less while the sensor travels and the gyroscope less while it turns, and finds the
/// gyroscope's bias and gains on the way.
/// </summary>
internal static class InertialSmoother
{
    private const double Degree = Math.PI / 180;

    // The states: a small rotation in the earth frame, level velocity and position, the gyroscope's bias and its 3 x 3 gain error.
    private const int Turn = 0, Velocity = 3, Position = 5, Bias = 7, Gain = 10, States = 19;

    // Typical of MEMS sensors. Noises are per root second.
    private const double AngleNoiseRad = 0.01 * Degree;
    private const double AngleNoisePerRadS = 0.0005;
    private const double BiasNoiseRadS = 0.003 * Degree;
    private const double BiasSdRadS = 1 * Degree;
    private const double RestingBiasSdRadS = 0.2 * Degree;
    private const double GainSd = 0.003;
    private const double VelocityNoiseMS = 0.003;

    // How far a sensor wanders for good, and how far it swings about its place, for each m/s of its recent speed.
    private const double WanderS = 1;
    private const double SwingS = 0.5;
    private const double LeastSpeedMS = 0.01;

    /// <summary>Sensor to a z-up frame of arbitrary heading. No sample may be missing.</summary>
    public static Quat[] Estimate(ImuSamples samples)
    {
        var (blocks, rests) = (samples.Blocks(Rests.BlockS), Rests.Find(samples));
        var restingBias = Rests.Bias(rests);
        var orientations = new Quat[samples.Length];
        var sums = Integrate(samples, restingBias, blocks, orientations);
        var speeds = Speeds(sums);

        var frame = Quat.Levelling(Vec3.Sum([.. sums.Take(20).Select(sum => sum.VelocityChange)]));
        var biasSd = restingBias == default ? BiasSdRadS : RestingBiasSdRadS;
        var filter = new KalmanSmoother([0.2, 0.2, 0, 1, 1, 1, 1, biasSd, biasSd, biasSd, .. Enumerable.Repeat(GainSd, States - Gain)]);
        var frames = new Quat[blocks.Length];
        for (var block = 0; block < blocks.Length; block++)
        {
            Advance(filter, frame, sums[block], speeds[block]);
            if (rests[block] is { } rest)
            {
                ObserveRest(filter, rest with { ReadingRadS = rest.ReadingRadS - restingBias });
            }

            frames[block] = frame = (Quat.Exp(TurnOf(filter.State)) * frame).Unit;
            filter.State.AsSpan(Turn, 3).Clear();
        }

        var corrections = filter.Corrections();
        for (var block = 0; block < blocks.Length; block++)
        {
            var turn = TurnOf(corrections[block]);
            frames[block] = Quat.AboutZ(turn.Z) * Quat.Exp(turn with { Z = 0 }) * frames[block];
        }

        TurnBlockwise(orientations, blocks, frames);
        return orientations;
    }

    /// <summary>Turns orientations, in place, by rotations that are given for the end of each block.</summary>
    public static void TurnBlockwise(Quat[] orientations, IndexRun[] blocks, Quat[] turns)
    {
        for (var block = 0; block < blocks.Length; block++)
        {
            var (before, (start, end)) = (turns[Math.Max(block - 1, 0)], blocks[block]);
            for (var index = start; index < end; index++)
            {
                orientations[index] = Quat.Between(before, turns[block], (index + 1.0 - start) / (end - start)) * orientations[index];
            }
        }
    }

    private static Vec3 TurnOf(double[] state) => new(state[Turn], state[Turn + 1], state[Turn + 2]);

    private static BlockSums[] Integrate(ImuSamples samples, Vec3 bias, IndexRun[] blocks, Quat[] orientations)
    {
        var (stepS, orientation, previous) = (1 / samples.RateHz, Quat.Identity, default(Vec3));
        var sums = new BlockSums[blocks.Length];
        for (var block = 0; block < blocks.Length; block++)
        {
            var (velocityChange, path, levers) = (default(Vec3), 0.0, new Vec3[States - Bias]);
            for (var index = blocks[block].Start; index < blocks[block].End; index++)
            {
                // The second term makes up for an axis that itself turns within the step (coning).
                var turn = stepS * (samples.Gyr[index] - bias);
                orientations[index] = orientation *= Quat.Exp(turn + (1.0 / 12 * previous.Cross(turn)));
                previous = turn;
                velocityChange += orientation * samples.Acc[index];
                path += turn.LengthSquared;
                AddLevers(levers, 0, orientation.XAxis, turn, stepS);
                AddLevers(levers, 1, orientation.YAxis, turn, stepS);
                AddLevers(levers, 2, orientation.ZAxis, turn, stepS);
            }

            orientation = orientation.Unit;
            sums[block] = new BlockSums(blocks[block].Length * stepS, stepS * velocityChange, path / stepS, levers);
        }

        return sums;
    }

    private static void AddLevers(Vec3[] levers, int axis, Vec3 direction, Vec3 turn, double stepS)
    {
        var gains = Gain - Bias + (3 * axis);
        levers[axis] += stepS * direction;
        levers[gains] += turn.X * direction;
        levers[gains + 1] += turn.Y * direction;
        levers[gains + 2] += turn.Z * direction;
    }

    /// <summary>How much the velocity varies around each block, once the local mean acceleration is taken for gravity.</summary>
    private static double[] Speeds(BlockSums[] sums)
    {
        const int reach = 12;
        var speeds = new double[sums.Length];
        Span<Vec3> velocities = stackalloc Vec3[(2 * reach) + 1];
        for (var block = 0; block < sums.Length; block++)
        {
            var around = sums.AsSpan(Rests.Around(block, reach, sums.Length));
            var (change, durationS, velocity) = (default(Vec3), 0.0, default(Vec3));
            foreach (var sum in around)
            {
                (change, durationS) = (change + sum.VelocityChange, durationS + sum.DurationS);
            }

            for (var index = 0; index < around.Length; index++)
            {
                velocities[index] = velocity += around[index].VelocityChange - (around[index].DurationS / durationS * change);
            }

            speeds[block] = LeastSpeedMS + Rests.Spread(velocities[..around.Length]);
        }

        return speeds;
    }

    private static void Advance(KalmanSmoother filter, Quat frame, BlockSums sum, double speedMS)
    {
        var (durationS, couplings) = (sum.DurationS, new Coupling[(3 * sum.Levers.Length) + 4]);
        for (var lever = 0; lever < sum.Levers.Length; lever++)
        {
            var turn = frame * sum.Levers[lever];
            for (var axis = 0; axis < 3; axis++)
            {
                couplings[(3 * lever) + axis] = new Coupling(Turn + axis, Bias + lever, -turn[axis]);
            }
        }

        couplings[^4] = new Coupling(Velocity, Turn + 1, ImuSamples.Gravity * durationS);
        couplings[^3] = new Coupling(Velocity + 1, Turn, -ImuSamples.Gravity * durationS);
        couplings[^2] = new Coupling(Position, Velocity, durationS);
        couplings[^1] = new Coupling(Position + 1, Velocity + 1, durationS);

        var noise = new double[States];
        noise.AsSpan(Turn, 3).Fill((Square(AngleNoiseRad) * durationS) + (Square(AngleNoisePerRadS) * sum.SquaredRateIntegral));
        noise.AsSpan(Velocity, 2).Fill(Square(VelocityNoiseMS) * durationS);
        noise.AsSpan(Position, 2).Fill(Square(WanderS * speedMS) * durationS);
        noise.AsSpan(Bias, 3).Fill(Square(BiasNoiseRadS) * durationS);
        filter.Predict(couplings, noise);

        var change = frame * sum.VelocityChange;
        for (var axis = 0; axis < 2; axis++)
        {
            filter.State[Velocity + axis] += change[axis];
            filter.State[Position + axis] += change[axis] * durationS / 2;
        }

        for (var axis = 0; axis < 2; axis++)
        {
            filter.Observe(-filter.State[Position + axis], Square(SwingS * speedMS) / durationS, (Position + axis, 1));
        }
    }

    private static void ObserveRest(KalmanSmoother filter, Rest rest)
    {
        for (var axis = 0; axis < 3; axis++)
        {
            // A slow, steady turn is no rest.
            var allowed = (3 * (rest.SwayRadS + Math.Sqrt(filter.VarianceOf(Bias + axis)))) + (0.1 * Degree);
            if (Math.Abs(rest.ReadingRadS[axis] - filter.State[Bias + axis]) > allowed)
            {
                return;
            }
        }

        for (var axis = 0; axis < 3; axis++)
        {
            filter.Observe(rest.ReadingRadS[axis] - filter.State[Bias + axis], Square(rest.BiasSdRadS), (Bias + axis, 1));
        }
    }

    private static double Square(double value) => value * value;

    /// <summary>One block's integrals in the almost inertial frame.</summary>
    /// <param name="Levers">How far a unit of each bias and gain error turns that frame.</param>
    private readonly record struct BlockSums(double DurationS, Vec3 VelocityChange, double SquaredRateIntegral, Vec3[] Levers);
}
