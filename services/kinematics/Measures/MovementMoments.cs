using Biomech.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Measures;

/// <summary>Finds moments within one movement's curves, as indices. Each is null when the curve does not show it.</summary>
internal static class MovementMoments
{
    // Rozevink et al. (2023).
    private const double MovingShareOfPeakSpeed = 0.05;

    // The limits below are our own. An angle that rises less than this has not clearly moved.
    private const double MinRiseDeg = 5;
    private const double HeldShareOfRise = 0.9;
    private const double ClosedShareOfRise = 0.9;

    // A trial opens with unloaded fingertips, which give the gauges' level and noise.
    private const double UnloadedOpeningS = 0.25;
    private const double GripShareOfPeakForce = 0.1;
    private const double MinGripS = 0.1;
    private const double MinGripInNoiseSds = 8;

    /// <summary>From the first to the last sample at which an angle changes faster than 5% of its peak speed.</summary>
    public static IndexRun? Moving(double[] angle)
    {
        var speed = Array.ConvertAll(Differences.Central(angle, 1), Math.Abs);
        return FasterThanRest(speed, peakSpeed: speed.Where(double.IsFinite).DefaultIfEmpty().Max());
    }

    /// <summary>From the first to the last sample above 5% of the peak speed.</summary>
    public static IndexRun? FasterThanRest(double[] speed, double peakSpeed)
    {
        var threshold = MovingShareOfPeakSpeed * peakSpeed;
        if (!(threshold > 0))
        {
            return null;
        }

        var first = Array.FindIndex(speed, value => value > threshold);
        var last = Array.FindLastIndex(speed, value => value > threshold);
        return new IndexRun(first, last + 1);
    }

    /// <summary>The longest run above 90% of the rise from start to peak.</summary>
    public static IndexRun? Hold(double[] angle)
    {
        if (!Rises(angle))
        {
            return null;
        }

        var level = LevelAt(angle, HeldShareOfRise);
        return new IndexRun(0, angle.Length).Where(index => angle[index] > level).MaxBy(run => run.Length);
    }

    /// <summary>The first sample beyond a share of the rise from start to peak.</summary>
    public static int? Reaches(double[] angle, double share)
    {
        if (!Rises(angle))
        {
            return null;
        }

        var level = LevelAt(angle, share);
        return Array.FindIndex(angle, value => value > level);
    }

    /// <summary>From the first rise above 10% of the peak force that lasts a tenth of a second, to the last fall below it.</summary>
    public static (int Grasp, int Placing)? Grip(double[] force, double rateHz)
    {
        var opening = force.Take(Math.Max(2, (int)(UnloadedOpeningS * rateHz))).ToArray();
        var (unloaded, noiseSd) = opening.MeanStandardDeviation();
        var peakLoad = force.Max() - unloaded;
        var standsOut = peakLoad > MinGripInNoiseSds * noiseSd;
        if (!standsOut || !force.All(double.IsFinite))
        {
            return null;
        }

        var level = unloaded + (GripShareOfPeakForce * peakLoad);
        var grips = new IndexRun(0, force.Length)
            .Where(index => force[index] > level)
            .FindAll(run => run.Length >= MinGripS * rateHz);
        return grips.Count > 0 ? (grips[0].Start, grips[^1].End - 1) : null;
    }

    /// <summary>The first time before the placing at which the fingers have closed 90% of the way.</summary>
    public static int? Closing(double[] fingerFlexion, int placing)
    {
        var riseDeg = fingerFlexion[placing] - fingerFlexion[0];
        var level = fingerFlexion[0] + (ClosedShareOfRise * riseDeg);
        return riseDeg > MinRiseDeg ? Array.FindIndex(fingerFlexion, value => value >= level) : null;
    }

    public static int? Peak(double[] angle) => Rises(angle) ? Array.IndexOf(angle, angle.Max()) : null;

    private static bool Rises(double[] angle) => angle.All(double.IsFinite) && angle.Max() - angle[0] > MinRiseDeg;

    private static double LevelAt(double[] angle, double shareOfRise) => angle[0] + (shareOfRise * (angle.Max() - angle[0]));
}
