using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Formats.Readers;

namespace Biomech.Formats.Studies;

/// <summary>Turns orientations and positions into the z-up frame in which they are stored.</summary>
internal static class Frames
{
    private static readonly double RootHalf = Math.Sqrt(0.5);

    /// <summary>Null when the study does not say.</summary>
    public static EarthFrame? Parse(string? text, Func<string, BadInputException> error) => Spelling.Fold(text ?? "") switch
    {
        "" => null,
        "z_up" or "enu" or "nwu" => EarthFrame.ZUp,
        "y_up" => EarthFrame.YUp,
        "z_down" or "ned" => EarthFrame.ZDown,
        _ => throw error($"unknown frame '{text}'; use z-up, y-up, z-down, enu, nwu or ned."),
    };

    /// <param name="isInverse">The quaternions turn the room's frame into the sensor's.</param>
    public static double[][] ToZUp(SignalKind kind, double[][] channels, EarthFrame frame, bool isInverse) => (kind, channels) switch
    {
        (SignalKind.Marker, [var x, var y, var z]) when frame == EarthFrame.YUp => [x, Negated(z), y],
        (SignalKind.Marker, [var x, var y, var z]) when frame == EarthFrame.ZDown => [y, x, Negated(z)],
        (SignalKind.Orientation, [var w, var x, var y, var z]) when isInverse => Turned(w, Negated(x), Negated(y), Negated(z), frame),
        (SignalKind.Orientation, [var w, var x, var y, var z]) => Turned(w, x, y, z, frame),
        _ => channels,
    };

    /// <summary>
    /// The Hamilton product with a quarter turn about x, or with the half turn that takes north, east, down to east, north, up.
    /// </summary>
    private static double[][] Turned(double[] w, double[] x, double[] y, double[] z, EarthFrame frame) => frame switch
    {
        EarthFrame.YUp => [Difference(w, x), Sum(w, x), Difference(y, z), Sum(y, z)],
        EarthFrame.ZDown => [Negated(Sum(x, y)), Sum(w, z), Difference(w, z), Difference(y, x)],
        _ => [w, x, y, z],
    };

    private static double[] Sum(double[] first, double[] second) => [.. first.Zip(second, (left, right) => RootHalf * (left + right))];

    private static double[] Difference(double[] first, double[] second) => Sum(first, Negated(second));

    private static double[] Negated(double[] values) => Array.ConvertAll(values, value => -value);
}
