using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

/// <summary>Urra's figures of mean curves, paths, and the likeness of the two arms.</summary>
internal static class MeanMovementFigures
{
    private static readonly (string Axis, Func<MeanMovement, IReadOnlyList<double>> Of)[] Curves =
    [
        (Degrees, mean => mean.Angle), ("Velocity (°/%)", mean => mean.Velocity),
        ("Acceleration (°/%²)", mean => mean.Acceleration), ("Compensation (°)", mean => mean.Compensation),
    ];

    public static async Task<List<Block>> BuildAsync(
        StepContext context, List<MeasuredRecording> recordings, CancellationToken cancellation)
    {
        var tasks = recordings.SelectMany(one => one.Details.Means.Select(mean => (Recording: one, Mean: mean)))
            .GroupBy(one => one.Mean.Task).ToList();
        List<Block> blocks =
        [
            .. tasks.Select((task, index) => new Figure(
                $"{task.Key}: mean {Words(task.First().Mean.MainAngle).ToLowerInvariant()}, its derivatives, and the compensatory angle.",
            [
                .. Curves.Where(curve => task.Any(one => curve.Of(one.Mean).Count > 0)).Select(curve => new XyChart(Progress, curve.Axis,
                    [.. task.Select(
                        one => OverProgress(one.Recording.Condition, curve.Of(one.Mean), one.Recording.Colour, one.Recording.Style))])
                { HeightPx = 230 }),
            ])
            { Columns = 2, IsHighlight = index == 0 }),
        ];

        var paths = new List<Chart>();
        foreach (var task in tasks.DistinctBy(task => task.First().Mean.MainAngle))
        {
            paths.AddRange(await PathsAsync(context, task.Key, task.First().Mean.MainAngle,
                task.Select(one => one.Recording).DistinctBy(one => one.Arm), cancellation));
        }

        blocks.AddRange(paths.Count == 0 ? [] : [new Figure(
            "The hand's paths in the plane of each movement, with the joint that should stay put as dots.", paths) { Columns = 3 }]);
        var similarity = await context.FindOutputAsync(context.UpstreamAt(StepScope.Participant), KinematicsSteps.Similarity, cancellation);
        blocks.AddRange(Similarity([.. similarity?.Outcomes ?? []], "over the tasks", key => string.Join(", ", key.Labels.Values)));
        return blocks;
    }

    /// <summary>Bars of each measure of likeness, and of its change with the condition.</summary>
    public static IEnumerable<Block> Similarity(List<Outcome> outcomes, string over, Func<OutcomeKey, string> groupOf)
    {
        var panels = outcomes.Where(outcome => outcome.HasValue).GroupBy(outcome => outcome.Key.Measure).Select(measure =>
        {
            var targets = measure.Select(outcome => outcome.Key.Target).Distinct().ToList();
            var axis = Words(measure.Key["ilsk_".Length..]) + (measure.First().Key.Unit == "%" ? " (%)" : "");
            return new BarChart("", axis, targets, [.. measure.GroupBy(outcome => groupOf(outcome.Key)).Select(group =>
                Bars(group.Key, targets.Select(target => group.Where(outcome => outcome.Key.Target == target)
                    .Select(outcome => outcome.Value)), null))]);
        }).ToList();
        return panels.Count == 0
            ? []
            : [new Figure($"Likeness of the two arms' curves, mean ± SD {over}. Area and Hausdorff are distances: less is more alike.",
                panels) { Columns = 3 }];
    }

    private static async Task<IEnumerable<Chart>> PathsAsync(
        StepContext context, string task, string mainAngle, IEnumerable<MeasuredRecording> recordings, CancellationToken cancellation)
    {
        var (across, up, pivot) = mainAngle switch
        {
            "shoulder_abduction" => ("outward", "up", "acromion"),
            "shoulder_rotation" => ("outward", "forward", "elbow"),
            _ => ("forward", "up", "elbow"),
        };
        var traces = new List<Trace>();
        foreach (var recording in recordings)
        {
            if ((await context.FindOutputAsync(recording.Input.Upstream, KinematicsSteps.Angles, cancellation))?.SeriesNamed(
                "positions") is not { } series)
            {
                continue;
            }

            var positions = (await Channels.LoadAsync(context.Store, series, cancellation)).Values;
            double[] Path(string channel, int points) => [.. recording.TrialsOf(task).Take(10).SelectMany(trial =>
                Between("", series, positions[channel], trial.StartS, trial.EndS, points: points).Y.Select(metres => 100 * metres)
                    .Append(double.NaN))];

            traces.AddRange(positions.ContainsKey("hand_up")
                ? [new(recording.Arm, Path($"hand_{across}", 25), Path($"hand_{up}", 25), recording.Colour, TraceStyle.Thin)]
                : []);
            traces.AddRange(positions.ContainsKey($"{pivot}_up")
                ? [new("", Path($"{pivot}_{across}", 4), Path($"{pivot}_{up}", 4), recording.Colour, TraceStyle.Points)]
                : []);
        }

        return traces.Count == 0
            ? []
            : [new XyChart($"{Words(across)} (cm)", $"{Words(up)} (cm)", traces) { Title = task, HeightPx = 300 }];
    }
}
