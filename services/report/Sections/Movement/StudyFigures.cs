using Biomech.Contracts.V1;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Emg;
using Biomech.Report.Sections.Statistics;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

/// <summary>The figures over one protocol's participants, each person counted once in each condition.</summary>
internal sealed class StudyFigures(List<MeasuredRecording> recordings)
{
    private const int MostPeopleByName = 16;
    private const int AnglesOfEachTask = 3;

    private static readonly string[] Indices =
    [
        "mean_duration", "repetition_sd", "max_angle", "max_compensation", "angle_range", "compensation_range", "peak_velocity",
        "mean_velocity", "peak_acceleration", "velocity_peaks", "acceleration_peaks",
    ];

    private static readonly (string Measure, string Target)[] ByLabel =
        [("trunk_compensation", "frontal"), ("angle_at_grasp", "index_flexion")];

    private readonly List<string> _tasks = MeasuredRecording.TasksOf(recordings);
    private readonly List<IGrouping<string, MeasuredRecording>> _conditions = [.. recordings.GroupBy(one => one.Condition)];
    private readonly List<IGrouping<string, MeasuredRecording>> _people = [.. recordings.GroupBy(one => one.Person)];

    /// <summary>What these figures need of a recording, so that a study's outputs are never all in memory.</summary>
    public static MeasuredRecording Summarise(MeasuredRecording recording)
    {
        var leading = MeasuredRecording.TasksOf([recording]).SelectMany(task =>
        {
            var measure = recording.LeadingMeasure(task);
            return recording.LeadingAngles(task, measure).Take(AnglesOfEachTask + 2).Select(angle => (task, measure, angle));
        }).ToHashSet();
        bool IsDrawn(OutcomeKey key) => leading.Contains((key.Task, key.Measure, key.Target)) || Indices.Contains(key.Measure)
            || key.Measure is "peak_flexion" or "phase_share"
            || (key.Labels.Count > 0 && ByLabel.Contains((key.Measure, key.Target)));

        // Only the peaks are drawn with their spread over the repetitions.
        var drawn = recording.Output.Outcomes.Where(outcome => IsDrawn(outcome.Key))
            .ToLookup(outcome => outcome.Key.Measure == "peak_angle");
        var trials = recording.Details.Trials.DistinctBy(trial => (trial.Task, string.Join('\0', trial.Labels.Values)))
            .Select((trial, index) => index == 0 ? trial : new MeasuredTrial(trial) { Coupling = null });
        return recording with
        {
            Output = new StepOutput { Outcomes = { drawn[true], OutcomeCharts.OverRepetitions(drawn[false]) } },
            Details = new MovementDetails { Trials = { trials }, Means = { recording.Details.Means.Select(_ => new MeanMovement()) } },
        };
    }

    public Figure Angles(Significance significance)
    {
        var panels = _tasks.ConvertAll(task =>
        {
            var (measure, angles) = Leading(task);
            var boxes = Boxes(task, $"{Words(measure)} (°)", angles, (one, angle) => one.Outcomes(task, measure, angle));
            var values = recordings.Where(one => one.TrialsOf(task).Any()).SelectMany(_ => angles, (one, angle) =>
                new Placed(angle, one.Condition, double.NaN) { Levels = Significance.LevelsOf(one.Recording, task, angle) });
            return boxes with { Brackets = significance.Brackets(angles, _conditions.ConvertAll(one => one.Key), measure, values, task) };
        });
        var stars = panels.Exists(panel => panel.Brackets.Count > 0) ? $" {Significance.Legend}" : "";
        return new Figure($"The leading angles of each task: median and quartiles of the participants' means.{stars}", panels)
        {
            Columns = panels.Count % 3 == 0 ? 3 : Math.Min(2, panels.Count),
            IsHighlight = true,
        };
    }

    public Figure IndexBars(Significance significance)
    {
        var occasions = Occasions.InOrder(recordings.Select(one => one.Occasion));
        var arms = recordings.GroupBy(one => one.Recording.Arm == "" ? "healthy" : one.Recording.Arm).ToList();
        var places = arms.SelectMany(arm => arm, (arm, one) => new Placed(one.Occasion, arm.Key, 0)
        {
            Levels = [.. Significance.LevelsOf(one.Recording, task: "", target: ""), ("cohort", Wording.Cohort(one.Recording.Participant))],
        }).ToList();
        BarChart Panel(OutcomeKey index)
        {
            IEnumerable<Outcome> Values(MeasuredRecording one) =>
                one.Output.Outcomes.Where(outcome => outcome.Key.Measure == index.Measure);
            BarGroup Group(IGrouping<string, MeasuredRecording> arm) => Bars(
                arm.Key,
                occasions.Select(occasion => Means(arm.Where(one => one.Occasion == occasion), Values)),
                Palette.OfGroup(arm.Key));

            return new BarChart("", Wording.WithUnit(Words(index.Measure), index.Unit), occasions, arms.ConvertAll(Group))
            {
                HeightPx = 210,
                Brackets = significance.Brackets(occasions, arms.ConvertAll(arm => arm.Key), index.Measure, places, task: null),
            };
        }

        var keys = recordings.SelectMany(one => one.Output.Outcomes).Select(outcome => outcome.Key).DistinctBy(key => key.Measure).ToList();
        var panels = Indices.SelectMany(index => keys.Where(key => key.Measure == index).Take(1)).Select(Panel).ToList();
        var caption = "The indices of the mean curves: mean ± SD over the participants, each averaged over the tasks."
            + (panels.Exists(panel => panel.Brackets.Count > 0) ? $" {Significance.Legend}" : "");
        return new Figure(caption, [.. panels]) { Columns = 4, IsHighlight = true };
    }

