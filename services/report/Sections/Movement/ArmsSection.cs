using Biomech.Contracts.Steps;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Emg.OutcomeCharts;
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
        var protocols = (await MeasuredRecording.LoadAsync(context, cancellation))
            .GroupBy(recording => recording.Protocol + recording.FromEquipment).ToList();
        var blocks = new List<Block>();
        foreach (var protocol in protocols)
        {
            var recordings = protocol.ToList();
            var hasMeans = recordings.Any(recording => recording.Details.Means.Count > 0);
            List<Block> own =
            [
                .. hasMeans ? await MeanMovementFigures.BuildAsync(context, recordings, cancellation) : [Curves(recordings)],
                .. Coordination(recordings),
                .. VisitFigures.Of(recordings),
                MeasureTable.SectionOf(recordings),
            ];
            blocks.AddProtocol(protocol.Key, own, isOnlyProtocol: protocols.Count == 1);
        }

        return new Section("Movement of the two arms", blocks);
    }

    private static Figure Curves(List<MeasuredRecording> recordings)
    {
        List<XyChart> panels =
        [
            .. from task in MeasuredRecording.TasksOf(recordings)
               from angle in recordings.SelectMany(recording => recording.LeadingAngles(task)).Distinct().Take(AnglesOfEachTask)
               select Panel(recordings.FindAll(recording => recording.CurvesOf(task, angle).Any()), task, angle),
        ];
        return new Figure("Each task's leading angles: mean ± SD over the repetitions, with any targets dashed.", panels)
        {
            Columns = Math.Clamp(panels.Count, 1, AnglesOfEachTask),
            IsHighlight = true,
        };
    }

    private static XyChart Panel(List<MeasuredRecording> recordings, string task, string angle)
    {
        var traces =
            from condition in recordings.GroupBy(recording => recording.Subgroup.Name)
            let curves = condition.SelectMany(recording => recording.CurvesOf(task, angle)).ToList()
            select MeanTrace(condition.Key, curves, condition.First().Colour, condition.First().Style);
        var targets = recordings[0].TrialsOf(task).First().TargetsDeg;
        return new XyChart(Cycle, AngleAxis(angle), [.. traces])
        {
            Title = task,
            HeightPx = PanelHeightPx,
            HorizontalRules = targets.TryGetValue(angle, out var target) ? [new Rule(target)] : [],
        };
    }

    private static IEnumerable<Block> Coordination(List<MeasuredRecording> recordings)
    {
        var firsts = (
            from task in MeasuredRecording.TasksOf(recordings)
            from recording in recordings
            from trial in recording.TrialsOf(task).Where(HasPhases).Take(1)
            select (Task: task, Path: recording.PathOf(trial))).ToList();
        if (firsts.Count == 0)
        {
            yield break;
        }

        Chart[] paths = [.. firsts.GroupBy(first => first.Task, first => first.Path).Select(task => AngleAngle(task.Key, [.. task]))];
        yield return new Figure("One joint against the other in each task's first trial, from the black dot.", paths)
        {
            Columns = paths.Length == 4 ? 4 : Math.Clamp(paths.Length, 2, 3),
        };
        var strips = firsts.ConvertAll(first => ($"{first.Task}, {first.Path.Name}", first.Path.Coupling));
        yield return new Figure($"Which joint leads through those movements. {Unclassed}", PhaseMap(strips));
    }
}
