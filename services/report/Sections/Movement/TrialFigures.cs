using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Statistics;
using static Biomech.Report.Sections.Emg.OutcomeCharts;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

/// <summary>The figures of one recording's angles. Each is null when the recording has nothing of its kind.</summary>
internal sealed class TrialFigures
{
    private const int MostTasks = 8;
    private const int MostAngles = 6;
    private const int MostNamedBands = 12;
    private const int MostStrips = 24;

    private static readonly string[] Digits = [ArmAngles.ThumbFlexion, ArmAngles.IndexFlexion, ArmAngles.MiddleFlexion];
    private static readonly string[] Trunk = [ArmAngles.TrunkFlexion, ArmAngles.TrunkLateralFlexion, ArmAngles.TrunkRotation];

    private readonly MeasuredRecording _measured;
    private readonly Channels _angles;
    private readonly List<MeasuredTrial> _firsts;
    private readonly List<string> _shown;

    public TrialFigures(MeasuredRecording measured, Channels angles)
    {
        _measured = measured;
        _angles = angles;
        _firsts = [.. measured.Details.Trials.DistinctBy(trial => trial.Task).Take(MostTasks)];
        _shown = [.. _firsts.SelectMany(trial => measured.LeadingAngles(trial.Task)).Distinct().Take(MostAngles)];
    }

    public Figure Whole()
    {
        var trials = _measured.Details.Trials;
        var bands = trials.Select(trial =>
            new Band(trial.MarksS[TrialMarks.Onset], trial.MarksS[TrialMarks.Offset], trials.Count > MostNamedBands ? "" : trial.Task));
        var chart = _angles.Chart("", Degrees, _shown, trials.Min(trial => trial.StartS), trials.Max(trial => trial.EndS), points: 600);
        return new Figure("Joint angles, with the measured movements shaded.", chart with { HeightPx = 300, Bands = [.. bands] })
        {
            IsHighlight = true,
        };
    }

    public Figure? Holds()
    {
        var held = _firsts.FindAll(trial => trial.MarksS.ContainsKey(TrialMarks.HoldStart) && trial.MarksS.ContainsKey(TrialMarks.HoldEnd));
        var panels = held.ConvertAll(trial =>
        {
            var hold = new Band(trial.MarksS[TrialMarks.HoldStart], trial.MarksS[TrialMarks.HoldEnd], Colour: Palette.Green);
            return _angles.During(trial.Task, Degrees, _shown, trial) with { Bands = [hold] };
        });
        return panels.Count == 0 ? null : new Figure("The first trial of each task. The hold is shaded green.", panels) { Columns = 2 };
    }

    public Figure? Placing()
    {
        if (_firsts.Find(trial => trial.MarksS.ContainsKey(TrialMarks.Placing)) is not { } trial)
        {
            return null;
        }

        List<Rule> moments = [new(trial.MarksS[TrialMarks.Placing], TrialMarks.Placing.Title, Palette.Ink)];
        if (trial.MarksS.TryGetValue(TrialMarks.Grasp, out var graspS))
        {
            moments.Add(new Rule(graspS, TrialMarks.Grasp.Title, Palette.Green));
        }

        XyChart Panel(string title, IReadOnlyList<string> names) =>
            _angles.During(title, Degrees, names, trial) with { VerticalRules = moments };

        List<XyChart> panels = [Panel("Arm", _shown), Panel("Fingers", Digits), Panel("Trunk", Trunk)];
        return new Figure($"The first trial of {trial.Task}.", panels.FindAll(panel => panel.Traces.Count > 0));
    }

    public Figure? DriftRemoval()
    {
        if (_firsts.Find(trial => trial is { Detrended: true, MainAngle: not "" }) is not { } trial
            || _measured.CurvesOf(trial.Task, trial.MainAngle, NormalisedCurves.DetrendedAngle).FirstOrDefault() is not { } after)
        {
            return null;
        }

        var before = _measured.CurvesOf(trial.Task, trial.MainAngle).First();
        Trace[] traces = [OverCycle("Before", before, Palette.Muted), OverCycle("After", after, Palette.Ink, TraceStyle.Dashed)];
        return new Figure(
            $"{Wording.TitleOf(trial.MainAngle)} in the first trial of {trial.Task}, before and after drift was removed.",
            new XyChart(Cycle, Degrees, traces) { HeightPx = PanelHeightPx });
    }

    public Figure? Repetitions()
    {
        var panels = _measured.Details.Means.Select(mean =>
        {
            var title = mean.Labels.AfterTask(mean.Task);
            var each = _measured.Output.Curves
                .Where(curve => curve.Key.Measure == NormalisedCurves.Angle && curve.Key.Target == mean.MainAngle)
                .Where(curve => curve.Key.Labels.AfterTask(curve.Key.Task) == title)
                .Select(curve => OverCycle("", curve.Values, Palette.Muted, TraceStyle.Thin));
            Trace[] traces = [.. each, OverCycle("", mean.Angle, _measured.Colour)];
            return new XyChart(Cycle, AngleAxis(mean.MainAngle), traces) { Title = title, HeightPx = PanelHeightPx };
        }).ToList();
        return panels.Count == 0 ? null : new Figure("Each task's repetitions in grey, under their mean.", panels) { Columns = 3 };
    }

    public Figure? Coordination()
    {
        var coupled = _measured.Details.Trials.Where(HasPhases).Take(MostStrips).ToList();
        if (coupled.Count == 0)
        {
            return null;
        }

        var tasks = coupled.Select(trial => trial.Task).Distinct().ToList();
        var paths = coupled.Where(trial => trial.Coupling.Proximal == coupled[0].Coupling.Proximal)
            .Select(trial => new JointPath(trial.Task, trial.Coupling, Palette.Series(tasks.IndexOf(trial.Task))));
        static string NameOf(MeasuredTrial trial) => string.Join(' ', [trial.Task, .. trial.Labels.Values, $"{trial.Repetition}"]);

        const string caption = $"One joint against the other from the black dot, and which leads through each movement. {Unclassed}";
        return new Figure(caption, AngleAngle("", [.. paths]), PhaseMap(coupled.ConvertAll(trial => (NameOf(trial), trial.Coupling))))
        {
            Columns = 2,
        };
    }
}
