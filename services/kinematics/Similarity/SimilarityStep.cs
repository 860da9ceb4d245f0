using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;

namespace Biomech.Kinematics.Similarity;

/// <summary>Compares the two arms' mean curves in each task and condition, and tells how a condition changes their likeness.</summary>
internal sealed class SimilarityStep : IStep
{
    private static readonly (string Name, Func<MeanMovement, IReadOnlyList<double>> Of)[] Curves =
        [("angle", mean => mean.Angle), ("velocity", mean => mean.Velocity), ("acceleration", mean => mean.Acceleration)];

    public StepDefinition Definition => KinematicsSteps.Similarity;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var (output, means) = (new StepOutput(), new List<(Side Side, MeanMovement Mean)>());
        foreach (var input in context.Input.Recordings)
        {
            var measured = await context.FindOutputAsync(input.Upstream, KinematicsSteps.Measures, cancellation);
            foreach (var mean in measured?.DetailsAs<MovementDetails>().Means ?? [])
            {
                mean.Labels.Add(input.Recording.Labels.ExceptBy(mean.Labels.Keys, label => label.Key).ToDictionary());
                means.Add((input.Recording.Side, mean));
            }
        }

        foreach (var cell in means.GroupBy(one => CellOf(one.Mean.Task, one.Mean.Labels)).Select(cell => cell.ToList()))
        {
            var arms = cell.GroupBy(one => one.Side, one => one.Mean).ToList();
            if (arms.Count < 2)
            {
                continue;
            }

            foreach (var (target, curveOf) in Curves)
            {
                var curves = arms.ConvertAll(arm => curveOf(arm.First()).Select((_, point) => arm.Average(mean => curveOf(mean)[point]))
                    .ToArray());
                var (area, correlation, hausdorff) = CurveSimilarity.Of(curves[0], curves[1]);
                foreach (var (measure, value) in
                    new[] { ("ilsk_area", area), ("ilsk_correlation", correlation), ("ilsk_hausdorff", hausdorff) })
                {
                    var key = new OutcomeKey
                    {
                        Task = cell[0].Mean.Task,
                        Measure = measure,
                        Target = target,
                        Labels = { cell[0].Mean.Labels },
                    };
                    output.AddOutcome(key, value, cell.SelectMany(one => one.Mean.Flags));
                }
            }
        }

        AddChanges(output, context.Settings.Kinematics.MeanCurves);
        output.Methods.Add(output.Outcomes.Count == 0 ? []
            : ["The two arms' mean curves were compared by the area between them, their peak cross-correlation and their Hausdorff "
                + "distance (Urra)."]);
        return output;
    }

    private static string CellOf(string task, IEnumerable<KeyValuePair<string, string>> labels) =>
        string.Join('\0', labels.Select(label => $"{label.Key}={label.Value}").Order(StringComparer.Ordinal).Prepend(task));

    private static void AddChanges(StepOutput output, MeanCurveSettings settings)
    {
        bool IsBaseline(Outcome outcome) => outcome.Key.Labels[settings.ConditionLabel] == settings.BaselineCondition;
        var alike = output.Outcomes.Where(outcome => outcome.HasValue && outcome.Key.Labels.ContainsKey(settings.ConditionLabel))
            .GroupBy(one => (one.Key.Measure, one.Key.Target,
                CellOf(one.Key.Task, one.Key.Labels.Where(label => label.Key != settings.ConditionLabel))));
        foreach (var conditions in alike.ToList())
        {
            foreach (var (baseline, other) in
                conditions.Where(IsBaseline).SelectMany(baseline => conditions.Except([baseline]).Select(other => (baseline, other))))
            {
                var key = other.Key.Clone();
                (key.Measure, key.Unit) = ($"{key.Measure}_change", "%");
                output.AddOutcome(key, 100 * (other.Value - baseline.Value) / baseline.Value, other.Flags.Concat(baseline.Flags));
            }
        }
    }
}
