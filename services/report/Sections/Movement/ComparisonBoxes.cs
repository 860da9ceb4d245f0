using Biomech.Contracts.Design;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;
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
    public static IEnumerable<Block> Of(List<ComparisonFamily> families, StudyDesign design) =>
        from family in families
        where family.Comparison is { Test: TestKind.Wilcoxon or TestKind.KruskalWallis, By.Count: 0 }
        let panels = Panels(family, design)
        where panels.Count is > 0 and <= MostPanels
        let caption = $"Median and quartiles over the participants, with the stars after each angle. {Significance.Legend}"
        select new Section(ShortTitle(family), [new Figure(caption, panels)]) { Folded = true };

    private static List<BoxChart> Panels(ComparisonFamily family, StudyDesign design) =>
    [
        .. family.Results.Where(result => result.Unit == MeasureUnits.Degrees && result.Participants >= FewestParticipants)
            .GroupBy(result => (result.Measure, Conditions: Conditions(result.Conditions)))
            .Where(angles => angles.Count() >= FewestAngles)
            .Select(angles => Panel(angles.Key.Conditions, [.. angles], level => Subgroup.OfLevel(design, family, level))),
    ];

    private static BoxChart Panel(string title, List<ComparisonResult> angles, Func<string, Subgroup> subgroupOf)
    {
        var met = angles.SelectMany(angle => angle.Samples).Select(sample => sample.Name).Order(StringComparer.Ordinal);
        var levels = Subgroup.InOrder(met.Select(subgroupOf));
        BoxGroup Boxes(Subgroup level) => new(
            level.Name,
            angles.ConvertAll(angle => angle.Samples.FirstOrDefault(sample => sample.Name == level.Name)?.Values ?? []),
            level.ColourAmong(levels));
        var names = angles.ConvertAll(angle => $"{TitleOf(angle.Target)}{Stars(angle.Tests.FirstOrDefault()?.P)}");
        return new BoxChart("", $"{TitleOf(angles[0].Measure)} (°)", names, levels.ConvertAll(Boxes)) { Title = title };
    }
}
