using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Movement;
using Biomech.Report.Sections.Statistics;

namespace Biomech.Report.Sections.ArmUse;

/// <summary>A participant's arm use at each visit: its measures, its average day, the two arms' density plot, and each day.</summary>
internal sealed class ArmUseSection : ISection
{
    public StepScope Scope => StepScope.Participant;

    public int Order => 240;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        if (await context.FindOutputAsync(context.UpstreamAt(Scope), ArmUseSteps.ArmUse, cancellation) is not { } output)
        {
            return null;
        }

        var design = new StudyDesign(context.Input.Recordings);
        var recordings = context.Input.Recordings.ToDictionary(input => input.Recording.Id, input => input.Recording);
        var visits = output.DetailsAs<ArmUseDetails>().Visits.Select(visit => new VisitOfWear(visit, recordings, design)).ToList();
        List<Block> blocks = [OverallTable(visits, output)];
        blocks.AddFigure(new Figure(
            "The average day: the share of seconds in which each arm is active, while the sensors are worn.",
            visits.ConvertAll(visit => visit.AverageDay()))
        { IsHighlight = true });
        blocks.AddFigure(new Figure(
            "Each second with an active arm, by how the movement is shared between the arms and how hard it is. Equal arms make a "
                + "symmetrical plot. At -7 the unaffected or dominant arm moves alone, and at 7 the other.",
            [.. visits.SelectMany(visit => visit.Density())])
        { Columns = 2 });
        foreach (var visit in visits)
        {
            var days = new Figure(
                "The share of active seconds. Grey: no sensor looks worn. In an arm's colour: its sensor alone looks unworn, "
                    + "as a paretic or sleeping arm's may.",
                visit.Days());
            blocks.AddFolded($"Day by day: {visit.Name}", [days, DayTable(visit, output)]);
        }

        if (!output.Outcomes.Any(outcome => outcome.Key.Measure == ArmUseMeasures.GmacTime))
        {
            blocks.Add(new Paragraph("For GMAC, give the axis that points to the hand in kinematics.arm_use.forearm_axis."));
        }

        return new Section("Arm use in daily life", blocks);
    }

    private static TextTable OverallTable(List<VisitOfWear> visits, StepOutput output) => Table(
        "Over all days. Wear times are totals, and other times those of an average day.",
        visits.ConvertAll(visit => (Wording.Capital(visit.Name), visit.OutcomesIn(output, day: 0))));

    private static TextTable DayTable(VisitOfWear visit, StepOutput output) => Table(
        "The days on which a sensor was worn.",
        [.. Enumerable.Range(1, visit.DayCount)
            .Select(day => ($"Day {day}", Outcomes: visit.OutcomesIn(output, day)))
            .Where(day => day.Outcomes.Count > 0)]);

    private static TextTable Table(string caption, List<(string Heading, List<(string Arm, Outcome Outcome)> Outcomes)> columns)
    {
        IReadOnlyList<TextCell> Row(Measure measure, string arm) =>
        [
            Wording.Heading(measure),
            arm,
            .. columns.Select(column => MovementCharts.MeanCell(
                column.Outcomes.Where(own => own.Arm == arm && own.Outcome.Key.Measure == measure).Select(own => own.Outcome),
                measure.Unit is MeasureUnits.Hours or MeasureUnits.None ? "0.00" : "0")),
        ];

        var arms = columns.SelectMany(column => column.Outcomes).ToLookup(own => own.Outcome.Key.Measure, own => own.Arm);
        var rows = Terms.All<Measure>().SelectMany(measure => arms[measure].Distinct(), Row);
        return new TextTable(
            $"{caption} † marks flagged values; outcomes.csv names the flags.",
            ["Measure", "Arm", .. columns.Select(column => column.Heading)],
            [.. rows]);
    }
}
