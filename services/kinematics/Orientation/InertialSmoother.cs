using Biomech.Kinematics.Geometry;
using Biomech.Numerics;
using static Biomech.Kinematics.Geometry.Radians;

namespace Biomech.Kinematics.Orientation;

/// <summary>
/// Orientation from gyroscope and accelerometer, with hindsight. As in VQF (Laidig and Seel 2023), the gyroscope alone
/// gives an almost inertial frame, in which acceleration averages to gravity. The averaging is a Kalman smoother on ten
/// blocks a second, which knows that a limb stays where it is: it trusts gravity less while the sensor travels and the
/// gyroscope less while it turns, and finds the gyroscope's bias and gains on the way.
/// </summary>
internal static class InertialSmoother
{
    // Where each state begins: a small rotation in the earth frame, level velocity and position, the gyroscope's bias
    // and its 3 x 3 gain error.
    private const int AttitudeError = 0;
    private const int HeadingError = AttitudeError + 2;
    private const int Velocity = 3;
    private const int Position = 5;
    private const int Bias = 7;
    private const int Gain = Bias + GyroscopeIntegral.BiasCount;
    private const int States = Gain + GyroscopeIntegral.GainCount;

    /// <summary>The first tilt is taken from the mean acceleration of two seconds.</summary>
    private const int FirstTiltBlocks = 20;

    // Wide enough that the first seconds of data decide. The tilt's is about 11°.
    private const double InitialTiltSdRad = 0.2;
    private const double InitialVelocitySdMS = 1;
    private const double InitialPositionSdM = 1;

    // Round values of the size that data sheets of MEMS sensors give. Noises are per root second.
    private const double AngleNoiseRad = 0.01 * Degree;
    private const double AngleNoisePerRadS = 0.00025;
    private const double BiasNoiseRadS = 0.003 * Degree;
    private const double GainSd = 0.003;
    private const double VelocityNoiseMS = 0.003;

    // How far a sensor wanders for good, and how far it swings about its place, for each m/s of its recent speed. Tuned
    // on BROAD.
    private const double WanderS = 1;
    private const double SwingS = 0.5;
    private const double LeastSpeedMS = 0.01;

    // A steady reading further than this from the bias, in SDs and a margin, is a slow turn and no rest.
    private const double RestGateSds = 3;
    private const double RestGateMarginRadS = 0.1 * Degree;

    /// <summary>Sensor to a z-up frame of arbitrary heading. No sample may be missing.</summary>
    public static Quat[] Estimate(ImuSamples samples) => Run(samples, knots: []).Orientations;

    /// <summary>As <see cref="Estimate"/>, and how far the heading may have drifted.</summary>
    public static (Quat[] Orientations, HeadingDrift Drift) EstimateWithDrift(ImuSamples samples)
    {
        var knots = HeadingDrift.KnotsFor(samples);
        var (orientations, filter) = Run(samples, knots);
        return (orientations, HeadingDrift.Of(knots, filter.CheckpointCovariance()).WithShocksIn(samples));
    }

    /// <summary>Turns orientations, in place, by rotations that are given for the end of each block.</summary>
    public static void TurnBlockwise(Quat[] orientations, IndexRun[] blocks, Quat[] turns)
    {
        for (var block = 0; block < blocks.Length; block++)
        {
            var before = turns[Math.Max(block - 1, 0)];
            var (start, end) = blocks[block];
            for (var index = start; index < end; index++)
            {
                var share = (index + 1.0 - start) / (end - start);
                orientations[index] = Quat.Between(before, turns[block], share) * orientations[index];
            }
        }
    }

    private static (Quat[] Orientations, KalmanSmoother Filter) Run(ImuSamples samples, int[] knots)
    {
        var blocks = samples.Blocks(Rests.BlockS);
        var rests = Rests.Find(samples);
        var bias = GyroscopeBias.Of(samples, rests);
        var integral = GyroscopeIntegral.Of(samples, bias.RadS, blocks);

        var filter = new KalmanSmoother(PriorSds(bias.SdRadS));
        var frame = Quat.Levelling(
            Vec3.Sum([.. integral.Blocks.Take(FirstTiltBlocks).Select(block => block.VelocityChange)]));
        var frames = new Quat[blocks.Length];
        var comingKnots = new Queue<int>(knots);
        for (var block = 0; block < blocks.Length; block++)
        {
            var unseenTurnRad = samples.UnseenTurnRadIn(blocks[block]);
            Advance(filter, frame, integral.Blocks[block], LeastSpeedMS + integral.SpeedMSAround(block), unseenTurnRad);
            if (rests[block] is { } rest)
            {
                ObserveRest(filter, rest with { ReadingRadS = rest.ReadingRadS - bias.RadS });
            }

            // The error moves into the frame, so that it stays small enough for the linear model.
            frame = (Quat.Exp(AttitudeErrorOf(filter.State)) * frame).Unit;
            frames[block] = frame;
            filter.State.AsSpan(AttitudeError, 3).Clear();
            while (comingKnots.TryPeek(out var knot) && knot < blocks[block].End)
            {
                comingKnots.Dequeue();
                filter.AddCheckpoint(HeadingError);
            }
        }

        var corrections = filter.Corrections();
        for (var block = 0; block < blocks.Length; block++)
        {
            var error = AttitudeErrorOf(corrections[block]);
            frames[block] = Quat.AboutZ(error.Z) * Quat.Exp(error with { Z = 0 }) * frames[block];
        }

        TurnBlockwise(integral.Orientations, blocks, frames);
        return (integral.Orientations, filter);
    }

