using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Emg.OutcomeCharts;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

/// <summary>Urra's figures of mean curves, paths, and the likeness of the two arms.</summary>
internal static class MeanMovementFigures
{
    private const int MostPaths = 10;

    private static readonly (string Axis, Func<MeanMovement, IReadOnlyList<double>> Of)[] Curves =
    [
        (Degrees, mean => mean.Angle), ("Velocity (°/%)", mean => mean.Velocity),
        ("Acceleration (°/%²)", mean => mean.Acceleration), ("Compensation (°)", mean => mean.Compensation),
    ];

    public static async Task<List<Block>> BuildAsync(
        StepContext context, List<MeasuredRecording> recordings, CancellationToken cancellation)
    {
        var means = recordings.SelectMany(one => one.Details.Means.Select(mean => (Recording: one, Mean: mean))).ToList();
        var tasks = means.GroupBy(one => one.Mean.Labels.AfterTask(one.Mean.Task));
        var curves = tasks.Select(task => FourCurves([.. task])).ToList();
        List<Block> blocks = [curves[0] with { IsHighlight = true }];

        var paths = new List<Chart>();
        foreach (var (_, mean) in means.DistinctBy(one => one.Mean.MainAngle))
        {
            var arms = recordings.Where(one => one.TrialsOf(mean.Task).Any()).DistinctBy(one => one.Arm);
            paths.AddRange(await PathsAsync(context, mean, arms, cancellation));
        }

        const string caption = "The hand's paths in the plane of each movement, with the joint that should stay put as dots.";
        blocks.AddRange(paths.Count == 0 ? [] : [new Figure(caption, paths) { Columns = 3 }]);

        var similarity = await context.FindOutputAsync(context.UpstreamAt(StepScope.Participant), KinematicsSteps.Similarity, cancellation);
        var values = (similarity?.Outcomes ?? []).Where(outcome => outcome.HasValue)
            .Select(outcome => (string.Join(", ", outcome.Key.Labels.Values), outcome.Key, outcome.Value));
        blocks.AddRange(Similarity([.. values], "the tasks"));
        return curves.Count == 1 ? blocks : [.. blocks, new Section("The other tasks' curves", curves[1..]) { Folded = true }];
    }

    /// <summary>Bars of each measure of likeness, and of its change with the condition.</summary>
    public static IEnumerable<Block> Similarity(List<(string Group, OutcomeKey Key, double Value)> values, string over)
    {
        var groups = Occasions.ByArm(values.Select(one => one.Group));
        var panels = new List<Chart>();
        foreach (var measure in values.GroupBy(one => one.Key.Measure))
        {
            var targets = measure.Select(one => one.Key.Target).Distinct().ToList();
            var bars =
                from alike in measure.GroupBy(one => one.Group).OrderBy(alike => groups.IndexOf(alike.Key))
                let byTarget = alike.ToLookup(one => one.Key.Target, one => one.Value)
                select Bars(alike.Key, targets.Select(target => byTarget[target]), Occasions.ColourOf(alike.Key, groups));
            var axis = Statistics.Wording.WithUnit(Words(measure.Key), measure.First().Key.Unit == "%" ? "%" : "");
            panels.Add(new BarChart("", axis, targets, [.. bars]) { HeightPx = 230 });
        }

        var caption = $"Likeness of the two arms' curves (ILSK), mean ± SD over {over}. Area and Hausdorff are distances: "
            + "less is more alike.";
        return panels.Count == 0 ? [] : [new Figure(caption, panels) { Columns = 3 }];
    }

    private static Figure FourCurves(List<(MeasuredRecording Recording, MeanMovement Mean)> task)
    {
        var panels =
            from curve in Curves
            let traces = task.Where(one => curve.Of(one.Mean).Count > 0)
                .Select(one => OverCycle(one.Recording.Condition, curve.Of(one.Mean), one.Recording.Colour, one.Recording.Style))
            where traces.Any()
            select new XyChart(Cycle, curve.Axis, [.. traces]) { HeightPx = 210 };
        var (name, angle) = (task[0].Mean.Labels.AfterTask(task[0].Mean.Task), Words(task[0].Mean.MainAngle).ToLowerInvariant());
        return new Figure($"{name}: mean {angle}, its derivatives, and the compensatory angle.", [.. panels]) { Columns = 2 };
    }

    private static async Task<IEnumerable<Chart>> PathsAsync(
        StepContext context, MeanMovement mean, IEnumerable<MeasuredRecording> recordings, CancellationToken cancellation)
    {
        var (across, up, pivot) = mean.MainAngle switch
        {
            "shoulder_abduction" => ("outward", "up", "acromion"),
            "shoulder_rotation" => ("outward", "forward", "elbow"),
            _ => ("forward", "up", "elbow"),
        };
        var traces = new List<Trace>();
        foreach (var recording in recordings)
        {
            var found = await context.FindOutputAsync(recording.Input.Upstream, KinematicsSteps.Angles, cancellation);
            if (found?.SeriesNamed("positions") is not { } series)
            {
                continue;
            }

            var positions = (await Channels.LoadAsync(context.Store, series, cancellation)).Values;
            double[] Centimetres(string channel, int points) =>
            [
                .. recording.TrialsOf(mean.Task).Take(MostPaths)
                    .SelectMany(trial => Enumerable.Range(0, points)
                        .Select(point => series.IndexAt(double.Lerp(trial.StartS, trial.EndS, point / (points - 1.0))))
                        .Select(index => positions[channel][Math.Min(index, positions[channel].Length - 1)]).Append(double.NaN))
                    .Select(metres => 100 * metres),
            ];
            IEnumerable<Trace> Path(string name, string point, int points, TraceStyle style) => positions.ContainsKey($"{point}_up")
                ? [new(name, Centimetres($"{point}_{across}", points), Centimetres($"{point}_{up}", points), recording.Colour, style)]
                : [];

            traces.AddRange([.. Path(recording.Arm, "hand", 25, TraceStyle.Thin), .. Path("", pivot, 4, TraceStyle.Points)]);
        }

        var chart = new XyChart($"{Words(across)} (cm)", $"{Words(up)} (cm)", traces) { Title = mean.Task, HeightPx = 300 };
        return traces.Count == 0 ? [] : [chart];
    }
}
