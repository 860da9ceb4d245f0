using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

/// <summary>One recording's angles over time, and what was measured in them.</summary>
internal sealed class AngleSection : ISection
{
    private const int MostTasks = 8;
    private const int MostStrips = 24;

    private static readonly string[] Digits = ["thumb_flexion", "index_flexion", "middle_flexion"];
    private static readonly string[] Trunk = ["trunk_flexion", "trunk_lateral_flexion", "trunk_rotation"];

    public StepScope Scope => StepScope.Recording;

    public int Order => 200;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var found = await context.FindOutputAsync(context.UpstreamAt(Scope), KinematicsSteps.Angles, cancellation);
        if (found?.SeriesNamed("angles") is not { } series
            || await MeasuredRecording.LoadAsync(context, cancellation) is not [var measured])
        {
            return null;
        }

        var angles = await Channels.LoadAsync(context.Store, series, cancellation);
        var tasks = measured.Details.Trials.Select(trial => trial.Task).Distinct().ToList();
        var firsts = tasks.Take(MostTasks).Select(task => measured.TrialsOf(task).First()).ToList();
        var shown = tasks.SelectMany(measured.LeadingAngles).Distinct().Take(6).ToList();
        var whole = angles.Chart("", Degrees, shown, measured.Details.Trials.Min(trial => trial.StartS),
            measured.Details.Trials.Max(trial => trial.EndS), 600) with
        {
            HeightPx = 300,
            Bands = [.. measured.Details.Trials.Select(
                trial => new Band(trial.MarksS["onset"], trial.MarksS["offset"], measured.Details.Trials.Count > 12 ? "" : trial.Task))],
        };
        return new Section("Joint angles",
        [
            new Figure("Joint angles, with the measured movements shaded.", whole) { IsHighlight = true },
            .. Moments(firsts, angles, shown),
            .. DriftRemoval(firsts, measured),
            .. await BesideEnvelopesAsync(context, firsts[0], angles, shown, cancellation),
            .. Repetitions(measured),
            .. Coordination(measured),
            new Section("Measures", [.. tasks.Select(task => MeasureTable.Of(task, [measured]))]) { Folded = tasks.Count > 1 },
        ]);
    }

    private static IEnumerable<Block> Moments(List<MeasuredTrial> firsts, Channels angles, List<string> shown)
    {
        if (firsts.FindAll(trial => trial.MarksS.ContainsKey("hold_start")) is { Count: > 0 } holds)
        {
            yield return new Figure("The first trial of each task. The hold is shaded green.",
                [.. holds.Select(trial => angles.During(trial.Task, Degrees, shown, trial) with
            {
                Bands = [new Band(trial.MarksS["hold_start"], trial.MarksS["hold_end"], Colour: Palette.Green)],
            })])
            { Columns = 2 };
        }

        if (firsts.Find(trial => trial.MarksS.ContainsKey("placing")) is { } placed)
        {
            Rule[] rules = [new(placed.MarksS.GetValueOrDefault("grasp", double.NaN), "Grasp", Palette.Green),
                new(placed.MarksS["placing"], "Placing", Palette.Vermilion)];
            Chart[] panels = [angles.During("Arm", Degrees, shown, placed), angles.During("Fingers", Degrees, Digits, placed),
                angles.During("Trunk", Degrees, Trunk, placed)];
            yield return new Figure($"The first trial of {placed.Task}.", [.. panels.Where(panel => panel is XyChart { Traces.Count: > 0 })
                .Select(panel => panel with { VerticalRules = Array.FindAll(rules, rule => double.IsFinite(rule.At)) })]);
        }
    }

    private static IEnumerable<Block> DriftRemoval(List<MeasuredTrial> firsts, MeasuredRecording measured)
    {
        if (firsts.Find(trial => trial is { Detrended: true, MainAngle: not "" }) is { } trial
            && measured.CurvesOf(trial.Task, trial.MainAngle).FirstOrDefault() is { } before
            && measured.Output.Curves.FirstOrDefault(curve => curve.Key is { Measure: "detrended_angle" } key && key.Task == trial.Task
            && key.Target == trial.MainAngle) is { } after)
        {
            yield return new Figure($"{Words(trial.MainAngle)} in the first trial of {trial.Task}, before and after drift was removed.",
                new XyChart(Progress, Degrees,
                    [OverProgress("Before", before, Palette.Muted), OverProgress("After", after.Values, Palette.Ink, TraceStyle.Dashed)])
                {
                    HeightPx = PanelHeightPx,
                });
        }
    }

    private static async Task<IEnumerable<Block>> BesideEnvelopesAsync(
        StepContext context, MeasuredTrial trial, Channels angles, List<string> shown, CancellationToken cancellation)
    {
        foreach (var step in context.UpstreamAt(StepScope.Recording)
            .Where(step => step.Output is not null && step.Step.StartsWith(ServiceNames.EmgProcessing, StringComparison.Ordinal)))
        {
            if ((await context.Store.LoadMessageAsync<StepOutput>(step.Output, cancellation)).SeriesNamed("envelopes") is { } series)
            {
                var envelopes = await Channels.LoadAsync(context.Store, series, cancellation);
                return [new Figure($"Angles and muscle activity in the first trial of {trial.Task}, on one clock.",
                    angles.During("", Degrees, shown, trial), envelopes.During(
                        "", series.Unit == "" ? "Envelope" : $"Envelope ({series.Unit})", series.Channels.Take(8), trial))];
            }
        }

        return [];
    }

    private static IEnumerable<Block> Repetitions(MeasuredRecording measured) => measured.Details.Means.Count == 0 ? [] :
    [
        new Figure("Each task's repetitions in grey, under their mean.",
            [.. measured.Details.Means.Select(mean => new XyChart(Progress, $"{Words(mean.MainAngle)} (°)",
        [
            .. measured.CurvesOf(mean.Task, mean.MainAngle).Select(curve => OverProgress("", curve, Palette.Muted, TraceStyle.Thin)),
            OverProgress("", mean.Angle, measured.Colour),
        ])
        { Title = mean.Task, HeightPx = PanelHeightPx })])
        { Columns = 3 },
    ];

    private static IEnumerable<Block> Coordination(MeasuredRecording measured)
    {
        var coupled = measured.Details.Trials.Where(trial => trial.Coupling?.Phases.Any(phase => phase >= 0) == true).Take(MostStrips)
            .ToList();
        if (coupled.Count > 0)
        {
            var tasks = coupled.ConvertAll(trial => trial.Task).Distinct().ToList();
            var alike = coupled.Where(trial => trial.Coupling.Proximal == coupled[0].Coupling.Proximal);
            yield return new Figure("One joint against the other from the black dot, and which of them leads through each movement.",
                AngleAngle("", [.. alike.Select(
                    trial => (trial.Task, trial.Coupling, (string?)Palette.Series(tasks.IndexOf(trial.Task)), TraceStyle.Line))]),
                PhaseMap([.. coupled.Select(
                    trial => ($"{trial.Task} {string.Join(' ', trial.Labels.Values.Append($"{trial.Repetition}"))}", trial.Coupling))]))
            { Columns = 2 };
        }
    }
}
