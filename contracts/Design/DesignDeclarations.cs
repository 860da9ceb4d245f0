using Biomech.Contracts.V1;

namespace Biomech.Contracts.Design;

/// <summary>Gathers under <c>design</c> what the services' own settings say about the design, so that every step learns of it.</summary>
internal static class DesignDeclarations
{
    /// <summary>A baseline of this value names a label to compare, but leaves its baseline to the usual names.</summary>
    public const string Unnamed = "";

    /// <param name="settings">Without their defaults, since only what someone wrote is a declaration.</param>
    public static void Gather(AnalysisSettings settings)
    {
        settings.Design ??= new DesignSettings();
        var design = settings.Design;
        foreach (var label in BaselinesOfServices(settings).GroupBy(entry => entry.Label, entry => entry.Baseline))
        {
            // Services that name different baselines each keep their own.
            var named = label.Where(baseline => baseline != Unnamed).Distinct().ToList();
            var isAgreed = named.Count == 1 && named[0] != StudyDesign.DefaultBaseline;
            design.Baselines.TryAdd(label.Key, isAgreed ? named[0] : Unnamed);
        }

        var comparisons = settings.Statistics?.Comparisons.Values ?? [];
        if (!design.HasArmLabel && comparisons.FirstOrDefault(ComparesActedArms) is { } acted)
        {
            design.ArmLabel = acted.Factor;
        }
    }

    private static IEnumerable<(string Label, string Baseline)> BaselinesOfServices(AnalysisSettings settings)
    {
        var curves = settings.Kinematics?.MeanCurves ?? new MeanCurveSettings();
        var synergies = settings.SynergyAnalysis ?? new SynergyAnalysisSettings();
        if (curves.HasConditionLabel || curves.HasBaselineCondition)
        {
            yield return (curves.ConditionLabel, curves.HasBaselineCondition ? curves.BaselineCondition : Unnamed);
        }

        if (synergies.HasConditionLabel || synergies.HasBaselineCondition)
        {
            yield return (synergies.ConditionLabel, synergies.HasBaselineCondition ? synergies.BaselineCondition : Unnamed);
        }
    }

    /// <summary>Affected against unaffected, whichever the real arm was, as in Getrouw's study.</summary>
    private static bool ComparesActedArms(Comparison comparison) =>
        comparison.Pool.Contains("arm") && comparison.Levels.ToHashSet().SetEquals([ArmNames.Affected, ArmNames.Unaffected]);
}
