using Biomech.Contracts.Design;

namespace Biomech.Report.Charts;

/// <summary>Colours that readers with any common colour blindness can tell apart (Okabe and Ito 2008; Tol 2021).</summary>
internal static class Palette
{
    public const string Blue = "#0072B2";
    public const string Vermilion = "#D55E00";
    public const string Green = "#009E73";
    public const string Orange = "#E69F00";
    public const string Purple = "#CC79A7";
    public const string Sky = "#56B4E9";
    public const string Indigo = "#332288";
    public const string Ink = "#222222";
    public const string Muted = "#999999";

    public const string Affected = Vermilion;
    public const string Unaffected = Blue;
    public const string Stroke = "#882255";
    public const string Healthy = "#999933";

    private static readonly string[] SeriesColours = [Green, Orange, Purple, Sky, Ink, Indigo, Stroke, Healthy];

    /// <summary>For things with no colour of their own. Never the colour of an arm.</summary>
    public static string Series(int index) => SeriesColours[index % SeriesColours.Length];

    /// <summary>Whether the series with this index has the colour of an earlier one.</summary>
    public static bool IsRepeated(int index) => index >= SeriesColours.Length;

    /// <summary>The colour of <c>affected</c> or <c>unaffected</c>, else null.</summary>
    public static string? OfArm(string arm) => arm switch
    {
        ArmNames.Affected => Affected,
        ArmNames.Unaffected => Unaffected,
        _ => null,
    };

    /// <summary>The colour of an arm, a side or a cohort, else null.</summary>
    public static string? OfGroup(string name) => name switch
    {
        "left" or ArmNames.NonDominant => Green,
        "right" or ArmNames.Dominant => Purple,
        CohortNames.Stroke or "severe" => Stroke,
        "moderate" => "#CC6677",
        "mild" => Orange,
        CohortNames.Healthy => Healthy,
        _ => OfArm(name),
    };

    /// <summary>Mixed with a share of white.</summary>
    public static string Pale(string colour, double share) =>
        $"#{Convert.ToHexString([.. Convert.FromHexString(colour[1..]).Select(part => (byte)(part + (share * (255 - part))))])}";
}
