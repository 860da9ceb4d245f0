using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;
using Biomech.Numerics.Filters;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Kinematics.Calibration;

/// <summary>
/// Relates the headings of two sensors on either side of a joint. Its centre belongs to both segments, so both must find it to accelerate
/// the same way; where it lies in each is fitted along with the heading (after Seel et al. 2012).
/// </summary>
internal static class JointCentre
{
    private const double BlockS = 0.04;
    private const double CutoffHz = 3;

    /// <summary>The azimuth in the distal sensor's earth frame of the proximal's x axis. Null when the movement does not show it.</summary>
    public static double? HeadingRad(Sensor proximal, Sensor distal, IndexRun run)
    {
        var (near, far) = (Terms(proximal, run), Terms(distal, run));
        var rows = Enumerable.Range(0, near[0].Length).Where(row => near.Concat(far).All(term => term[row].IsFinite)).ToArray();
        Matrix<double> Gram(Vec3[][] left, Vec3[][] right, Func<Vec3, Vec3, double> product) =>
            Matrix<double>.Build.Dense(4, 4, (one, other) => rows.Sum(row => product(left[one][row], right[other][row])));

        var (nearSquares, farSquares) = (Gram(near, near, (a, b) => a.Dot(b)), Gram(far, far, (a, b) => a.Dot(b)));
        var (level, crossed) = (Gram(near, far, (a, b) => (a.X * b.X) + (a.Y * b.Y)), Gram(near, far, (a, b) => a.Cross(b).Z));
        var vertical = Gram(near, far, (a, b) => a.Z * b.Z);
        double Residual(int degrees)
        {
            var (sin, cos) = double.SinCosPi(degrees / 180.0);
            var mixed = -((cos * level) + (sin * crossed) + vertical);
            var gram = Matrix<double>.Build.DenseOfMatrixArray(new[,] { { nearSquares, mixed }, { mixed.Transpose(), farSquares } });

            // Both measured accelerations count in full; the six lever arms are free but for a light pull towards zero.
            int[] levers = [1, 2, 3, 5, 6, 7];
            var normal = Matrix<double>.Build.Dense(
                6, 6, (one, other) => gram[levers[one], levers[other]] + (one == other ? 0.003 * (1 + rows.Length) : 0));
            var right = Vector<double>.Build.Dense(6, one => gram[levers[one], 0] + gram[levers[one], 4]);
            return gram[0, 0] + gram[4, 4] + (2 * gram[0, 4]) - right.DotProduct(normal.Solve(right));
        }

        var coarse = Enumerable.Range(0, 36).Select(step => 10 * step).MinBy(Residual);
        var best = Enumerable.Range(coarse - 9, 19).MinBy(Residual);
        return Math.Min(Residual(best - 45), Residual(best + 45)) > 1.25 * Residual(best) && rows.Length > 0
            ? double.DegreesToRadians(best)
            : null;
    }

    /// <summary>In the earth frame: the sensor's own acceleration, then what a metre along each of its axes adds to that.</summary>
    private static Vec3[][] Terms(Sensor sensor, IndexRun run)
    {
        var blocks = sensor.Samples.Part(run).Blocks(BlockS);
        var rateHz = sensor.Samples.RateHz / sensor.Samples.SamplesIn(BlockS);
        var lowPass = Butterworth.LowPass(2, Math.Min(CutoffHz, rateHz / 4), rateHz);
        Vec3[] Term(Func<int, Vec3> valueAt, bool isPosition)
        {
            var means = Array.ConvertAll(blocks, block => Vec3.Mean([.. block.Indices.Select(index => valueAt(run.Start + index))]));
            var inner = Enumerable.Range(1, Math.Max(0, means.Length - 3)).Select(at => isPosition
                ? rateHz * rateHz * (means[at - 1] + means[at + 1] - (2 * means[at]))
                : (means[at - 1] + means[at + 1] + (10 * means[at])) / 12);
            return Vec3.Zip([.. Vec3.Unzip([.. inner]).Select(axis => SectionFilter.ZeroPhase(lowPass, axis))]);
        }

        var acceleration = Term(index => sensor.Orientations[index] * sensor.Samples.Acc[index], isPosition: false);
        var gravity = Vec3.Mean(Array.FindAll(acceleration, one => one.IsFinite));
        return
        [
            Array.ConvertAll(acceleration, one => one - gravity),
            .. Enumerable.Range(0, 3).Select(axis => Term(index => sensor.Orientations[index] * Vec3.Axis(axis), isPosition: true)),
        ];
    }
}
