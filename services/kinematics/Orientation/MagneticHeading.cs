using Biomech.Kinematics.Geometry;
using static Biomech.Kinematics.Geometry.Radians;

namespace Biomech.Kinematics.Orientation;

/// <summary>
/// Turns level orientations about the vertical until y points to magnetic north. It never changes their inclination.
/// </summary>
internal static class MagneticHeading
{
    private const int Heading = 0;
    private const int DriftRate = 1;

    /// <summary>
    /// Of one second of an undisturbed field. This and the drift's noises are round values, tuned on BROAD.
    /// </summary>
    private const double HeadingSdRad = 2 * Degree;

    /// <summary>
    /// Only the level part, about a third of the field, points north; a disturbance therefore turns it three times as
    /// far.
    /// </summary>
    private const double HeadingSdPerDeviation = 3;

    private const double DriftNoiseRad = 0.03 * Degree;
    private const double DriftNoisePerRadS = 0.001;
    private const double DriftRateSdRadS = 0.03 * Degree;

    /// <summary>The time in which the rate of drift changes by its own SD.</summary>
    private const double DriftRateMemoryS = 100;

    /// <summary>Works in place. Where the field is disturbed throughout, nothing is changed.</summary>
    public static void Align(Quat[] orientations, ImuSamples samples, Vec3[] mag)
    {
        var (blocks, fields, _, deviations) = MagneticField.Of(orientations, samples, mag);
        var first = Array.FindIndex(deviations, deviation => deviation < MagneticField.Tolerance);
        if (first < 0)
        {
            return;
        }

        double TurnToNorthRad(int block) => (Math.PI / 2) - fields[block].Azimuth;
        var filter = new KalmanSmoother(Math.PI, DriftRateSdRadS);
        filter.State[Heading] = TurnToNorthRad(first);
        var headings = new double[blocks.Length];
        TransitionEntry[] drift = [new(Heading, DriftRate, Rests.BlockS)];
        for (var block = 0; block < blocks.Length; block++)
        {
            var squaredRate = blocks[block].Indices.Average(index => samples.Gyr[index].LengthSquared);
            var headingNoise = (DriftNoiseRad * DriftNoiseRad) + (DriftNoisePerRadS * DriftNoisePerRadS * squaredRate);
            var rateNoise = DriftRateSdRadS * DriftRateSdRadS / DriftRateMemoryS;
            filter.Predict(drift, [headingNoise * Rests.BlockS, rateNoise * Rests.BlockS]);
            if (deviations[block] < MagneticField.Tolerance)
            {
                var sdRad = HeadingSdRad + (HeadingSdPerDeviation * deviations[block]);
                filter.Observe(
                    Wrapped(TurnToNorthRad(block) - filter.State[Heading]), sdRad * sdRad / Rests.BlockS, (Heading, 1));
            }

            headings[block] = filter.State[Heading];
        }

        var turns = filter.Corrections()
            .Zip(headings, (correction, heading) => Quat.AboutZ(heading + correction[Heading]));
        InertialSmoother.TurnBlockwise(orientations, blocks, [.. turns]);
    }
}
