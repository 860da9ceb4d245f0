using Biomech.Contracts.Design;
using Biomech.Contracts.V1;
using Biomech.Report.Charts;
using Biomech.Report.Sections.Emg;

namespace Biomech.Report.Sections;

/// <summary>What one line, box or set of bars stands for. Its order and colour follow from the design, never from its name.</summary>
/// <param name="Group">Its arm, side or cohort, if it has one.</param>
internal sealed record Subgroup(string Name, string Group, Condition Condition)
{
    // More shades of one colour cannot be told apart.
    private const int MostShades = 3;

    /// <summary>The share of white in the earliest condition's colour.</summary>
    public const double PalestShare = 0.55;

    public static Subgroup Chance { get; } = "chance";

    private string? OwnColour => Palette.OfGroup(Group);

    /// <summary>One that has no place in the design, such as a variant of an analysis.</summary>
    public static implicit operator Subgroup(string name) => new(name, "", Condition.None);

    /// <summary>Named like "affected, post".</summary>
    public static Subgroup Of(string group, Condition condition) => new(OutcomeCharts.Joined(group, condition.Levels), group, condition);

    /// <summary>Named like "affected, time post".</summary>
    public static Subgroup InWords(string group, Condition condition) =>
        new(OutcomeCharts.Joined(group, condition.InWords), group, condition);

    public static Subgroup OfGroup(string group) => Of(group, Condition.None);

    /// <summary>One level of the factor that a planned comparison tests.</summary>
    public static Subgroup OfLevel(StudyDesign design, ComparisonFamily family, string level)
    {
        var factor = family.Comparison.Factor;
        if (factor is "arm" or "side" or "cohort" or "severity" || design.IsArmLabel(family.Protocol, factor))
        {
            return OfGroup(level);
        }

        return Of("", design.ConditionOf([KeyValuePair.Create(factor, level)]));
    }

    /// <summary>Each arm's conditions together, baseline first. The unaffected and then the affected arm come last.</summary>
    public static List<Subgroup> InOrder(IEnumerable<Subgroup> subgroups) =>
    [
        .. subgroups.DistinctBy(subgroup => subgroup.Name)
            .GroupBy(subgroup => subgroup.Group)
            .OrderBy(group => PlaceOf(group.Key))
            .SelectMany(InVisitOrder),
    ];

    /// <summary>An arm, side or cohort keeps its colour, paler for its earlier conditions. A lone baseline, and chance, is grey.</summary>
    public string ColourAmong(IEnumerable<Subgroup> all)
    {
        var ordered = InOrder(all);
        var shades = ordered.FindAll(other => other.OwnColour == OwnColour).ConvertAll(other => other.Name);
        if (OwnColour is { } own && shades.Count <= MostShades)
        {
            var later = shades.Count - 1 - shades.IndexOf(Name);
            return Palette.Pale(own, PalestShare * later / Math.Max(1, shades.Count - 1));
        }

        var isLoneBaseline = Condition.IsBaseline && ordered.Count(other => other.Condition.IsBaseline) == 1;
        return isLoneBaseline || this == Chance ? Palette.Muted : Palette.Series(ordered.FindIndex(other => other.Name == Name));
    }

    public override string ToString() => Name;

    private static int PlaceOf(string group) => group switch
    {
        ArmNames.Affected or CohortNames.Stroke or "severe" => 2,
        ArmNames.Unaffected => 1,
        _ => 0,
    };

    /// <summary>Without a baseline they are no visits, and keep the order in which they came.</summary>
    private static IEnumerable<Subgroup> InVisitOrder(IEnumerable<Subgroup> group) =>
        group.Any(subgroup => subgroup.Condition.IsBaseline) ? group.OrderBy(subgroup => subgroup.Condition, Condition.VisitOrder) : group;
}