    public IEnumerable<Block> PeaksByPerson()
    {
        BarChart Panel(string task, string angle)
        {
            IEnumerable<double> Peaks(IEnumerable<MeasuredRecording> person, string condition) => person
                .Where(one => one.Condition == condition).SelectMany(one => one.Outcomes(task, "peak_angle", angle))
                .Where(outcome => outcome.HasValue).Select(outcome => outcome.Value);

            var groups = _conditions.ConvertAll(one => Bars(one.Key, _people.Select(person => Peaks(person, one.Key)), ColourOf(one)));
            var names = _people.ConvertAll(person => person.First().Recording.Participant.Id);
            return new BarChart("", $"{Words(angle)} (°)", names, groups) { Title = task };
        }

        var panels = _tasks.Where(task => Leading(task).Measure == "peak_angle" && _people.Count <= MostPeopleByName)
            .SelectMany(task => Leading(task).Angles.Select(angle => Panel(task, angle))).ToList();
        var figure = new Figure("Peak angles, mean ± SD over the repetitions.", panels) { Columns = AnglesOfEachTask };
        return panels.Count == 0 ? [] : [new Section("By participant", [figure]) { Folded = true }];
    }

    /// <summary>What the object that is moved, or any other label of single trials, does to trunk and fingers.</summary>
    public IEnumerable<Block> ByTrialLabel()
    {
        var labels = recordings.SelectMany(one => one.Details.Trials).SelectMany(trial => trial.Labels);
        foreach (var label in labels.GroupBy(label => label.Key, label => label.Value))
        {
            BoxChart Panel(string measure, string target) => Boxes(
                Words(target),
                $"{Words(measure)} (°)",
                [.. label.Distinct().Order(StringComparer.Ordinal)],
                (one, level) => one.Outcomes(null, measure, target).Where(found => found.Key.Labels.GetValueOrDefault(label.Key) == level));

            var panels = Array.ConvertAll(ByLabel, outcome => Panel(outcome.Measure, outcome.Target));
            yield return new Figure($"By {label.Key}: each person's mean over the tasks.", panels) { Columns = 2 };
        }
    }

    /// <summary>Rozevink's figures, for a protocol of one task.</summary>
    public IEnumerable<Block> Coordination()
    {
        var shown = _people.Take(MostPeopleByName).SelectMany(person => person).Where(one => HasPhases(one.Details.Trials[0])).ToList();
        if (_tasks.Count > 1 || shown.Count == 0)
        {
            yield break;
        }

        var paths = shown.GroupBy(one => one.Person, one => one.PathOf(one.Details.Trials[0])).Select(one => AngleAngle(one.Key, [.. one]));
        yield return new Figure("One joint against the other for each participant, from the black dot.", [.. paths]) { Columns = 3 };

        var strips = shown.GroupBy(one => one.Condition).SelectMany(condition => condition)
            .Select(one => ($"{one.Recording.Participant.Id} {one.Condition}", one.Details.Trials[0].Coupling));
        yield return new Figure($"Which joint leads through each movement. {Unclassed}", PhaseMap([.. strips]));

        var phases = shown[0].TargetsOf(null, "phase_share").ToList();
        var shares = Boxes("", "Share (%)", phases, (one, phase) => one.Outcomes(null, "phase_share", phase));
        yield return new Figure("The phases, and each one's share of the movement.", PhaseWheel(), shares) { Columns = 2 };
    }

    /// <summary>Each person's mean of some outcomes.</summary>
    private static List<double> Means(IEnumerable<MeasuredRecording> some, Func<MeasuredRecording, IEnumerable<Outcome>> outcomesOf) =>
    [
        .. some.GroupBy(one => one.Person).Select(person => person.SelectMany(outcomesOf).Where(outcome => outcome.HasValue).ToList())
            .Where(outcomes => outcomes.Count > 0).Select(outcomes => outcomes.Average(outcome => outcome.Value)),
    ];

    private string ColourOf(IGrouping<string, MeasuredRecording> condition) =>
        Occasions.ColourOf(condition.Key, _conditions.Select(one => one.Key));

    private (string Measure, List<string> Angles) Leading(string task)
    {
        var example = recordings.First(one => one.TrialsOf(task).Any());
        var measure = example.LeadingMeasure(task);

        // The mean of an angle that swings during the hold says little.
        var swinging = measure == "hold_angle" ? example.TargetsOf(task, "peak_flexion") : [];
        return (measure, [.. example.LeadingAngles(task, measure).Except(swinging).Take(AnglesOfEachTask)]);
    }

    private BoxChart Boxes(
        string title, ChartAxis y, List<string> categories, Func<MeasuredRecording, string, IEnumerable<Outcome>> outcomesOf)
    {
        BoxGroup Group(IGrouping<string, MeasuredRecording> condition) =>
            new(condition.Key, categories.ConvertAll(category => Means(condition, one => outcomesOf(one, category))), ColourOf(condition));

        return new BoxChart("", y, categories.ConvertAll(Words), _conditions.ConvertAll(Group)) { Title = title };
    }
}
