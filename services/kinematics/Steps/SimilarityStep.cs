using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Kinematics.Measures;

namespace Biomech.Kinematics.Steps;

/// <summary>Compares the two arms' mean curves in each task and condition, and tells how a condition changes their likeness.</summary>
internal sealed class SimilarityStep : IStep
{
    private const string Method = "The two arms' mean curves were compared by the area between them, their peak cross-correlation and "
        + "their Hausdorff distance (Urra).";

    private static readonly (string Target, Func<MeanMovement, IReadOnlyList<double>> Of)[] Curves =
    [
        (Targets.Angle, mean => mean.Angle),
        (Targets.Velocity, mean => mean.Velocity),
        (Targets.Acceleration, mean => mean.Acceleration),
    ];

    public StepDefinition Definition => KinematicsSteps.Similarity;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var output = new StepOutput();
        var means = await LoadAsync(context, cancellation);
        foreach (var cell in means.GroupBy(arm => CellOf(arm.Mean.Task, arm.Mean.Labels)))
        {
            AddSimilarity(output, [.. cell]);
        }

        if (output.Outcomes.Count == 0)
        {
            return output;
        }

        var settings = context.Settings.Kinematics.MeanCurves;
        var design = new StudyDesign(context.Input.Recordings);
        var contrast = design.ContrastOf(settings.ConditionLabel, settings.BaselineCondition, means.ConvertAll(arm => arm.Mean.Labels));
        AddChanges(output, contrast);
        if (contrast.MissingBaseline("design.baselines or kinematics.mean_curves.baseline_condition") is { } warning)
        {
            output.Warnings.Add(warning);
        }

        output.Methods.Add(Method);
        return output;
    }

    /// <summary>Each mean movement, with its recording's labels added to its own.</summary>
    private static async Task<List<ArmMean>> LoadAsync(StepContext context, CancellationToken cancellation)
    {
        var means = new List<ArmMean>();
        foreach (var input in context.Input.Recordings)
        {
            var measured = await context.FindOutputAsync(input.Upstream, KinematicsSteps.Measures, cancellation);
            foreach (var mean in measured?.DetailsAs<MovementDetails>().Means ?? [])
            {
                mean.Labels.Add(input.Recording.Labels.ExceptBy(mean.Labels.Keys, label => label.Key).ToDictionary());
                means.Add(new ArmMean(input.Recording.Side, mean));
            }
        }

        return means;
    }

    private static string CellOf(string task, IEnumerable<KeyValuePair<string, string>> labels) =>
        string.Join('\0', labels.Select(label => $"{label.Key}={label.Value}").Order(StringComparer.Ordinal).Prepend(task));

    private static double[] MeanOf(List<IReadOnlyList<double>> curves) =>
        [.. curves[0].Select((_, point) => curves.Average(curve => curve[point]))];

    private static void AddSimilarity(StepOutput output, List<ArmMean> cell)
    {
        var arms = cell.GroupBy(arm => arm.Side, arm => arm.Mean).ToList();
        if (arms.Count < 2)
        {
            return;
        }

        var flags = cell.SelectMany(arm => arm.Mean.Flags).ToList();
        foreach (var (target, curveOf) in Curves)
        {
            var curves = arms.ConvertAll(arm => MeanOf([.. arm.Select(curveOf)]));
            var similarity = CurveSimilarity.Of(curves[0], curves[1]);
            var place = new OutcomeKey { Task = cell[0].Mean.Task, Target = target, Labels = { cell[0].Mean.Labels } };
            output.AddOutcome(MovementMeasures.IlskArea, place, similarity.Area, flags);
            output.AddOutcome(MovementMeasures.IlskCorrelation, place, similarity.Correlation, flags);
            output.AddOutcome(MovementMeasures.IlskHausdorff, place, similarity.Hausdorff, flags);
        }
    }

    private static void AddChanges(StepOutput output, Contrast contrast)
    {
        string OtherLevels(OutcomeKey key) => CellOf(key.Task, key.Labels.Where(label => label.Key != contrast.Label));
        var comparable = output.Outcomes
            .Where(outcome => outcome.HasValue)
            .GroupBy(outcome => (outcome.Key.Measure, outcome.Key.Target, OtherLevels(outcome.Key)))
            .ToList();
        foreach (var conditions in comparable)
        {
            if (conditions.FirstOrDefault(outcome => contrast.IsBaseline(outcome.Key.Labels)) is not { } baseline)
            {
                continue;
            }

            var change = Terms.Find<Measure>(baseline.Key.Measure)!.PercentChange();
            foreach (var treated in conditions.Where(outcome => contrast.IsTreated(outcome.Key.Labels)))
            {
                var percent = 100 * (treated.Value - baseline.Value) / baseline.Value;
                output.AddOutcome(change, treated.Key, percent, treated.Flags.Concat(baseline.Flags));
            }
        }
    }

    private sealed record ArmMean(Side Side, MeanMovement Mean);
}
