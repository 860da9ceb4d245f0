using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;

namespace Biomech.Report.Sections.ArmUse;

/// <summary>The leading measures of arm use over the study, by cohort or arm and by visit.</summary>
internal sealed class ArmUseStudySection : ISection
{
    private static readonly Measure[] Shown =
    [
        ArmUseMeasures.UseRatio, ArmUseMeasures.MagnitudeRatio, ArmUseMeasures.BilateralMagnitude, ArmUseMeasures.GmacRatio,
        ArmUseMeasures.HoursOfUse, ArmUseMeasures.GmacShare,
    ];

    public StepScope Scope => StepScope.Study;

    public int Order => 240;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var design = new StudyDesign(context.Input.Recordings);
        var recordings = context.Input.Recordings.ToDictionary(input => input.Recording.Id, input => input.Recording);
        var values = new List<Value>();
        foreach (var person in context.Input.Participants)
        {
            var output = await context.FindFieldsAsync(person.Upstream, ArmUseSteps.ArmUse, [StepOutput.OutcomesFieldNumber], cancellation);
            foreach (var outcome in output?.Outcomes.Where(outcome => outcome is { HasValue: true, Key.Repetition: 0 }) ?? [])
            {
                var recording = recordings.GetValueOrDefault(outcome.Key.Recording);
                var group = recording is { Side: not Side.Unspecified }
                    ? StudyDesign.RoleOf(recording)
                    : StudyDesign.CohortOf(person.Participant);
                var visit = design.ConditionOf(recording?.Labels ?? outcome.Key.Labels);
                values.Add(new Value(outcome.Key.Measure, group, visit, outcome.Value));
            }
        }

        var byMeasure = values.ToLookup(value => value.Measure);
        var blocks = new List<Block>();
        blocks.AddFigure(new Figure(
            "Each person's value over all days, with the median and quartiles. Flagged values are included.",
            [.. Shown.Where(measure => byMeasure.Contains(measure)).Select(measure => Boxes(measure, [.. byMeasure[measure]]))])
        {
            Columns = 2,
            IsHighlight = true,
        });
        return new Section("Arm use in daily life", blocks);
    }

    private static BoxChart Boxes(Measure measure, List<Value> values)
    {
        var visits = values.Select(value => value.Visit).Distinct().Order(Condition.VisitOrder).ToList();
        var subgroups = Subgroup.InOrder(values.Select(value => Subgroup.OfGroup(value.Group)));
        BoxGroup Group(Subgroup subgroup)
        {
            var byVisit = values.Where(value => value.Group == subgroup.Group).ToLookup(value => value.Visit, value => value.Number);
            return new BoxGroup(subgroup.Name, visits.ConvertAll(visit => byVisit[visit].ToList()), subgroup.ColourAmong(subgroups));
        }

        return new BoxChart("", Wording.Heading(measure), visits.ConvertAll(visit => visit.Levels), subgroups.ConvertAll(Group));
    }

    /// <param name="Group">The arm of a value of one arm, else the cohort.</param>
    private sealed record Value(string Measure, string Group, Condition Visit, double Number);
}
