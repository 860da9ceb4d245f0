using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;
using static Biomech.Report.Sections.Emg.OutcomeCharts;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

/// <summary>Urra's figures of mean curves, paths, and the likeness of the two arms.</summary>
internal static class MeanMovementFigures
{
    private const int MostPaths = 10;
    private const int PointsOfAPath = 25;
    private const int PointsOfAPivot = 4;

    private static readonly (string Axis, Func<MeanMovement, IReadOnlyList<double>> Of)[] Curves =
    [
        (Degrees, mean => mean.Angle), ("Velocity (°/%)", mean => mean.Velocity),
        ("Acceleration (°/%²)", mean => mean.Acceleration), ("Compensation (°)", mean => mean.Compensation),
    ];

    public static async Task<List<Block>> BuildAsync(
        StepContext context, List<MeasuredRecording> recordings, CancellationToken cancellation)
    {
        var means = recordings.SelectMany(recording => recording.Details.Means.Select(mean => (Recording: recording, Mean: mean))).ToList();
        var tasks = means.GroupBy(entry => entry.Mean.Labels.AfterTask(entry.Mean.Task));
        var curves = tasks.Select(task => FourCurves([.. task])).ToList();
        List<Block> blocks = [curves[0] with { IsHighlight = true }];

        var paths = new List<Chart>();
        foreach (var (_, mean) in means.DistinctBy(entry => entry.Mean.MainAngle))
        {
            var arms = recordings.Where(recording => recording.TrialsOf(mean.Task).Any()).DistinctBy(recording => recording.Arm);
            paths.AddRange(await PathsAsync(context, mean, arms, cancellation));
        }

        const string caption = "The hand's paths in the plane of each movement, with the joint that should stay put as dots.";
        blocks.AddFigure(new Figure(caption, paths) { Columns = 3 });

        var design = new StudyDesign(context.Input.Recordings);

        var similarity = await context.FindOutputAsync(context.UpstreamAt(StepScope.Participant), KinematicsSteps.Similarity, cancellation);
        var values = (similarity?.Outcomes ?? []).Where(outcome => outcome.HasValue)
            .Select(outcome => (Subgroup.Of("", design.ConditionOf(outcome.Key.Labels)), outcome.Key, outcome.Value));
        blocks.AddFigure(Similarity([.. values], "the tasks"));
        blocks.AddFolded("The other tasks' curves", curves[1..]);
        return blocks;
    }

    /// <summary>Bars of each measure of likeness, and of its change with the condition.</summary>
    public static Figure Similarity(List<(Subgroup Group, OutcomeKey Key, double Value)> values, string over)
    {
        var groups = Subgroup.InOrder(values.Select(entry => entry.Group));
        var panels = new List<Chart>();
        foreach (var measure in values.GroupBy(entry => entry.Key.Measure))
        {
            var targets = measure.Select(entry => entry.Key.Target).Distinct().ToList();
            var bars =
                from alike in measure.GroupBy(entry => entry.Group).OrderBy(alike => groups.IndexOf(alike.Key))
                let byTarget = alike.ToLookup(entry => entry.Key.Target, entry => entry.Value)
                select Bars(alike.Key.Name, targets.Select(target => byTarget[target]), alike.Key.ColourAmong(groups));
            var axis = Wording.WithUnit(Wording.TitleOf(measure.Key), measure.First().Key.Unit);
            panels.Add(new BarChart("", axis, targets, [.. bars]) { HeightPx = 230 });
        }

        var caption = $"Likeness of the two arms' curves (ILSK), mean ± SD over {over}. Area and Hausdorff are distances: "
            + "less is more alike.";
        return new Figure(caption, panels) { Columns = 3 };
    }

    private static Figure FourCurves(List<(MeasuredRecording Recording, MeanMovement Mean)> task)
    {
        var panels =
            from curve in Curves
            let traces =
                from entry in task
                where curve.Of(entry.Mean).Count > 0
                let recording = entry.Recording
                select OverCycle(recording.Subgroup.Name, curve.Of(entry.Mean), recording.Colour, recording.Style)
            where traces.Any()
            select new XyChart(Cycle, curve.Axis, [.. traces]) { HeightPx = 210 };
        var name = task[0].Mean.Labels.AfterTask(task[0].Mean.Task);
        var angle = Wording.TargetInWords(task[0].Mean.MainAngle);
        return new Figure($"{name}: mean {angle}, its derivatives, and the compensatory angle.", [.. panels]) { Columns = 2 };
    }

    /// <summary>The directions that span the plane of a movement, and the joint about which it turns.</summary>
    private static (string Across, string Up, string Pivot) ViewOf(string mainAngle)
    {
        if (mainAngle == ArmAngles.ShoulderAbduction)
        {
            return ("outward", "up", "acromion");
        }

        return mainAngle == ArmAngles.ShoulderRotation ? ("outward", "forward", "elbow") : ("forward", "up", "elbow");
    }

    private static async Task<IEnumerable<Chart>> PathsAsync(
        StepContext context, MeanMovement mean, IEnumerable<MeasuredRecording> recordings, CancellationToken cancellation)
    {
        var (across, up, pivot) = ViewOf(mean.MainAngle);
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
            void AddPath(string name, string point, int points, TraceStyle style)
            {
                if (positions.ContainsKey($"{point}_up"))
                {
                    var x = Centimetres($"{point}_{across}", points);
                    var y = Centimetres($"{point}_{up}", points);
                    traces.Add(new Trace(name, x, y, recording.Colour, style));
                }
            }

            AddPath(recording.Arm, "hand", PointsOfAPath, TraceStyle.Thin);
            AddPath("", pivot, PointsOfAPivot, TraceStyle.Points);
        }

        var chart = new XyChart($"{Wording.Capital(across)} (cm)", $"{Wording.Capital(up)} (cm)", traces)
        {
            Title = mean.Task,
            HeightPx = 300,
        };
        return traces.Count == 0 ? [] : [chart];
    }
}
