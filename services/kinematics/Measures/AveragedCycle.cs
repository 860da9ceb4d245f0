using Biomech.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Measures;

/// <summary>An angle's mean over a task's repetitions, and Urra's indices of it.</summary>
/// <param name="Velocity">In degrees per point, as are the velocities of the indices.</param>
/// <param name="Acceleration">In degrees per point squared.</param>
/// <param name="RepetitionSdDeg">The standard deviation between the repetitions, averaged over the points.</param>
internal sealed record AveragedCycle(double[] AngleDeg, double[] Velocity, double[] Acceleration, double RepetitionSdDeg)
{
    // Urra leaves out the first and last 5%, where resampling and differencing distort a curve.
    private static readonly Range Central = 5..95;

    public double MaxDeg => AngleDeg.Max();

    public double CentralRangeDeg => AngleDeg[Central].Max() - AngleDeg[Central].Min();

    public double PeakVelocity => Onward(Velocity).Max();

    public double MeanVelocity => Math.Abs(Velocity.Average());

    public double PeakAcceleration => Onward(Acceleration).Max();

    /// <param name="cycles">Each on <see cref="Cycles.Points"/> points.</param>
    /// <param name="sign">-1 for an angle that is measured against its own direction.</param>
    public static AveragedCycle Of(IReadOnlyList<double[]> cycles, int sign = 1)
    {
        var angleDeg = Cycles.AtEachPoint(cycles, values => sign * values.Mean());
        var velocity = Differences.Central(angleDeg, 1);
        var acceleration = Differences.Central(velocity, 1);
        var sdsDeg = Cycles.AtEachPoint(cycles, Statistics.StandardDeviation);
        return new(angleDeg, velocity, acceleration, sdsDeg.Average());
    }

    /// <summary>Of a single cycle. The mean hides sub-movements that fall at different times.</summary>
    public static int VelocityPeaksOf(double[] cycleDeg, double prominenceShare) =>
        Cycles.CountPeaks(Onward(cycleDeg, Differences.Central(cycleDeg, 1)), prominenceShare);

    public int VelocityPeaks(double prominenceShare) => Cycles.CountPeaks(Onward(Velocity), prominenceShare);

    public int AccelerationPeaks(double prominenceShare) => Cycles.CountPeaks(Onward(Acceleration), prominenceShare);

    /// <summary>The central part of a derivative, positive in the direction of the movement.</summary>
    private static double[] Onward(double[] angleDeg, double[] derivative)
    {
        var falls = angleDeg[^1] < angleDeg[0];
        return falls ? Array.ConvertAll(derivative[Central], value => -value) : derivative[Central];
    }

    private double[] Onward(double[] derivative) => Onward(AngleDeg, derivative);
}
