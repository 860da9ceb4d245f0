using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;

namespace Biomech.Report.Sections.Movement;

/// <summary>A recording's movement measures, with the name and look that tell it from those that it is compared with.</summary>
internal sealed record MeasuredRecording(RecordingInput Input, StepOutput Output, MovementDetails Details)
{
    public Recording Recording => Input.Recording;

    public string Protocol => Recording.Protocol?.Name ?? "";

    public string Person => $"{Recording.Participant.Site}/{Recording.Participant.Id}";

    /// <summary>Affected or unaffected, whether as an arm or as an acted condition; else the side.</summary>
    public string Arm => Recording.Labels.Values.FirstOrDefault(level => Palette.OfArm(level) is not null)
        ?? (Recording.Arm != "" ? Recording.Arm : SettingNames.Of(Recording.Side));

    /// <summary>The levels of its other labels, such as "pre".</summary>
    public string Occasion => string.Join(", ", Recording.Labels.Where(label => label.Value != Arm).Select(label => label.Value));

    public string Condition => string.Join(", ", new[] { Arm, Occasion }.Where(part => part != "").DefaultIfEmpty("all"));

    public string Colour { get; private init; } = Palette.Ink;

    /// <summary>A baseline is dashed.</summary>
    public TraceStyle Style => Occasions.IsBaseline(Occasion) ? TraceStyle.Dashed : TraceStyle.Line;

    /// <summary>
    /// Those of the page's recordings that have measured trials: the unaffected arm first, and baselines before what followed.
    /// </summary>
    public static async Task<List<MeasuredRecording>> LoadAsync(StepContext context, CancellationToken cancellation)
    {
        var recordings = new List<MeasuredRecording>();
        foreach (var input in context.Input.Recordings)
        {
            if (await context.FindOutputAsync(input.Upstream, KinematicsSteps.Measures, cancellation) is { } output
                && output.DetailsAs<MovementDetails>() is { Trials.Count: > 0 } details)
            {
                var recording = new MeasuredRecording(input, output, details);
                recordings.Add(context.Input.StudySettings is null ? recording : StudyFigures.Summarise(recording));
            }
        }

        return [.. recordings.GroupBy(one => one.Protocol).OrderBy(protocol => protocol.Key, StringComparer.Ordinal).SelectMany(Coloured)];
    }

    public static List<string> TasksOf(IEnumerable<MeasuredRecording> recordings) =>
        [.. recordings.SelectMany(one => one.Details.Trials).Select(trial => trial.Task).Distinct()];

    public IEnumerable<MeasuredTrial> TrialsOf(string task) => Details.Trials.Where(trial => trial.Task == task);

    /// <param name="task">Null for all.</param>
    public IEnumerable<Outcome> Outcomes(string? task, string measure, string target) => Output.Outcomes
        .Where(outcome => outcome.Key.Measure == measure && outcome.Key.Target == target && (task is null || outcome.Key.Task == task));

    public IEnumerable<string> TargetsOf(string? task, string measure) => Output.Outcomes
        .Where(outcome => outcome.HasValue && outcome.Key.Measure == measure && (task is null || outcome.Key.Task == task))
        .Select(outcome => outcome.Key.Target).Distinct();

    public IEnumerable<IReadOnlyList<double>> CurvesOf(string task, string angle, string measure = "angle") => Output.Curves
        .Where(curve => curve.Key.Measure == measure && curve.Key.Task == task && curve.Key.Target == angle).Select(curve => curve.Values);

    public JointPath PathOf(MeasuredTrial trial) => new(Condition, trial.Coupling, Colour, Style);

    /// <summary>The angles that tell most about a task: its main angle, those with targets, then shoulder and elbow.</summary>
    public IEnumerable<string> LeadingAngles(string task, string measure = "range_of_motion")
    {
        var measured = TargetsOf(task, measure).ToList();
        var trial = TrialsOf(task).FirstOrDefault() ?? new MeasuredTrial();
        return TargetsOf(task, "peak_flexion").Prepend(trial.MainAngle).Concat(measured.Where(trial.TargetsDeg.ContainsKey))
            .Concat(MovementCharts.UsualAngles).Concat(measured).Intersect(measured);
    }

    /// <summary>The measure by which a task's angles are best summed up.</summary>
    public string LeadingMeasure(string task) => TrialsOf(task).Any(trial => trial.Detrended) ? "peak_angle"
        : TargetsOf(task, "hold_angle").Any() ? "hold_angle"
        : TargetsOf(task, "angle_at_placing").Any() ? "angle_at_placing"
        : "range_of_motion";

    /// <summary>A dashed line needs no paler colour to tell it from the others.</summary>
    private static IEnumerable<MeasuredRecording> Coloured(IEnumerable<MeasuredRecording> protocol)
    {
        var byCondition = protocol.ToLookup(one => one.Condition);
        var conditions = Occasions.ByArm(byCondition.Select(condition => condition.Key));
        var solid = conditions.FindAll(condition => !Occasions.IsBaseline(condition));
        return
            from condition in conditions
            let colour = Occasions.ColourOf(condition, Occasions.IsBaseline(condition) ? [condition] : solid)
            from recording in byCondition[condition]
            select recording with { Colour = colour };
    }
}
