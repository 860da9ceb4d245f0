using Biomech.Contracts.Steps;

namespace Biomech.EndToEnd.Tests.Versions;

/// <summary>What the steps give now, set against what was recorded. Both are by step.</summary>
internal sealed class StepChanges(Dictionary<string, StepRecord> recorded, Dictionary<string, StepRecord> current)
{
    /// <summary>Stands for the simulated recordings and their protocols, which every step rests on.</summary>
    public const string Inputs = "inputs";

    // In a fingerprint, this is about the share by which all the values of one field may move.
    private const double Tolerance = 1e-5;
    private const double IterativeTolerance = 1e-2;

    // Small differences between two fits move far more than the fits do: by 0.06 between processors with and without AVX2.
    private const double ComparedFitsTolerance = 0.25;

    /// <summary>The steps whose line is missing or out of date.</summary>
    public List<string> Changed => [.. current.Keys.Where(step => OutputChanged(step) || recorded[step].Version != current[step].Version)];

    /// <summary>The steps that still have their released version, and give another output although nothing that they read does.</summary>
    public List<string> NeedingNewVersion =>
    [
        .. StepCatalog.All
            .Where(step => OutputChanged(step.Id) && current[step.Id].Version <= ReleasedVersionOf(step.Id))
            .Where(step => !EarlierSteps(step).Any(OutputChanged))
            .Select(step => step.Id),
    ];

    /// <summary>The separations and factorisations, and all that is made from them.</summary>
    public static bool IsIterative(StepDefinition step) =>
        step.Service is ServiceNames.SourceSeparation or ServiceNames.SynergyAnalysis || step.Needs.Concat(step.Uses).Any(IsIterative);

    /// <summary>The lines to record. Those that still hold stay as they are, so that changes to different steps merge.</summary>
    /// <param name="isRelease">Makes today's versions the released ones.</param>
    public IEnumerable<StepRecord> Updated(bool isRelease) =>
        from now in current.Values
        let fingerprint = OutputChanged(now.Step) ? now.Fingerprint : recorded[now.Step].Fingerprint
        select now with { Released = isRelease ? now.Version : ReleasedVersionOf(now.Step), Fingerprint = fingerprint };

    private static IEnumerable<string> EarlierSteps(StepDefinition step)
    {
        // Every later step gets its signals and trials from the timeline.
        string[] always = step.Id == SynchronizerSteps.Timeline.Id ? [Inputs] : [Inputs, SynchronizerSteps.Timeline.Id];
        return step.Needs.Concat(step.Uses).SelectMany(earlier => EarlierSteps(earlier).Append(earlier.Id)).Union(always);
    }

    private int ReleasedVersionOf(string step) => recorded.GetValueOrDefault(step)?.Released ?? 0;

    private bool OutputChanged(string step) =>
        !recorded.TryGetValue(step, out var before) || !before.HasOutputOf(current[step], ToleranceOf(step));

    private static double ToleranceOf(string step)
    {
        if (step == SynergyAnalysisSteps.Interlimb.Id || step == SynergyAnalysisSteps.Cohort.Id)
        {
            return ComparedFitsTolerance;
        }

        var isIterative = StepCatalog.All.Any(definition => definition.Id == step && IsIterative(definition));
        return isIterative ? IterativeTolerance : Tolerance;
    }
}
