using Biomech.Contracts.Steps;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Emg.OutcomeCharts;

namespace Biomech.Report.Sections.Emg;

/// <summary>One person's muscle activity, arm beside arm and condition beside condition.</summary>
internal sealed class ParticipantActivitySection : ISection
{
    private static readonly string[] Measures =
        ["mean_activity", "coactivation_peak", "repetition_duration", "duration_mean", "duration_sd"];

    public StepScope Scope => StepScope.Participant;

    public int Order => 300;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var blocks = new List<Block>();
        var protocols =
            await MuscleRecording.LoadAsync(context, (_, output) => Measures.SelectMany(name => output.Of(name)), cancellation);
        foreach (var protocol in protocols.Where(protocol => protocol.Count() > 1))
        {
            List<MuscleRecording> recordings = [.. protocol];
            var caption = $"Mean activity of each muscle, with its SD over repetitions.{MuscleRecording.CautionOn(recordings)}";
            var own = new List<Block>(ByTask(recordings, "mean_activity", "Mean activity", caption));
            Block[] pairs = [.. ByTask(recordings, "coactivation_peak", "Peak correlation (r)", "Each pair of muscles: mean and SD.")];
            own.AddRange(pairs.Length > 0 ? [new Section("Coactivation", pairs) { Folded = true }] : []);
            Block[] durations = [.. Durations(recordings)];
            own.AddRange(durations.Length > 0 ? [new Section("Durations", durations) { Folded = true }] : []);
            var titled = new Section(Movement.MovementCharts.ProtocolTitle(protocol.Key), own) { Folded = blocks.Count > 0 };
            blocks.AddRange(protocols.Count == 1 ? own : [titled]);
        }

        return new Section("Muscle activity", blocks);
    }

    private static IEnumerable<Figure> ByTask(List<MuscleRecording> recordings, string measure, string quantity, string caption)
    {
        var panels = recordings
            .SelectMany(
                one => one.ByMeasure[measure],
                (one, outcome) => (outcome.Key, Value: new Placed(outcome.Key.Target, one.ConditionOf(outcome), outcome.Value)))
            .GroupBy(entry => (entry.Key.Task, entry.Key.Unit), entry => entry.Value)
            .Select(task => Bars(task.Key.Task, WithUnit(quantity, task.Key.Unit), task)).ToList();
        return panels.Count > 0
            ? [new Figure(caption, panels) { Columns = panels.TrueForAll(panel => panel.Categories.Count <= 10) ? 2 : 1 }]
            : [];
    }

    private static IEnumerable<Figure> Durations(List<MuscleRecording> recordings)
    {
        var durations = recordings
            .SelectMany(
                one => one.ByMeasure["repetition_duration"],
                (one, outcome) => new Placed(TaskOf(outcome), one.Condition, outcome.Value))
            .ToList();
        if (!recordings.Exists(one => one.ByMeasure.Contains("duration_sd")))
        {
            return [];
        }

        var bars = Bars("", "Duration (s)", durations);
        var traces = recordings
            .Where(one => one.ByMeasure.Contains("duration_sd"))
            .SelectMany(one =>
            {
                double[] means = [.. one.ByMeasure["duration_mean"].Select(outcome => outcome.Value)],
                    sds = [.. one.ByMeasure["duration_sd"].Select(outcome => outcome.Value)];
                var colour = bars.Groups.First(group => group.Name == one.Condition).Colour;
                return WithLine(new Trace(one.Condition, means, sds, colour, TraceStyle.Points));
            });
        const string caption =
            "Durations: mean and SD; quartiles with whiskers to 1.5 interquartile ranges; and each task's SD against its mean.";
        return
        [
            new Figure(caption, bars, Boxes("", "Duration (s)", durations), new XyChart("Mean duration (s)", "SD (s)", [.. traces]))
            {
                Columns = 2,
            },
        ];
    }
}
