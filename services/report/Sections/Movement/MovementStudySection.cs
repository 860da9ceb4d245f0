using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

/// <summary>Movement over all participants of each protocol.</summary>
internal sealed class MovementStudySection : ISection
{
    public StepScope Scope => StepScope.Study;

    public int Order => 200;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var tests = await context.FindOutputAsync(context.UpstreamAt(Scope), StatisticsSteps.Tests, cancellation);
        var families = (tests?.DetailsAs<StudyStatistics>().Families ?? []).ToLookup(family => family.Protocol);
        var protocols = (await MeasuredRecording.LoadAsync(context, cancellation)).GroupBy(one => one.Protocol);
        var blocks = new List<Block>();
        foreach (var protocol in protocols.Where(protocol => protocol.DistinctBy(one => one.Person).Count() > 1))
        {
            var recordings = protocol.ToList();
            var significance = new Significance(families[protocol.Key]);
            List<Block> own = recordings.Any(one => one.Details.Means.Count > 0)
                ? [new StudyFigures(recordings).IndexBars(significance), .. await SimilarityAsync(context, tests, cancellation)]
                : [.. OfTrials(recordings, [.. families[protocol.Key]])];
            blocks.Add(new Section(ProtocolTitle(protocol.Key), own));
        }

        var calibration = await context.FindOutputAsync(context.UpstreamAt(Scope), KinematicsSteps.CalibrationSet, cancellation);
        if (calibration is { Tables: [var pairs, var sets] })
        {
            Block[] tables =
            [
                AsText("Each segment's two commonest pairs among the participants' three best.", pairs),
                AsText("The fewest items that hold one of them for every segment.", sets),
            ];
            blocks.Add(new Section("The smallest calibration", tables) { Folded = true });
        }

        return new Section("Movement", blocks);
    }

    private static IEnumerable<Block> OfTrials(List<MeasuredRecording> recordings, List<ComparisonFamily> families)
    {
        static Block[] Folded(string title, List<Block> blocks) => blocks.Count == 0 ? [] : [new Section(title, blocks) { Folded = true }];

        var figures = new StudyFigures(recordings);
        var isOneTask = MeasuredRecording.TasksOf(recordings).Count == 1;
        return
        [
            figures.Angles(new Significance(families)),
            .. isOneTask ? ComparisonGrids.OfOneTask(families) : [],
            .. figures.ByTrialLabel(),
            .. figures.Coordination(),
            .. figures.PeaksByPerson(),
            .. Folded("Every angle in boxes", [.. ComparisonBoxes.Of(families)]),
            .. Folded("Every angle in tables", isOneTask ? [] : [.. ComparisonGrids.OfAngles(families)]),
            .. GroupBoxes.Of(families, recordings),
        ];
    }

    private static async Task<IEnumerable<Block>> SimilarityAsync(StepContext context, StepOutput? tests, CancellationToken cancellation)
    {
        var scores = tests?.Tables.FirstOrDefault(table => table.Name == "participant_scores");
        var column = scores?.Columns.IndexOf("severity") ?? -1;
        var severities = (scores?.Rows ?? []).Where(row => column >= 0 && row.Cells[column].Text != "")
            .ToLookup(row => (Id: row.Cells[0].Text, Site: row.Cells[1].Text), row => row.Cells[column].Text);
        var means = new List<(string Group, OutcomeKey Key, double Value)>();

        // Healthy arms are so alike that a relative change of their distance runs to hundreds of percent, and would dwarf the patients'.
        var patients = context.Input.Participants.Where(person => person.Participant.Affected != Side.Unspecified).ToList();
        foreach (var person in patients.Count > 0 ? patients : [.. context.Input.Participants])
        {
            var outcomes = (await context.FindOutputAsync(person.Upstream, KinematicsSteps.Similarity, cancellation))?.Outcomes ?? [];
            var cohort = severities[(person.Participant.Id, person.Participant.Site)].FirstOrDefault(Wording.Cohort(person.Participant));
            means.AddRange(
                from outcome in outcomes
                where outcome.HasValue
                group outcome.Value by new OutcomeKey(outcome.Key) { Task = "" } into overTasks
                select (string.Join(", ", overTasks.Key.Labels.Values.Prepend(cohort)), overTasks.Key, overTasks.Average()));
        }

        return MeanMovementFigures.Similarity(means, patients.Count > 0 ? "the patients, by their Fugl-Meyer score" : "the participants");
    }
}
