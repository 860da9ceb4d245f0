using Biomech.Contracts.Steps;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;
using static Biomech.Report.Sections.Emg.OutcomeCharts;

namespace Biomech.Report.Sections.Emg;

/// <summary>One person's muscle activity, arm beside arm and condition beside condition.</summary>
internal sealed class ParticipantActivitySection : ISection
{
    private const int MostCategoriesInHalfAPage = 10;

    private static readonly Measure[] Drawn =
    [
        EmgMeasures.MeanActivity, EmgMeasures.CoactivationPeak, EmgMeasures.RepetitionDuration, EmgMeasures.DurationMean,
        EmgMeasures.DurationSd,
    ];

    public StepScope Scope => StepScope.Participant;

    public int Order => 300;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var blocks = new List<Block>();
        var protocols = await MuscleRecording.LoadAsync(context, (_, output) => Drawn.SelectMany(name => output.Of(name)), cancellation);
        foreach (var protocol in protocols.Where(protocol => protocol.Count() > 1))
        {
            List<MuscleRecording> recordings = [.. protocol];
            var caption = $"Mean activity of each muscle, with its SD over repetitions.{MuscleRecording.CautionOn(recordings)}";
            List<Block> own = [.. ByTask(recordings, EmgMeasures.MeanActivity, caption)];
            own.AddFolded("Coactivation", ByTask(recordings, EmgMeasures.CoactivationPeak, "Each pair of muscles: mean and SD."));
            own.AddFolded("Durations", Durations(recordings));
            blocks.AddProtocol(protocol.Key, own, isOnlyProtocol: protocols.Count == 1);
        }

        return new Section("Muscle activity", blocks);
    }

    private static IEnumerable<Figure> ByTask(List<MuscleRecording> recordings, Measure measure, string caption)
    {
        var tasks =
            from recording in recordings
            from outcome in recording.ByMeasure[measure]
            group new Placed(outcome.Key.Target, recording.SubgroupOf(outcome), outcome.Value) by (outcome.Key.Task, outcome.Key.Unit);
        var panels = tasks.Select(task => Bars(task.Key.Task, WithUnit(measure.Title, task.Key.Unit), task)).ToList();
        if (panels.Count > 0)
        {
            var areNarrow = panels.TrueForAll(panel => panel.Categories.Count <= MostCategoriesInHalfAPage);
            yield return new Figure(caption, panels) { Columns = areNarrow ? 2 : 1 };
        }
    }

    private static IEnumerable<Figure> Durations(List<MuscleRecording> recordings)
    {
        var repeated = recordings.FindAll(recording => recording.ByMeasure.Contains(EmgMeasures.DurationSd));
        if (repeated.Count == 0)
        {
            yield break;
        }

        var durations = (
            from recording in recordings
            from outcome in recording.ByMeasure[EmgMeasures.RepetitionDuration]
            select new Placed(TaskOf(outcome), recording.Subgroup, outcome.Value)).ToList();
        var axis = Wording.Heading(EmgMeasures.RepetitionDuration);
        var bars = Bars("", axis, durations);
        Trace SpreadOf(MuscleRecording recording) => new(
            recording.Subgroup.Name,
            [.. recording.ByMeasure[EmgMeasures.DurationMean].Select(outcome => outcome.Value)],
            [.. recording.ByMeasure[EmgMeasures.DurationSd].Select(outcome => outcome.Value)],
            bars.Groups.First(group => group.Name == recording.Subgroup.Name).Colour,
            TraceStyle.Points);
        var spread = new XyChart(
            Wording.Heading(EmgMeasures.DurationMean), Wording.Heading(EmgMeasures.DurationSd), repeated.ConvertAll(SpreadOf));
        const string caption =
            "Durations: mean and SD; quartiles with whiskers to 1.5 interquartile ranges; and each task's SD against its mean.";
        yield return new Figure(caption, bars, Boxes("", axis, durations), spread) { Columns = 2 };
    }
}
