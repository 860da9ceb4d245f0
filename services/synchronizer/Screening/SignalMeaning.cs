using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Numerics;

namespace Biomech.Synchronizer.Screening;

/// <summary>Why a signal as a whole cannot be what it is said to be.</summary>
/// <param name="Finding">What follows the signal's name in a sentence.</param>
internal sealed record Mismatch(Flag Flag, string Finding, string Remedy)
{
    /// <summary>The kind as which it is analysed instead, if any.</summary>
    public SignalKind? TrueKind { get; init; }
}

/// <summary>
/// Holds a signal's shape and size against its kind and unit. The limits are our own, and far from anything that a body
/// does.
/// </summary>
internal static class SignalMeaning
{
    private const int MostPoints = 2000;
    private const string CorrectUnit = "Correct its unit.";

    // An amplifier's own noise is above the first, and the strongest contraction below the second.
    private const double SmallestEmgSwingMv = 0.002;
    private const double LargestEmgSwingMv = 20;

    // Beyond the widest range of wearable gyroscopes, 4000°/s.
    private const double FastestRadS = 80;

    // A limb's acceleration is gravity's for most of the time, give or take a factor of three.
    private const double SmallestAccelerationMS2 = 3;
    private const double LargestAccelerationMS2 = 30;

    private const double WidestAngleRangeDeg = 720;
    private const double SmallestMovementRad = 0.3;
    private const double FurthestMarkerM = 100;
    private const double SmallestRoomM = 0.02;

    public static Mismatch? Judge(Trace trace) => trace.Kind switch
    {
        SignalKind.Emg or SignalKind.EmgArray or SignalKind.Envelope => OfMuscle(trace),
        SignalKind.Gyr when SizeOf(trace) is > FastestRadS and var fastest =>
            Size($"turns at {double.RadiansToDegrees(fastest):0}°/s, faster than any limb",
                "Its numbers may be in deg/s: correct its unit."),
        SignalKind.Acc when Sizes(trace).Quantile(0.5) is (> 0 and < SmallestAccelerationMS2) or > LargestAccelerationMS2 =>
            Size($"usually reads {Sizes(trace).Quantile(0.5):G3} m/s2, where gravity gives 9.81",
                "Correct its unit, and export the acceleration with gravity."),
        SignalKind.Angle when trace.Range > WidestAngleRangeDeg =>
            Size($"spans {trace.Range:0}°, more than any joint", "Its numbers may be in deg: correct its unit."),
        SignalKind.Marker when Sizes(trace).Quantile(0.5) is > FurthestMarkerM and var distanceM =>
            Size($"lies {distanceM:0} m from the origin", "Its numbers may be in mm: correct its unit."),
        _ => null,
    };

    /// <summary>One marker may lie at the origin and one joint keep still, so only all of a kind together can be too small.</summary>
    /// <param name="sizes">Of each of a recording's signals of that kind.</param>
    public static Mismatch? JudgeTogether(SignalKind kind, IReadOnlyList<double> sizes) => (kind, sizes.Max()) switch
    {
        (SignalKind.Marker, > 0 and < SmallestRoomM and var largestM) =>
            Size($"stays within {1000 * largestM:0.#} mm of the origin", "Its numbers may be in m: correct its unit."),
        (SignalKind.Angle, > SmallestMovementRad and <= Math.PI and var largestDeg) =>
            Size($"never exceeds {largestDeg:0.#}°", "If the joint did move, its numbers are in rad: correct its unit."),
        _ => null,
    };

    /// <summary>How far from zero it gets, leaving out its furthest hundredth. 0 without samples.</summary>
    public static double SizeOf(Trace trace) => Sizes(trace).Quantile(0.99) is > 0 and var size ? size : 0;

    private static Mismatch? OfMuscle(Trace trace) => (trace.Kind, EmgShape.Of(trace.Channels[0], trace.RateHz)) switch
    {
        (SignalKind.Envelope, { IsRaw: true }) => new Mismatch(SignalFlags.WrongKind,
            "swings quickly to both sides of zero, so it is raw EMG and no envelope", "Give it 'kind: emg'."),
        (SignalKind.Envelope, _) => null,
        (SignalKind.Emg, { IsProcessed: true }) => new Mismatch(SignalFlags.WrongKind,
            "is rectified or smoothed, so it is no raw EMG, and is analysed as an envelope",
            "Give it 'kind: envelope', or export the raw signal.")
        { TrueKind = SignalKind.Envelope },
        (_, { Swing: > LargestEmgSwingMv } shape) when trace.Unit == "mV" =>
            Size($"swings by {shape.Swing:G3} mV, far more than a muscle gives", $"Its numbers may be in uV, or amplified. {CorrectUnit}"),
        (_, { Swing: > 0 and < SmallestEmgSwingMv } shape) when trace.Unit == "mV" =>
            Size($"swings by only {1000 * shape.Swing:G3} uV, less than an amplifier's noise",
                $"Its numbers may be in V or mV. {CorrectUnit}"),
        _ => null,
    };

    private static Mismatch Size(string finding, string remedy) => new(SignalFlags.ImplausibleSize, finding, remedy);

    private static EvenSample Sizes(Trace trace) =>
        EvenSample.Of(trace.Length, MostPoints, index => Math.Sqrt(trace.Channels.Sum(axis => axis[index] * axis[index])));
}
