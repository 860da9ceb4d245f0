using Biomech.Contracts.V1;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Statistics.Wording;

namespace Biomech.Report.Sections.Movement;

/// <summary>Bhagubai's box plots of every angle side by side, for two arms, two blocks or all six.</summary>
internal static class ComparisonBoxes
{
    private const int MostPanels = 16;
    private const int FewestAngles = 3;

    // Fewer have no quartiles to speak of.
    private const int FewestParticipants = 4;

    /// <param name="families">One protocol's comparisons.</param>
    public static IEnumerable<Block> Of(List<ComparisonFamily> families) =>
        from family in families
        where family.Comparison is { Test: TestKind.Wilcoxon or TestKind.KruskalWallis, By.Count: 0 }
        let panels = Panels(family)
        where panels.Count is > 0 and <= MostPanels
        let caption = "Median and quartiles over the participants. Stars after an angle are the unadjusted p of its test: * < 0.05, "
            + "** < 0.01, *** < 0.001."
        select new Section(family.Comparison.Title == "" ? Title(family) : family.Comparison.Title, [new Figure(caption, panels)])
        {
            Folded = true,
        };

    private static List<BoxChart> Panels(ComparisonFamily family) =>
    [
        .. family.Results.Where(result => result.Unit == "deg" && result.Participants >= FewestParticipants)
            .GroupBy(result => (result.Measure, Conditions: Conditions(result.Conditions)))
            .Where(angles => angles.Count() >= FewestAngles)
            .Select(angles => Panel(angles.Key.Conditions, [.. angles])),
    ];

    private static BoxChart Panel(string title, List<ComparisonResult> angles)
    {
        var levels = Occasions.ByArm(angles.SelectMany(angle => angle.Samples).Select(sample => sample.Name).Order(StringComparer.Ordinal));
        BoxGroup Boxes(string level) => new(
            level,
            angles.ConvertAll(angle => angle.Samples.FirstOrDefault(sample => sample.Name == level)?.Values ?? []),
            Occasions.ColourOf(level, levels));

        var names = angles.ConvertAll(angle => $"{Capital(Words(angle.Target))}{Stars(angle.Tests.FirstOrDefault()?.P)}");
        return new BoxChart("", $"{Capital(Words(angles[0].Measure))} (°)", names, levels.ConvertAll(Boxes)) { Title = title };
    }
}