    /// <summary>The heading's stays 0: it defines the frame.</summary>
    private static double[] PriorSds(double biasSdRadS)
    {
        var sds = new double[States];
        sds.AsSpan(AttitudeError, 2).Fill(InitialTiltSdRad);
        sds.AsSpan(Velocity, 2).Fill(InitialVelocitySdMS);
        sds.AsSpan(Position, 2).Fill(InitialPositionSdM);
        sds.AsSpan(Bias, GyroscopeIntegral.BiasCount).Fill(biasSdRadS);
        sds.AsSpan(Gain, GyroscopeIntegral.GainCount).Fill(GainSd);
        return sds;
    }

    private static Vec3 AttitudeErrorOf(double[] state) =>
        new(state[AttitudeError], state[AttitudeError + 1], state[AttitudeError + 2]);

    private static void Advance(KalmanSmoother filter, Quat frame,
        BlockIntegrals block, double speedMS, double unseenTurnRad)
    {
        filter.Predict(TransitionOf(frame, block), NoiseOf(block, speedMS, unseenTurnRad));
        var change = frame * block.VelocityChange;
        for (var axis = 0; axis < 2; axis++)
        {
            filter.State[Velocity + axis] += change[axis];
            filter.State[Position + axis] += change[axis] * block.DurationS / 2;
        }

        // The sensor stays near its place.
        var swingVariance = Square(SwingS * speedMS) / block.DurationS;
        for (var axis = 0; axis < 2; axis++)
        {
            filter.Observe(-filter.State[Position + axis], swingVariance, (Position + axis, 1));
        }
    }

    private static TransitionEntry[] TransitionOf(Quat frame, BlockIntegrals block)
    {
        var entries = new TransitionEntry[(3 * block.ErrorJacobian.Length) + 4];
        for (var error = 0; error < block.ErrorJacobian.Length; error++)
        {
            var turn = frame * block.ErrorJacobian[error];
            for (var axis = 0; axis < 3; axis++)
            {
                entries[(3 * error) + axis] = new TransitionEntry(AttitudeError + axis, Bias + error, -turn[axis]);
            }
        }

        // A tilt error leaks gravity into the level velocity, and that into the position.
        entries[^4] = new TransitionEntry(Velocity, AttitudeError + 1, ImuSamples.Gravity * block.DurationS);
        entries[^3] = new TransitionEntry(Velocity + 1, AttitudeError, -ImuSamples.Gravity * block.DurationS);
        entries[^2] = new TransitionEntry(Position, Velocity, block.DurationS);
        entries[^1] = new TransitionEntry(Position + 1, Velocity + 1, block.DurationS);
        return entries;
    }

    private static double[] NoiseOf(BlockIntegrals block, double speedMS, double unseenTurnRad)
    {
        var angleVariance =
            (Square(AngleNoiseRad) * block.DurationS) + (Square(AngleNoisePerRadS) * block.SquaredRateIntegral);
        var noise = new double[States];
        noise.AsSpan(AttitudeError, 3).Fill(angleVariance + Square(unseenTurnRad));
        noise.AsSpan(Velocity, 2).Fill(Square(VelocityNoiseMS) * block.DurationS);
        noise.AsSpan(Position, 2).Fill(Square(WanderS * speedMS) * block.DurationS);
        noise.AsSpan(Bias, 3).Fill(Square(BiasNoiseRadS) * block.DurationS);
        return noise;
    }

    private static void ObserveRest(KalmanSmoother filter, Rest rest)
    {
        for (var axis = 0; axis < 3; axis++)
        {
            var gateRadS =
                (RestGateSds * (rest.SwayRadS + Math.Sqrt(filter.VarianceOf(Bias + axis)))) + RestGateMarginRadS;
            if (Math.Abs(rest.ReadingRadS[axis] - filter.State[Bias + axis]) > gateRadS)
            {
                return;
            }
        }

        for (var axis = 0; axis < 3; axis++)
        {
            filter.Observe(
                rest.ReadingRadS[axis] - filter.State[Bias + axis], Square(rest.BiasSdRadS), (Bias + axis, 1));
        }
    }

    private static double Square(double value) => value * value;
}
