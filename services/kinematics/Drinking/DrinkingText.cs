using Biomech.Contracts.V1;
using Biomech.Kinematics.Reaching;

namespace Biomech.Kinematics.Drinking;

/// <summary>What was done, in sentences for a paper's methods.</summary>
internal static class DrinkingText
{
    /// <summary>Empty when nothing was stated.</summary>
    public static string Setup(DrinkingSetup setup)
    {
        (string Name, string Text)[] parts =
        [
            ("seat", setup.Seat), ("cup", setup.Cup), ("from the edge", setup.HasCupDistanceM ? $"{setup.CupDistanceM} m" : ""),
            ("target", setup.Target), ("notes", setup.Notes),
        ];
        return string.Join("; ", parts.Where(part => part.Text != "").Select(part => $"{part.Name}: {part.Text}"));
    }

    public static string Path(string measuredBy, double cutoffHz)
    {
        var filter = cutoffHz > 0
            ? $"low-passed at {cutoffHz} Hz (Butterworth, order {PointPath.FilterOrder}, forwards and backwards)"
            : "not filtered";
        return $"The hand's path in the room ({measuredBy}) was {filter}, and drinks were measured as by Frykberg et al. (2021). "
            + "The trunk's displacement and the shoulder-elbow correlation followed second-hand accounts.";
    }

    public static string Rule(PhaseRule rule, DrinkingSettings settings, ReachSettings reach)
    {
        var share = $"{100 * reach.OnsetShare:0.#}% of its peak speed";
        share += reach.OnsetFloorMmS > 0 ? $", but at least {reach.OnsetFloorMmS} mm/s" : "";
        share += reach.HasOnsetCeilingMmS ? $", but at most {reach.OnsetCeilingMmS} mm/s" : "";
        var ends = $"A drink began and ended where the hand passed {share}.";
        var byHand = $"The glass was carried between the hand's slow moments (under {settings.GraspSpeedMmS} mm/s) "
            + $"within {settings.GlassZoneMm} mm of its two turning points";
        var nearFace = $"while the hand was within {settings.HandFaceRatio} times its steady distance from the face";
        string ByGlass(double startMmS) =>
            $"The glass was carried from when it exceeded {startMmS} mm/s until it fell below {settings.GlassStopMmS} mm/s";
        return rule switch
        {
            PhaseRule.Glass => $"Phases followed the glass, after second-hand accounts of Alt Murphy et al. (2018). {ends} "
                + $"{ByGlass(settings.GlassStartMmS)}, and drinking lasted while it was within {settings.GlassFaceRatio} times its steady "
                + "distance from the face.",
            PhaseRule.Zurich => "Phases followed a second-hand account of the Zurich group's variant. A drink began where the hand stayed "
                + $"above {settings.ZurichOnsetMmS} mm/s for {settings.ZurichOnsetS} s, and ended where it passed {share}. "
                + $"{ByGlass(settings.ZurichGlassStartMmS)}, and drinking lasted {nearFace}.",
            PhaseRule.HandFace => $"Phases followed hand and face, by a rule of our own. {ends} {byHand}, and drinking lasted {nearFace}.",
            _ => $"Phases followed the hand alone, by a rule of our own. {ends} {byHand}, and drinking lasted while it was within "
                + $"{100 * settings.MouthZoneShare:0.#}% of the way from its highest point to the glass.",
        };
    }
}
