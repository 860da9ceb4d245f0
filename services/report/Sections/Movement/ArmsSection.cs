using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

/// <summary>A participant's affected arm beside the unaffected one, against what each task asks for.</summary>
internal sealed class ArmsSection : ISection
{
    private const int AnglesOfEachTask = 3;

    public StepScope Scope => StepScope.Participant;

    public int Order => 200;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var protocols = (await MeasuredRecording.LoadAsync(context, cancellation)).GroupBy(one => one.Protocol).ToList();
        var blocks = new List<Block>();
        foreach (var protocol in protocols)
        {
            var recordings = protocol.ToList();
            var tasks = recordings.SelectMany(one => one.Details.Trials).Select(trial => trial.Task).Distinct().ToList();
            var hasMeans = recordings.Any(one => one.Details.Means.Count > 0);
            List<Block> own =
            [
                .. hasMeans ? await MeanMovementFigures.BuildAsync(context, recordings, cancellation) : [Curves(recordings, tasks)],
                .. Coordination(recordings, tasks),
                new Section("Measures", [.. tasks.Select(task => MeasureTable.Of(task, recordings))]) { Folded = tasks.Count > 1 },
            ];
            blocks.AddRange(protocols.Count == 1
                ? own
                : [new Section(protocol.Key == "" ? "Without a protocol" : $"Protocol {protocol.Key}", own)]);
        }

        return new Section("Movement of the two arms", blocks);
    }

    private static Figure Curves(List<MeasuredRecording> recordings, List<string> tasks)
    {
        XyChart Panel(string task, string angle)
        {
            var conditions = recordings.Where(one => one.CurvesOf(task, angle).Any()).GroupBy(one => one.Condition);
            var targets = recordings.SelectMany(one => one.TrialsOf(task)).First().TargetsDeg;
            return new XyChart(Progress, $"{Words(angle)} (°)", [.. conditions.Select(condition => MeanTrace(
                condition.Key, [.. condition.SelectMany(one => one.CurvesOf(task, angle))], condition.First().Colour,
                    condition.First().Style))])
            {
                Title = task,
                HeightPx = 240,
                HorizontalRules = targets.TryGetValue(angle, out var target) ? [new Rule(target, "target")] : [],
            };
        }

        var panels = tasks.SelectMany(task => recordings.SelectMany(one => one.LeadingAngles(task)).Distinct().Take(AnglesOfEachTask)
            .Select(angle => Panel(task, angle))).ToList();
        return new Figure("Mean ± SD over the repetitions, with the task's targets dashed.",
            panels) { Columns = Math.Clamp(panels.Count, 1, AnglesOfEachTask), IsHighlight = true };
    }

    private static IEnumerable<Block> Coordination(List<MeasuredRecording> recordings, List<string> tasks)
    {
        var firsts = tasks.SelectMany(task => recordings.SelectMany(one => one.TrialsOf(task)
            .Where(trial => trial.Coupling?.Phases.Any(phase => phase >= 0) == true).Take(1)
            .Select(trial => (Recording: one, Trial: trial)))).ToList();
        if (firsts.Count > 0)
        {
            Chart[] paths = [.. firsts.GroupBy(one => one.Trial.Task).Select(task => AngleAngle(
                task.Key, [.. task.Select(
                    one => (one.Recording.Condition, one.Trial.Coupling, (string?)one.Recording.Colour, one.Recording.Style))]))];
            yield return new Figure("One joint against the other in each task's first trial, from the black dot.",
                paths) { Columns = Math.Clamp(paths.Length, 2, 3) };
            yield return new Figure("Which joint leads through those movements.",
                PhaseMap([.. firsts.Select(one => ($"{one.Trial.Task}, {one.Recording.Condition}", one.Trial.Coupling))]));
        }
    }
}
