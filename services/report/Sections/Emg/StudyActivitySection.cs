using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Emg.OutcomeCharts;

namespace Biomech.Report.Sections.Emg;

/// <summary>Muscle activity over the study's participants, by condition.</summary>
internal sealed class StudyActivitySection : ISection
{
    private const int MostListedPeople = 24;

    public StepScope Scope => StepScope.Study;

    public int Order => 300;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var blocks = new List<Block>();
        foreach (
            var protocol in await MeasuredRecording.LoadAsync(
                context,
                ["mean_activity", "coactivation_peak", "coactivation_lag"],
                cancellation))
        {
            var tasks = protocol
                .SelectMany(
                    one => one.ByMeasure.SelectMany(measure => measure),
                    (one, outcome) => new Entry(one.Recording, one.ConditionOf(outcome), outcome))
                .GroupBy(entry => entry.Outcome.Key.Task).Where(task => task.DistinctBy(entry => entry.Person).Count() > 1);
            blocks.AddRange(tasks.Select(task => new Section(Joined(protocol.Key, task.Key), [.. Blocks([.. task])]) { Folded = true }));
        }

        return new Section("Muscle activity across participants", blocks);
    }

    private static IEnumerable<Block> Blocks(List<Entry> task)
    {
        var isListed = task.DistinctBy(entry => entry.Person).Count() <= MostListedPeople;
        foreach (var unit in task.Where(entry => entry.Outcome.Key.Measure == "mean_activity").GroupBy(entry => entry.Outcome.Key.Unit))
        {
            var means = unit.GroupBy(entry => (entry.Person, entry.Outcome.Key.Target, entry.Condition))
                .Select(own => new Placed(own.Key.Target, own.Key.Condition, own.Average(entry => entry.Outcome.Value)));
            var quantity = WithUnit("Mean activity", unit.Key);
            yield return new Figure("Mean activity: mean and SD of the participants' own means.", Bars("", quantity, means));
            if (isListed)
            {
                var panels = unit.GroupBy(entry => entry.Outcome.Key.Target)
                    .Select(muscle => Bars(muscle.Key, quantity, muscle.Select(entry => entry.ByPerson)));
                yield return new Figure("Each participant's mean activity, with its SD over repetitions.", [.. panels]) { Columns = 2 };
            }
        }

        foreach (
            var pair in task.Where(entry => isListed && entry.Outcome.Key.Measure != "mean_activity")
                .GroupBy(entry => entry.Outcome.Key.Target))
        {
            var values = pair.Select(entry =>
                entry.ByPerson with
                {
                    Group = Joined(entry.Outcome.Key.Unit == "s" ? "Lag (s)" : "Peak", entry.Condition),
                });
            yield return MuscleTables.Summary($"Coactivation of {pair.Key}: mean (SD)", "Participant", values, "0.00");
        }
    }

    private sealed record Entry(Recording Recording, string Condition, Outcome Outcome)
    {
        public string Person => $"{Recording.Participant.Site}/{Recording.Participant.Id}";

        public Placed ByPerson => new(Person, Condition, Outcome.Value);
    }
}
