using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Numerics;

namespace Biomech.Kinematics.Angles;

/// <summary>
/// A joint with two degrees of freedom keeps one axis of each segment at a fixed angle to the other. A lasting change of that angle is
/// therefore heading drift (after Laidig et al. 2017).
/// </summary>
/// <param name="MostViolationDeg">A sensor on the skin of the forearm misses part of its pronation, which then shows at the wrist.</param>
internal sealed record JointConstraint(Vec3 ProximalAxis, Vec3 DistalAxis, double MostViolationDeg)
{
    private const double Degree = Math.PI / 180;
    private const double BlockS = 0.2;
    private const int Heading = 0, Drift = 1, Offset = 2;

    private const double HeadingNoiseRad = 0.03 * Degree;
    private const double DriftSdRadS = 0.02 * Degree;
    private const double DriftNoiseRadS = 0.002 * Degree;

    /// <summary>
    /// The shoulder has no such axes, but over minutes the arm's rotation has a steady mean. That is all there is to hold a trunk which
    /// neither rests nor tilts, so here the upper arm counts as proximal and the trunk is turned.
    /// </summary>
    public static JointConstraint TrunkOnArm { get; } = new(Vec3.UnitY, Vec3.UnitX, double.PositiveInfinity) { PlaySdRad = 30 * Degree };

    /// <summary>Skin moves over the bones, so a joint strays this far from the ideal for about a second at a time.</summary>
    private double PlaySdRad { get; init; } = 5 * Degree;

    /// <summary>The elbow keeps its carrying angle; wrist and fingers do not twist. Null for any other joint.</summary>
    public static JointConstraint? Of(string distalSegment) => distalSegment switch
    {
        Segments.Forearm => new(Vec3.UnitY, Vec3.UnitZ, 25),
        Segments.Hand or Segments.Index or Segments.Middle => new(Vec3.UnitX, Vec3.UnitY, 40),
        _ => null,
    };

    /// <summary>Turns the distal segment about the vertical, in place, within a run.</summary>
    /// <param name="anchor">The sample at which the headings were tied together.</param>
    /// <param name="isSteadyAt">Whether the heading is known not to drift at a sample.</param>
    public void HoldHeading(Quat[] proximal, Quat[] distal, IndexRun run, int anchor, double rateHz, Func<int, bool>? isSteadyAt = null)
    {
        var size = Math.Max(1, (int)Math.Round(BlockS * rateHz));
        var blocks = run.Cut(size);
        var (filter, stepS) = (new KalmanSmoother(20 * Degree, DriftSdRadS, 10 * Degree), size / rateHz);
        var headings = new double[blocks.Length];
        TransitionEntry[] drift = [new(Heading, Drift, stepS)];
        double[] noise = [HeadingNoiseRad * HeadingNoiseRad * stepS, DriftNoiseRadS * DriftNoiseRadS * stepS, 0];
        var wasLost = false;
        foreach (var (step, block) in blocks.Index())
        {
            var isLost = block.Indices.Any(index => !(proximal[index].IsFinite && distal[index].IsFinite));
            filter.Predict(drift, isLost && !wasLost ? [Math.Pow(20 * Degree, 2), noise[Drift], 0] : noise);
            wasLost = isLost;
            if (anchor >= block.Start && anchor < block.End)
            {
                filter.Observe(-filter.State[Heading], Math.Pow(0.3 * Degree, 2), (Heading, 1));
            }

            if (isSteadyAt?.Invoke(block.Start) == true)
            {
                filter.Observe(-filter.State[Drift], DriftNoiseRadS * DriftNoiseRadS, (Drift, 1));
            }

            if (!isLost)
            {
                var (near, far) =
                    (proximal[block.End - 1] * ProximalAxis, Quat.AboutZ(filter.State[Heading]) * distal[block.End - 1] * DistalAxis);
                var innovation = filter.State[Offset] - near.Dot(far);

                // A gross violation is a posture that the model lacks, and must not pull the heading along.
                var variance = ((PlaySdRad * PlaySdRad) + (4 * innovation * innovation)) / stepS;
                filter.Observe(innovation, variance, (Heading, far.Cross(near).Z), (Offset, -1));
            }

            headings[step] = filter.State[Heading];
        }

        InertialSmoother.TurnBlockwise(
            distal, blocks, [.. filter.Corrections().Zip(headings, (later, so) => Quat.AboutZ(so + later[Heading]))]);
    }

    /// <summary>The root mean square by which the two axes are off square.</summary>
    public double ViolationDeg(Quat[] proximal, Quat[] distal) => Math.Sqrt(proximal
        .Zip(distal, (near, far) => Math.Pow((near * ProximalAxis).DegreesTo(far * DistalAxis) - 90, 2))
        .Where(double.IsFinite).DefaultIfEmpty().Average());
}
