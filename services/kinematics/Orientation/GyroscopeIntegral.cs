using Biomech.Kinematics.Geometry;
using Biomech.Numerics;

namespace Biomech.Kinematics.Orientation;

/// <summary>One block's integrals in the almost inertial frame.</summary>
/// <param name="ErrorJacobian">How far that frame is turned by a unit of each of the three biases, then of the nine gain errors.</param>
internal readonly record struct BlockIntegrals(double DurationS, Vec3 VelocityChange, double SquaredRateIntegral, Vec3[] ErrorJacobian);

/// <summary>What the gyroscope alone tells: the sensor's orientation in an almost inertial frame, which drifts slowly.</summary>
internal sealed record GyroscopeIntegral(Quat[] Orientations, BlockIntegrals[] Blocks)
{
    public const int BiasCount = 3;
    public const int GainCount = 9;

    /// <summary>The blocks either side over which a sensor's speed is judged: about one reach. Tuned on BROAD.</summary>
    private const int SpeedReachBlocks = 12;

    public static GyroscopeIntegral Of(ImuSamples samples, Vec3 biasRadS, IndexRun[] blocks)
    {
        var stepS = 1 / samples.RateHz;
        var orientations = new Quat[samples.Length];
        var integrals = new BlockIntegrals[blocks.Length];
        var orientation = Quat.Identity;
        var previousTurn = Vec3.Zero;
        for (var block = 0; block < blocks.Length; block++)
        {
            var accelerationSum = Vec3.Zero;
            var squaredTurnSum = 0.0;
            var jacobian = new Vec3[BiasCount + GainCount];
            for (var index = blocks[block].Start; index < blocks[block].End; index++)
            {
                var turn = stepS * (samples.Gyr[index] - biasRadS);

                // The axis itself turns within the step.
                var coning = 1.0 / 12 * previousTurn.Cross(turn);
                orientation *= Quat.Exp(turn + coning);
                orientations[index] = orientation;
                previousTurn = turn;
                accelerationSum += orientation * samples.Acc[index];
                squaredTurnSum += turn.LengthSquared;
                AddToJacobian(jacobian, 0, orientation.XAxis, turn, stepS);
                AddToJacobian(jacobian, 1, orientation.YAxis, turn, stepS);
                AddToJacobian(jacobian, 2, orientation.ZAxis, turn, stepS);
            }

            orientation = orientation.Unit;
            integrals[block] = new BlockIntegrals(blocks[block].Length * stepS, stepS * accelerationSum, squaredTurnSum / stepS, jacobian);
        }

        return new GyroscopeIntegral(orientations, integrals);
    }

    /// <summary>How much the velocity varies around a block, once the local mean acceleration is taken for gravity.</summary>
    public double SpeedMSAround(int block)
    {
        var around = Blocks.AsSpan(Rests.Around(block, SpeedReachBlocks, Blocks.Length));
        var totalChange = Vec3.Zero;
        var totalS = 0.0;
        foreach (var near in around)
        {
            totalChange += near.VelocityChange;
            totalS += near.DurationS;
        }

        Span<Vec3> velocities = stackalloc Vec3[around.Length];
        var velocity = Vec3.Zero;
        for (var index = 0; index < around.Length; index++)
        {
            var byGravity = around[index].DurationS / totalS * totalChange;
            velocity += around[index].VelocityChange - byGravity;
            velocities[index] = velocity;
        }

        return Rests.Spread(velocities);
    }

    private static void AddToJacobian(Vec3[] jacobian, int axis, Vec3 direction, Vec3 turn, double stepS)
    {
        var firstGain = BiasCount + (3 * axis);
        jacobian[axis] += stepS * direction;
        jacobian[firstGain] += turn.X * direction;
        jacobian[firstGain + 1] += turn.Y * direction;
        jacobian[firstGain + 2] += turn.Z * direction;
    }
}
