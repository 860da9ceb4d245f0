using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;

namespace Biomech.Report.Sections.Movement;

/// <summary>A recording's movement measures, with the name and look that tell it from those that it is compared with.</summary>
internal sealed record MeasuredRecording(RecordingInput Input, DesignCell Cell, StepOutput Output, MovementDetails Details)
{
    public Recording Recording => Input.Recording;

    public string Protocol => Recording.Protocol?.Name ?? "";

    /// <summary>Such as ", from sensors" where the trials say so. Values from different equipment are never averaged.</summary>
    public string FromEquipment => Details.Trials[0].Labels.TryGetValue(DrinkingColumns.MeasuredBy, out var equipment)
        ? $", from {equipment.Replace('-', ' ')}"
        : "";

    public string Person => $"{Recording.Participant.Site}/{Recording.Participant.Id}";

    public string Arm => Cell.Arm;

    /// <summary>The visit or other condition, such as "pre".</summary>
    public Condition Occasion => Cell.Condition;

    public Subgroup Subgroup => Arm == "" && Occasion.Levels == "" ? "all" : Subgroup.Of(Arm, Occasion);

    public string Colour { get; private init; } = Palette.Ink;

    public TraceStyle Style => Occasion.IsBaseline ? TraceStyle.Dashed : TraceStyle.Line;

    /// <summary>
    /// Those of the page's recordings that have measured trials: the unaffected arm first, and baselines before what followed.
    /// </summary>
    public static async Task<List<MeasuredRecording>> LoadAsync(StepContext context, CancellationToken cancellation)
    {
        var design = new StudyDesign(context.Input.Recordings);
        var isOfStudy = context.Input.StudySettings is not null;
        var recordings = new List<MeasuredRecording>();
        foreach (var input in context.Input.Recordings)
        {
            if (await context.FindOutputAsync(input.Upstream, KinematicsSteps.Measures, cancellation) is { } output
                && output.DetailsAs<MovementDetails>() is { Trials.Count: > 0 } details)
            {
                var recording = new MeasuredRecording(input, design.CellOf(input.Recording), output, details);
                recordings.Add(isOfStudy ? StudyFigures.Summarise(recording) : recording);
            }
        }

        return
        [
            .. recordings.GroupBy(recording => recording.Protocol)
                .OrderBy(protocol => protocol.Key, StringComparer.Ordinal)
                .SelectMany(protocol => Coloured(WithoutSharedLabels([.. protocol], design))),
        ];
    }

    public static List<string> TasksOf(IEnumerable<MeasuredRecording> recordings) =>
        [.. recordings.SelectMany(recording => recording.Details.Trials).Select(trial => trial.Task).Distinct()];

    public static List<Condition> OccasionsOf(IEnumerable<MeasuredRecording> recordings) =>
        [.. recordings.Select(recording => recording.Occasion).Distinct().Order(Condition.VisitOrder)];

    public IEnumerable<MeasuredTrial> TrialsOf(string task) => Details.Trials.Where(trial => trial.Task == task);

    /// <param name="task">Null for all.</param>
    public IEnumerable<Outcome> Outcomes(string? task, string measure, string target) =>
        OutcomesOf(task, measure).Where(outcome => outcome.Key.Target == target);

    public IEnumerable<string> TargetsOf(string? task, string measure) =>
        OutcomesOf(task, measure).Where(outcome => outcome.HasValue).Select(outcome => outcome.Key.Target).Distinct();

    /// <param name="measure">By default the angle as it was measured.</param>
    public IEnumerable<IReadOnlyList<double>> CurvesOf(string task, string angle, Measure? measure = null) =>
        from curve in Output.Curves
        where curve.Key.Measure == (measure ?? NormalisedCurves.Angle) && curve.Key.Task == task && curve.Key.Target == angle
        select curve.Values;

    public JointPath PathOf(MeasuredTrial trial) => new(Subgroup.Name, trial.Coupling, Colour, Style);

    /// <summary>The angles that tell most about a task: its main angle, those with targets, then shoulder and elbow.</summary>
    /// <param name="measure">The one that they must have; by default their range of motion.</param>
    public IEnumerable<string> LeadingAngles(string task, Measure? measure = null)
    {
        var measured = TargetsOf(task, measure ?? MovementMeasures.RangeOfMotion).ToList();
        var trial = TrialsOf(task).FirstOrDefault() ?? new MeasuredTrial();
        var swinging = TargetsOf(task, MovementMeasures.PeakFlexion);
        var withTargets = measured.Where(trial.TargetsDeg.ContainsKey);
        string[] byInterest = [trial.MainAngle, .. swinging, .. withTargets, .. MovementCharts.UsualAngles, .. measured];
        return byInterest.Intersect(measured);
    }

    /// <summary>The measure by which a task's angles are best summed up.</summary>
    public Measure LeadingMeasure(string task)
    {
        if (TrialsOf(task).Any(trial => trial.Detrended))
        {
            return MovementMeasures.PeakAngle;
        }

        Measure[] atMoments = [MovementMeasures.HoldAngle, MovementMeasures.AngleAtPlacing];
        return atMoments.FirstOrDefault(measure => TargetsOf(task, measure).Any(), MovementMeasures.RangeOfMotion);
    }

    /// <summary>A label that all the recordings share tells none from another, and would only lengthen their names.</summary>
    private static List<MeasuredRecording> WithoutSharedLabels(List<MeasuredRecording> recordings, StudyDesign design)
    {
        if (recordings.Count == 1)
        {
            return recordings;
        }

        var shared = recordings[0].Cell.Labels.Where(label => recordings.TrueForAll(other => other.Cell.Labels.Contains(label))).ToList();
        return recordings.ConvertAll(recording =>
        {
            var own = recording.Cell.Labels.Except(shared).ToDictionary();
            return recording with { Cell = recording.Cell with { Labels = own, Condition = design.ConditionOf(own) } };
        });
    }

    /// <summary>A dashed line needs no paler colour to tell it from the others.</summary>
    private static IEnumerable<MeasuredRecording> Coloured(IEnumerable<MeasuredRecording> protocol)
    {
        var byName = protocol.ToLookup(recording => recording.Subgroup.Name);
        var subgroups = Subgroup.InOrder(byName.Select(alike => alike.First().Subgroup));
        var solid = subgroups.FindAll(subgroup => !subgroup.Condition.IsBaseline);
        return
            from subgroup in subgroups
            let colour = subgroup.ColourAmong(subgroup.Condition.IsBaseline ? [subgroup] : solid)
            from recording in byName[subgroup.Name]
            select recording with { Colour = colour };
    }

    private IEnumerable<Outcome> OutcomesOf(string? task, string measure) =>
        Output.Outcomes.Where(outcome => outcome.Key.Measure == measure && (task is null || outcome.Key.Task == task));
}
