namespace Biomech.Report.Charts;

/// <summary>Colours that readers with any common colour blindness can tell apart (Okabe and Ito 2008).</summary>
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

    private static readonly string[] SeriesColours = [Green, Orange, Purple, Sky, Ink, Blue, Vermilion, Muted];

    /// <summary>For things with no colour of their own. The arms' colours come late, so that they seldom mean anything else.</summary>
    public static string Series(int index) => SeriesColours[index % SeriesColours.Length];

    /// <summary>The colour of <c>affected</c> or <c>unaffected</c>, else null.</summary>
    public static string? OfArm(string arm) => arm switch
    {
        "affected" => Affected,
        "unaffected" => Unaffected,
        _ => null,
    };
}
