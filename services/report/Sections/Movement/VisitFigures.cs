using Biomech.Report.Charts;
using Biomech.Report.Documents;
using MathNet.Numerics.Statistics;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

/// <summary>How one person's leading measures change from visit to visit, or with any other label of the recordings.</summary>
internal static class VisitFigures
{
    private const int MostPanels = 9;

    public static IEnumerable<Block> Of(List<MeasuredRecording> recordings)
    {
        var arms = recordings.GroupBy(one => one.Arm).Where(arm => arm.DistinctBy(one => one.Occasion).Count() > 1).ToList();
        if (arms.Count == 0)
        {
            return [];
        }

        var (tasks, occasions) = (MeasuredRecording.TasksOf(recordings), Occasions.InOrder(recordings.Select(one => one.Occasion)));
        var (panels, rows) = (new List<Chart>(), new List<IReadOnlyList<TextCell>>());
        foreach (var task in tasks)
        {
            var example = recordings.First(one => one.TrialsOf(task).Any());
            var measure = example.LeadingMeasure(task);
            foreach (var angle in example.LeadingAngles(task, measure).Take(Math.Clamp(MostPanels / tasks.Count, 1, 3)))
            {
                var groups = new List<BarGroup>();
                foreach (var arm in arms)
                {
                    var outcomes = occasions.ConvertAll(occasion =>
                        arm.Where(one => one.Occasion == occasion).SelectMany(one => one.Outcomes(task, measure, angle)).ToList());
                    var values = outcomes.ConvertAll(visit => visit.Where(outcome => outcome.HasValue).Select(outcome => outcome.Value));
                    groups.Add(Bars(arm.Key, values, Palette.OfGroup(arm.Key)));
                    var change = Number(values[^1].Mean() - values[0].Mean(), "+0.0;-0.0;0.0");
                    rows.Add([task, $"{Words(measure)}: {Words(angle)}", arm.Key, .. outcomes.Select(visit => MeanCell(visit)), change]);
                }

                panels.Add(
                    new BarChart("", $"{Words(measure)} (°)", occasions, groups) { Title = $"{Words(angle)} in {task}", HeightPx = 220 });
            }
        }

        var labels = recordings.SelectMany(one => one.Recording.Labels.Where(label => label.Value != one.Arm)).Select(label => label.Key);
        var table = new TextTable(
            $"In degrees; the change is from {occasions[0]} to {occasions[^1]}. † marks flagged values.",
            ["Task", "Measure", "Arm", .. occasions, "Change"],
            rows);
        var figure = new Figure("Each arm's mean, with its SD over the repetitions.", panels) { Columns = Math.Clamp(panels.Count, 2, 3) };
        return [new Section($"Change with {string.Join(" and ", labels.Distinct())}", [figure, table])];
    }
}
