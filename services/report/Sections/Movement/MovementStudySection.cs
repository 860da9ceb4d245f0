using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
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
        var protocols = (await MeasuredRecording.LoadAsync(context, cancellation)).GroupBy(recording => recording.Protocol);
        var design = new StudyDesign(context.Input.Recordings);
        var blocks = new List<Block>();
        foreach (var protocol in protocols.Where(protocol => protocol.DistinctBy(recording => recording.Person).Count() > 1))
        {
            var recordings = protocol.ToList();
            var own = new List<Block>();
            if (recordings.Any(recording => recording.Details.Means.Count > 0))
            {
                own.Add(new StudyFigures(recordings).IndexBars(new Significance(families[protocol.Key])));
                own.AddFigure(await SimilarityAsync(context, design, tests, cancellation));
            }
            else
            {
                own.AddRange(OfTrials(recordings, [.. families[protocol.Key]], design));
            }

            blocks.Add(new Section(Wording.ProtocolTitle(protocol.Key), own));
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

    private static List<Block> OfTrials(List<MeasuredRecording> recordings, List<ComparisonFamily> families, StudyDesign design)
    {
        var figures = new StudyFigures(recordings);
        var isOneTask = MeasuredRecording.TasksOf(recordings).Count == 1;
        var significance = new Significance(families);
        List<Block> blocks =
            [.. recordings.GroupBy(recording => recording.FromEquipment, (_, alike) => new StudyFigures([.. alike]).Angles(significance))];
        if (isOneTask)
        {
            blocks.AddRange(ComparisonGrids.OfOneTask(families, design));
        }

        blocks.AddRange([.. figures.ByTrialLabel(), .. figures.Coordination(), .. figures.PeaksByPerson()]);
        blocks.AddFolded("Every angle in boxes", ComparisonBoxes.Of(families, design));
        if (!isOneTask)
        {
            blocks.AddFolded("Every angle in tables", ComparisonGrids.OfAngles(families));
        }

        blocks.AddRange(GroupBoxes.Of(families, recordings));
        return blocks;
    }

    private static async Task<Figure> SimilarityAsync(
        StepContext context, StudyDesign design, StepOutput? tests, CancellationToken cancellation)
    {
        var scores = tests?.Tables.FirstOrDefault(table => table.Name == "participant_scores");
        var column = scores?.Columns.IndexOf(ParticipantColumns.Severity) ?? -1;
        var severities = (scores?.Rows ?? []).Where(row => column >= 0 && row.Cells[column].Text != "")
            .ToLookup(row => (Id: row.Cells[0].Text, Site: row.Cells[1].Text), row => row.Cells[column].Text);
        var means = new List<(Subgroup Group, OutcomeKey Key, double Value)>();

        // Healthy arms are so alike that a relative change of their distance runs to hundreds of percent, and would dwarf the patients'.
        var patients = context.Input.Participants.Where(person => person.Participant.Affected != Side.Unspecified).ToList();
        foreach (var person in patients.Count > 0 ? patients : [.. context.Input.Participants])
        {
            var outcomes = (await context.FindOutputAsync(person.Upstream, KinematicsSteps.Similarity, cancellation))?.Outcomes ?? [];
            var participant = person.Participant;
            var cohort = severities[(participant.Id, participant.Site)].FirstOrDefault(StudyDesign.CohortOf(participant));
            means.AddRange(
                from outcome in outcomes
                where outcome.HasValue
                group outcome.Value by new OutcomeKey(outcome.Key) { Task = "" } into overTasks
                select (Subgroup.Of(cohort, design.ConditionOf(overTasks.Key.Labels)), overTasks.Key, overTasks.Average()));
        }

        return MeanMovementFigures.Similarity(means, patients.Count > 0 ? "the patients, by their Fugl-Meyer score" : "the participants");
    }
}
