using Biomech.Contracts.V1;
using Biomech.Kinematics.Geometry;
using Biomech.Numerics;

namespace Biomech.Kinematics.Orientation;

/// <summary>The rest with which a trial or a calibration item opens.</summary>
internal readonly record struct Opening(IndexRun Run, bool IsCalibration);

/// <summary>The two theses' filters, which run forwards only and start afresh with each trial. No sample may be missing.</summary>
internal static class CausalFilters
{
    /// <param name="openings">In order. The first after a calibration sets where the later ones restart.</param>
    /// <returns>With the most by which a restart's tilt differed from gravity.</returns>
    public static (Quat[] Orientations, double LargestTiltDeg) RunMadgwick(
        ImuSamples samples, MadgwickSettings settings, IReadOnlyList<Opening> openings)
    {
        var orientations = new Quat[samples.Length];
        var orientation = FirstOrientation(samples);
        var restarts = new Queue<Opening>(openings.Where(_ => settings.Restart != TrialRestart.Off));
        Quat? firstStart = null;
        var largestTiltDeg = 0.0;
        for (var index = 0; index < samples.Length; index++)
        {
            while (restarts.TryPeek(out var opening) && opening.Run.Start <= index)
            {
                restarts.Dequeue();
                if (opening.IsCalibration)
                {
                    firstStart = null;
                }
                else if (firstStart is { } start)
                {
                    var up = start * Vec3.Mean(samples.Acc.AsSpan(opening.Run.Range));
                    largestTiltDeg = Math.Max(largestTiltDeg, up.DegreesTo(Vec3.UnitZ));
                    orientation = settings.Restart == TrialRestart.Literal ? start : Quat.Levelling(up) * start;
                }
                else
                {
                    firstStart = orientation;
                }
            }

            orientation = Madgwick.Step(orientation, samples.Gyr[index], samples.Acc[index], settings.Beta, 1 / samples.RateHz);
            orientations[index] = orientation;
        }

        return (orientations, largestTiltDeg);
    }

    /// <summary>Integrates the gyroscope exactly. Each rest levels the orientation and, if asked, gives the bias from then on.</summary>
    /// <param name="firstBiasRadS">Null to remove no bias.</param>
    public static Quat[] RunStrapdown(ImuSamples samples, IReadOnlyList<IndexRun> rests, Vec3? firstBiasRadS)
    {
        var orientations = new Quat[samples.Length];
        var orientation = FirstOrientation(samples);
        var biasRadS = firstBiasRadS ?? Vec3.Zero;
        var coming = new Queue<IndexRun>(rests);
        for (var index = 0; index < samples.Length; index++)
        {
            while (coming.TryPeek(out var rest) && rest.Start <= index)
            {
                coming.Dequeue();
                orientation = Quat.Levelling(orientation * Vec3.Mean(samples.Acc.AsSpan(rest.Range))) * orientation;
                if (firstBiasRadS is not null)
                {
                    biasRadS = Vec3.Mean(samples.Gyr.AsSpan(rest.Range));
                }
            }

            orientation = (orientation * Quat.Exp((samples.Gyr[index] - biasRadS) / samples.RateHz)).Unit;
            orientations[index] = orientation;
        }

        return orientations;
    }

    // Some devices begin with a row of zeros.
    private static Quat FirstOrientation(ImuSamples samples) =>
        Quat.Levelling(samples.Acc.FirstOrDefault(acc => acc.Length > 0, Vec3.UnitZ));
}
