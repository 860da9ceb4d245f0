using Biomech.Contracts.V1;
using Biomech.Kinematics.Geometry;
using Biomech.Numerics;

namespace Biomech.Kinematics.Orientation;

/// <summary>The two theses' filters, which run forwards only and start afresh with each trial. No sample may be missing.</summary>
internal static class CausalFilters
{
    /// <param name="openings">The rests with which trials open, in order. The first after a calibration sets where the later ones
    /// restart.</param>
    /// <returns>With the most by which a restart's tilt differed from gravity.</returns>
    public static (Quat[] Orientations, double LargestTiltDeg) RunMadgwick(
        ImuSamples samples, MadgwickSettings settings, IReadOnlyList<(IndexRun Run, bool IsCalibration)> openings)
    {
        var orientations = new Quat[samples.Length];
        var (orientation, home, next, tiltDeg) = (FirstOrientation(samples), (Quat?)null, 0, 0.0);
        for (var index = 0; index < samples.Length; index++)
        {
            for (; next < openings.Count && openings[next].Run.Start <= index && settings.Restart != TrialRestart.Off; next++)
            {
                if (!openings[next].IsCalibration && home is { } start)
                {
                    var up = start * Vec3.Mean(samples.Acc.AsSpan(openings[next].Run.Range));
                    tiltDeg = Math.Max(tiltDeg, up.DegreesTo(Vec3.UnitZ));
                    orientation = settings.Restart == TrialRestart.Literal ? start : Quat.Levelling(up) * start;
                }

                home = openings[next].IsCalibration ? null : home ?? orientation;
            }

            orientations[index] = orientation =
                Madgwick.Step(orientation, samples.Gyr[index], samples.Acc[index], settings.Beta, 1 / samples.RateHz);
        }

        return (orientations, tiltDeg);
    }

    /// <summary>Integrates the gyroscope exactly. Each rest levels the orientation and, if asked, gives the bias from then on.</summary>
    public static Quat[] RunStrapdown(ImuSamples samples, IReadOnlyList<IndexRun> rests, Vec3? firstBiasRadS)
    {
        var orientations = new Quat[samples.Length];
        var (orientation, bias, next) = (FirstOrientation(samples), firstBiasRadS ?? default, 0);
        for (var index = 0; index < samples.Length; index++)
        {
            for (; next < rests.Count && rests[next].Start <= index; next++)
            {
                orientation = Quat.Levelling(orientation * Vec3.Mean(samples.Acc.AsSpan(rests[next].Range))) * orientation;
                bias = firstBiasRadS is null ? default : Vec3.Mean(samples.Gyr.AsSpan(rests[next].Range));
            }

            orientations[index] = orientation = (orientation * Quat.Exp((samples.Gyr[index] - bias) / samples.RateHz)).Unit;
        }

        return orientations;
    }

    // Some devices begin with a row of zeros.
    private static Quat FirstOrientation(ImuSamples samples) =>
        Quat.Levelling(samples.Acc.FirstOrDefault(acc => acc.Length > 0, Vec3.UnitZ));
}
