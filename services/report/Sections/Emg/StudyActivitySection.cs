using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;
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
        var crowded = context.Input.Recordings.Select(input => input.Recording).GroupBy(recording => recording.Protocol?.Name)
            .Where(protocol => protocol.DistinctBy(item => (item.Participant.Site, item.Participant.Id)).Count() > MostListedPeople)
            .Select(protocol => protocol.Key).ToHashSet();
        IEnumerable<Outcome> Drawn(Recording recording, StepOutput output) => crowded.Contains(recording.Protocol?.Name)
            ? OverRepetitions(output.Of(EmgMeasures.MeanActivity))
            : [.. output.Of(EmgMeasures.MeanActivity), .. output.Of(EmgMeasures.CoactivationPeak),
                .. output.Of(EmgMeasures.CoactivationLag)];

        var families = ((await StatisticsSection.LoadAsync(context, cancellation))?.Families ?? []).ToLookup(family => family.Protocol);
        var blocks = new List<Block>();
        foreach (var protocol in await MuscleRecording.LoadAsync(context, Drawn, cancellation))
        {
            var significance = new Significance(families[protocol.Key]);
            var isListed = !crowded.Contains(protocol.First().Recording.Protocol?.Name);
            var tasks = protocol
                .SelectMany(
                    measured => measured.ByMeasure.SelectMany(measure => measure),
                    (measured, outcome) => new Entry(measured.Recording, measured.SubgroupOf(outcome), outcome))
                .OrderBy(entry => entry.Person, StringComparer.Ordinal)
                .GroupBy(entry => entry.Outcome.Key.Task).Where(task => task.DistinctBy(entry => entry.Person).Count() > 1);
            var caution = MuscleRecording.CautionOn(protocol);
            blocks.AddRange(tasks.Select(task =>
                new Section(Joined(protocol.Key, task.Key), [.. Blocks([.. task], significance, isListed, caution)])));
        }

        return new Section("Muscle activity", blocks);
    }

    private static IEnumerable<Block> Blocks(List<Entry> task, Significance significance, bool isListed, string caution)
    {
        var byMeasure = task.ToLookup(entry => entry.Outcome.Key.Measure == EmgMeasures.MeanActivity);
        var name = task[0].Outcome.Key.Task;
        var details = new List<Block>();
        foreach (var unit in byMeasure[true].GroupBy(entry => entry.Outcome.Key.Unit))
        {
            var means = unit.GroupBy(entry => (entry.Person, entry.Outcome.Key.Target, entry.Subgroup)).Select(own =>
                new Placed(own.Key.Target, own.Key.Subgroup, own.Average(entry => entry.Outcome.Value)) { Levels = own.First().Levels });
            var quantity = WithUnit(EmgMeasures.MeanActivity.Title, unit.Key);
            var bars = significance.Bars(quantity, EmgMeasures.MeanActivity, [.. means], name);
            var caption = $"Muscle activity in {name}: mean and SD of the participants' own means.{caution}";
            yield return new Figure(bars.Brackets.Count == 0 ? caption : $"{caption} {Significance.Legend}", bars) { IsHighlight = true };
            if (isListed)
            {
                var panels = unit.GroupBy(entry => entry.Outcome.Key.Target)
                    .Select(muscle => Bars(muscle.Key, quantity, muscle.Select(entry => entry.ByPerson)));
                details.Add(new Figure("Each participant's mean activity, with its SD over repetitions.", [.. panels]) { Columns = 2 });
            }
        }

        foreach (var pair in byMeasure[false].GroupBy(entry => entry.Outcome.Key.Target))
        {
            var conditions = Subgroup.InOrder(pair.Select(entry => entry.Subgroup));
            var values =
                from entry in pair
                let isLag = entry.Outcome.Key.Measure == EmgMeasures.CoactivationLag
                let heading = Wording.Heading(isLag ? EmgMeasures.CoactivationLag : EmgMeasures.CoactivationPeak)
                orderby isLag, conditions.IndexOf(entry.Subgroup)
                select (entry.Person, Joined(heading, entry.Subgroup.Name), entry.Outcome);
            details.Add(MuscleTables.OverRepetitions($"Coactivation of {pair.Key}", "Participant", [.. values]));
        }

        if (details.Count > 0)
        {
            yield return new Section("By participant", details) { Folded = true };
        }
    }

    private sealed record Entry(Recording Recording, Subgroup Subgroup, Outcome Outcome)
    {
        public string Person => $"{Recording.Participant.Site}/{Recording.Participant.Id}";

        public (string, string)[] Levels =>
        [
            .. Significance.LevelsOf(Recording, Outcome.Key.Task, Outcome.Key.Target),
            .. Outcome.Key.Labels.Select(label => (label.Key, label.Value)),
        ];

        public Placed ByPerson => new(Person, Subgroup, Outcome.Value);
    }
}
