using Biomech.Contracts.V1;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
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

    private readonly List<string> _tasks = MeasuredRecording.TasksOf(recordings);
    private readonly List<IGrouping<string, MeasuredRecording>> _conditions = [.. recordings.GroupBy(one => one.Condition)];
    private readonly List<IGrouping<string, MeasuredRecording>> _people = [.. recordings.GroupBy(one => one.Person)];

    public Figure Angles()
    {
        var panels = _tasks.ConvertAll(task =>
        {
            var (measure, angles) = Leading(task);
            return Boxes(task, $"{Words(measure)} (°)", angles, (one, angle) => one.Outcomes(task, measure, angle));
        });
        return new Figure("Each person's mean, as median and quartiles.", panels) { Columns = Math.Min(2, panels.Count) };
    }

    public Figure IndexBars()
    {
        var occasions = recordings.Select(one => one.Occasion).Distinct().ToList();
        var arms = recordings.GroupBy(one => one.Recording.Arm == "" ? "either arm" : one.Recording.Arm).ToList();
        BarChart Panel(OutcomeKey index)
        {
            IEnumerable<Outcome> Values(MeasuredRecording one) =>
                one.Output.Outcomes.Where(outcome => outcome.Key.Measure == index.Measure);
            BarGroup Group(IGrouping<string, MeasuredRecording> arm) => Bars(
                arm.Key,
                occasions.Select(occasion => Means(arm.Where(one => one.Occasion == occasion), Values)),
                Palette.OfArm(arm.Key) ?? Palette.Muted);

            return new BarChart("", index.Unit, occasions, arms.ConvertAll(Group)) { Title = Words(index.Measure) };
        }

        var keys = recordings.SelectMany(one => one.Output.Outcomes).Select(outcome => outcome.Key);
        var panels = Indices.SelectMany(index => keys.Where(key => key.Measure == index).Take(1)).Select(Panel);
        const string caption = "The indices of the mean curves: mean ± SD over the participants, each averaged over the tasks.";
        return new Figure(caption, [.. panels]) { Columns = 3 };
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

            Chart[] panels = [Panel("trunk_compensation", "frontal"), Panel("angle_at_grasp", "index_flexion")];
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
        yield return new Figure("Which joint leads through each movement.", PhaseMap([.. strips]));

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

    /// <summary>A box cannot be dashed, so a baseline is paler.</summary>
    private static string ColourOf(IGrouping<string, MeasuredRecording> condition) => condition.First() switch
    {
        { Style: TraceStyle.Dashed, Arm: "affected" } => Palette.Orange,
        { Style: TraceStyle.Dashed, Arm: "unaffected" } => Palette.Sky,
        { Style: TraceStyle.Dashed, Arm: var side } => side == "left" ? Palette.Muted : Palette.Ink,
        var one => one.Colour,
    };

    private (string Measure, List<string> Angles) Leading(string task)
    {
        var example = recordings.First(one => one.TrialsOf(task).Any());
        var measure = example.LeadingMeasure(task);
        return (measure, [.. example.LeadingAngles(task, measure).Take(AnglesOfEachTask)]);
    }

    private BoxChart Boxes(string title, ChartAxis y, List<string> categories, Func<MeasuredRecording, string,
        IEnumerable<Outcome>> outcomesOf)
    {
        BoxGroup Group(IGrouping<string, MeasuredRecording> condition) =>
            new(condition.Key, categories.ConvertAll(category => Means(condition, one => outcomesOf(one, category))), ColourOf(condition));

        return new BoxChart("", y, categories.ConvertAll(Words), _conditions.ConvertAll(Group)) { Title = title };
    }
}
