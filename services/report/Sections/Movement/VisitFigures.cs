using Biomech.Contracts.Vocabulary;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;
using MathNet.Numerics.Statistics;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

/// <summary>How one person's leading measures change from visit to visit, or with any other label of the recordings.</summary>
internal static class VisitFigures
{
    private const int MostPanels = 9;
    private const int MostAnglesOfATask = 3;

    public static IEnumerable<Block> Of(List<MeasuredRecording> recordings)
    {
        var arms = recordings.GroupBy(recording => recording.Arm).Where(arm => MeasuredRecording.OccasionsOf(arm).Count > 1).ToList();
        if (arms.Count == 0)
        {
            return [];
        }

        var tasks = MeasuredRecording.TasksOf(recordings);
        var occasions = MeasuredRecording.OccasionsOf(recordings);
        var names = occasions.ConvertAll(occasion => occasion.Levels);
        var panels = new List<Chart>();
        var rows = new List<IReadOnlyList<TextCell>>();
        foreach (var (task, measure, angle) in Leading(recordings, tasks))
        {
            var groups = new List<BarGroup>();
            foreach (var arm in arms)
            {
                var byOccasion = arm.ToLookup(recording => recording.Occasion, recording => recording.Outcomes(task, measure, angle));
                var visits = occasions.ConvertAll(occasion => byOccasion[occasion].SelectMany(outcomes => outcomes).ToList());
                var values = visits.ConvertAll(visit => visit.Where(outcome => outcome.HasValue).Select(outcome => outcome.Value));
                groups.Add(Bars(arm.Key, values, Palette.OfGroup(arm.Key)));

                var change = Number(values[^1].Mean() - values[0].Mean(), "+0.0;-0.0;0.0");
                rows.Add([task, $"{measure.Title}: {Wording.TitleOf(angle)}", arm.Key, .. visits.Select(visit => MeanCell(visit)), change]);
            }

            var title = $"{Wording.TitleOf(angle)} in {task}";
            panels.Add(new BarChart("", Wording.Heading(measure), names, groups) { Title = title, HeightPx = 220 });
        }

        var labels = recordings.SelectMany(recording => recording.Cell.Labels.Keys).Distinct();
        var table = new TextTable(
            $"In degrees; the change is from {names[0]} to {names[^1]}. † marks flagged values.",
            ["Task", "Measure", "Arm", .. names, "Change"],
            rows);
        var figure = new Figure("Each arm's mean, with its SD over the repetitions.", panels) { Columns = Math.Clamp(panels.Count, 2, 3) };
        return [new Section($"Change with {string.Join(" and ", labels)}", [figure, table])];
    }

    private static IEnumerable<(string Task, Measure Measure, string Angle)> Leading(List<MeasuredRecording> all, List<string> tasks) =>
        from task in tasks
        let example = all.First(recording => recording.TrialsOf(task).Any())
        let measure = example.LeadingMeasure(task)
        from angle in example.LeadingAngles(task, measure).Take(Math.Clamp(MostPanels / tasks.Count, 1, MostAnglesOfATask))
        select (task, measure, angle);
}
