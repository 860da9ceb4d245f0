using Biomech.Numerics;

namespace Biomech.Kinematics.Measures;

/// <summary>Finds moments within one movement's curves, as indices. Each is null when the curve does not show it.</summary>
internal static class MovementMoments
{
    private const double LeastRiseDeg = 5;

    /// <summary>
    /// From the first to the last sample at which an angle changes faster than 5% of its peak speed (Rozevink et al. 2023).
    /// </summary>
    public static IndexRun? Moving(double[] angle)
    {
        var speed = Array.ConvertAll(Differences.Central(angle, 1), Math.Abs);
        var level = 0.05 * speed.Where(double.IsFinite).DefaultIfEmpty().Max();
        return level > 0
            ? new IndexRun(Array.FindIndex(speed, one => one > level), Array.FindLastIndex(speed, one => one > level) + 1)
            : null;
    }

    /// <summary>The longest run above 90% of the rise from start to peak.</summary>
    public static IndexRun? Hold(double[] angle) => Level(angle, 0.9) is { } level
        ? new IndexRun(0, angle.Length).Where(index => angle[index] > level).MaxBy(run => run.Length)
        : null;

    /// <summary>The first sample beyond a share of the rise from start to peak.</summary>
    public static int? Reaches(double[] angle, double share) =>
        Level(angle, share) is { } level ? Array.FindIndex(angle, one => one > level) : null;

    /// <summary>From the first rise above 10% of the peak force that lasts a tenth of a second, to the last fall below it.</summary>
    public static (int Grasp, int Placing)? Grip(double[] force, double rateHz)
    {
        var opening = force.Take(Math.Max(2, (int)(0.25 * rateHz))).ToArray();
        var (rest, noise) = MathNet.Numerics.Statistics.Statistics.MeanStandardDeviation(opening);
        var level = rest + (0.1 * (force.Max() - rest));
        var runs = new IndexRun(0, force.Length).Where(index => force[index] > level).FindAll(run => run.Length >= 0.1 * rateHz);
        return runs.Count > 0 && force.Max() - rest > 8 * noise && force.All(double.IsFinite) ? (runs[0].Start, runs[^1].End - 1) : null;
    }

    /// <summary>The first time before the placing at which the fingers have closed 90% of the way.</summary>
    public static int? Closing(double[] fingerFlexion, int placing) => fingerFlexion[placing] - fingerFlexion[0] > LeastRiseDeg
        ? Array.FindIndex(fingerFlexion, one => one >= fingerFlexion[0] + (0.9 * (fingerFlexion[placing] - fingerFlexion[0])))
        : null;

    public static int? Peak(double[] angle) => Level(angle, 1) is null ? null : Array.IndexOf(angle, angle.Max());

    private static double? Level(double[] angle, double share) =>
        angle.All(double.IsFinite) && angle.Max() - angle[0] is > LeastRiseDeg and var rise ? angle[0] + (share * rise) : null;
}
