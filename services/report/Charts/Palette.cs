namespace Biomech.Report.Charts;

/// <summary>Colours that readers with any common colour blindness can tell apart (Okabe and Ito 2008; the last three series are Tol's).</summary>
internal static class Palette
{
    public const string Blue = "#0072B2";
    public const string Vermilion = "#D55E00";
    public const string Green = "#009E73";
    public const string Orange = "#E69F00";
    public const string Purple = "#CC79A7";
    public const string Sky = "#56B4E9";
    public const string Ink = "#222222";
    public const string Muted = "#999999";

    public const string Affected = Vermilion;
    public const string Unaffected = Blue;

    private static readonly string[] SeriesColours = [Green, Orange, Purple, Sky, Ink, "#882255", "#999933", "#332288"];

    /// <summary>For things with no colour of their own. Never the colour of an arm.</summary>
    public static string Series(int index) => SeriesColours[index % SeriesColours.Length];

    /// <summary>The colour of <c>affected</c> or <c>unaffected</c>, else null.</summary>
    public static string? OfArm(string arm) => arm switch
    {
        "affected" => Affected,
        "unaffected" => Unaffected,
        _ => null,
    };

    /// <summary>As <see cref="OfArm"/>, and for people without an affected arm the colour of a side or of dominance.</summary>
    public static string? OfSide(string side) => side switch
    {
        "left" or "non-dominant" => Green,
        "right" or "dominant" => Purple,
        _ => OfArm(side),
    };

    /// <summary>A baseline's bars and boxes, where its lines would be dashed.</summary>
    public static string Pale(string colour) =>
        $"#{Convert.ToHexString([.. Convert.FromHexString(colour[1..]).Select(part => (byte)(part + (0.5 * (255 - part))))])}";
}
