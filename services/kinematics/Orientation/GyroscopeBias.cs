using Biomech.Kinematics.Geometry;
using Biomech.Numerics;
using MathNet.Numerics.Statistics;
using static Biomech.Kinematics.Geometry.Radians;

namespace Biomech.Kinematics.Orientation;

/// <summary>
/// A first estimate of what a gyroscope reads when it does not turn, and how far that may be off at any moment.
/// </summary>
internal sealed record GyroscopeBias(Vec3 RadS, double SdRadS)
{
    /// <summary>How far the bias of a MEMS gyroscope wanders in a session.</summary>
    private const double WanderSdRadS = 0.2 * Degree;

    /// <summary>Between recordings it changes more, since the sensor may have been switched off.</summary>
    private const double BetweenRecordingsSdRadS = 0.35 * Degree;

    /// <summary>A person who holds a pose ends it within about this of how it began.</summary>
    private const double PoseTurnSdRad = 0.5 * Degree;

    /// <summary>Readings that vary by more are of a pose that was not held.</summary>
    private const double MostPoseSpreadRadS = 5 * Degree;

    /// <summary>That of a calibrated gyroscope, before anything is seen of it.</summary>
    public static GyroscopeBias Unknown { get; } = new(Vec3.Zero, 1 * Degree);

    /// <summary>What the rests show, unless they are so few and unsteady that what was known before is surer.</summary>
    public static GyroscopeBias Of(ImuSamples samples, Rest?[] rests)
    {
        var found = rests.OfType<Rest>().ToList();
        if (found.Count == 0)
        {
            return samples.KnownBias;
        }

        // A brief rest may be the steady part of a sway, and is then off by about as much as it sways.
        var swaySdRadS = found.Select(rest => rest.SwayRadS).Median() / Math.Sqrt(found.Count * Rests.BlockS);
        var resting = new GyroscopeBias(
            Vec3.Median(found.ConvertAll(rest => rest.ReadingRadS)), double.Hypot(WanderSdRadS, swaySdRadS));
        var isOffset = resting.RadS.Length > Rests.UsualBiasRadS;
        var isSure = resting.SdRadS < Math.Max(BetweenRecordingsSdRadS, samples.KnownBias.SdRadS);
        return isOffset || isSure ? resting : samples.KnownBias;
    }

    /// <summary>What this says about the same gyroscope in another recording.</summary>
    public GyroscopeBias CarriedOver() => this with { SdRadS = Math.Max(SdRadS, BetweenRecordingsSdRadS) };

    public static GyroscopeBias Of(ImuSamples samples) => Of(samples, Rests.Find(samples));

    /// <summary>
    /// People sway too much in a pose for it to count as rest, but they get nowhere, so the mean reading is the bias.
    /// </summary>
    public static GyroscopeBias InPose(ImuSamples samples, IndexRun pose)
    {
        var readings = samples.Gyr.AsSpan(pose.Range);
        return Rests.Spread(readings) < MostPoseSpreadRadS
            ? new GyroscopeBias(
            Vec3.Mean(readings), double.Hypot(WanderSdRadS, PoseTurnSdRad * samples.RateHz / pose.Length))
            : Unknown;
    }
}
