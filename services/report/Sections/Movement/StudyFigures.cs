using Biomech.Contracts.Design;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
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

    // Those of Urra's figures.
    private static readonly string[] Indices =
    [
        MovementMeasures.MeanDuration, MovementMeasures.RepetitionSd, MovementMeasures.MaxAngle, MovementMeasures.MaxCompensation,
        MovementMeasures.AngleRange, MovementMeasures.CompensationRange, MovementMeasures.PeakVelocity, MovementMeasures.MeanVelocity,
        MovementMeasures.PeakAcceleration, MovementMeasures.VelocityPeaks, MovementMeasures.AccelerationPeaks,
    ];

    private static readonly (string Measure, string Target)[] ByLabel =
        [(MovementMeasures.TrunkCompensation, "frontal"), (MovementMeasures.AngleAtGrasp, ArmAngles.IndexFlexion)];

    private readonly List<string> _tasks = MeasuredRecording.TasksOf(recordings);
    private readonly List<IGrouping<string, MeasuredRecording>> _conditions = [.. recordings.GroupBy(item => item.Subgroup.Name)];
    private readonly List<IGrouping<string, MeasuredRecording>> _people = [.. recordings.GroupBy(recording => recording.Person)];

    /// <summary>What these figures need of a recording, so that a study's outputs are never all in memory.</summary>
    public static MeasuredRecording Summarise(MeasuredRecording recording)
    {
        var leading = MeasuredRecording.TasksOf([recording]).SelectMany(task =>
        {
            var measure = recording.LeadingMeasure(task);
            return recording.LeadingAngles(task, measure).Take(AnglesOfEachTask + 2).Select(angle => (task, measure.Name, angle));
        }).ToHashSet();
        bool IsDrawn(OutcomeKey key) => leading.Contains((key.Task, key.Measure, key.Target)) || Indices.Contains(key.Measure)
            || key.Measure == MovementMeasures.PeakFlexion || key.Measure == MovementMeasures.PhaseShare
            || (key.Labels.Count > 0 && ByLabel.Contains((key.Measure, key.Target)));

        // Only the peaks are drawn with their spread over the repetitions.
        var drawn = recording.Output.Outcomes.Where(outcome => IsDrawn(outcome.Key))
            .ToLookup(outcome => outcome.Key.Measure == MovementMeasures.PeakAngle);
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
            var boxes = Boxes(task, Wording.Heading(measure), angles, (recording, angle) => recording.Outcomes(task, measure, angle));
            var places =
                from recording in recordings
                where recording.TrialsOf(task).Any()
                from angle in angles
                select new BarPlace(angle, recording.Subgroup.Name, Significance.LevelsOf(recording.Recording, task, angle));
            var groups = _conditions.ConvertAll(condition => condition.Key);
            return boxes with { Brackets = significance.Brackets(angles, groups, measure, places, task) };
        });
        var stars = panels.Exists(panel => panel.Brackets.Count > 0) ? $" {Significance.Legend}" : "";
        var caption = $"The leading angles of each task{recordings[0].FromEquipment}: median and quartiles of the participants' means.";
        return new Figure(caption + stars, panels)
        {
            Columns = panels.Count % 3 == 0 ? 3 : Math.Min(2, panels.Count),
            IsHighlight = true,
        };
    }

    public Figure IndexBars(Significance significance)
    {
        var occasions = MeasuredRecording.OccasionsOf(recordings).ConvertAll(occasion => occasion.Levels);
        var arms = recordings.GroupBy(ArmOrCohortOf).ToList();
        var places = recordings.ConvertAll(recording => new BarPlace(
            recording.Occasion.Levels,
            ArmOrCohortOf(recording),
            [.. Significance.LevelsOf(recording.Recording, task: "", target: ""), ("cohort", recording.Cell.Cohort)]));
        BarChart Panel(OutcomeKey index)
        {
            IEnumerable<Outcome> Values(MeasuredRecording recording) =>
                recording.Output.Outcomes.Where(outcome => outcome.Key.Measure == index.Measure);
            BarGroup Group(IGrouping<string, MeasuredRecording> arm) => Bars(
                arm.Key,
                occasions.Select(occasion => Means(arm.Where(recording => recording.Occasion.Levels == occasion), Values)),
                Palette.OfGroup(arm.Key));

            return new BarChart("", Wording.WithUnit(Wording.TitleOf(index.Measure), index.Unit), occasions, arms.ConvertAll(Group))
            {
                HeightPx = 210,
                Brackets = significance.Brackets(occasions, arms.ConvertAll(arm => arm.Key), index.Measure, places, task: null),
            };
        }

        var keys = recordings.SelectMany(recording => recording.Output.Outcomes)
            .Select(outcome => outcome.Key)
            .DistinctBy(key => key.Measure)
            .ToList();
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
                .Where(recording => recording.Subgroup.Name == condition)
                .SelectMany(recording => recording.Outcomes(task, MovementMeasures.PeakAngle, angle))
                .Where(outcome => outcome.HasValue).Select(outcome => outcome.Value);

            var groups = _conditions.ConvertAll(condition =>
                Bars(condition.Key, _people.Select(person => Peaks(person, condition.Key)), ColourOf(condition)));
            var names = _people.ConvertAll(person => person.First().Recording.Participant.Id);
            return new BarChart("", AngleAxis(angle), names, groups) { Title = task };
        }

        var panels = _tasks.Where(task => Leading(task).Measure == MovementMeasures.PeakAngle && _people.Count <= MostPeopleByName)
            .SelectMany(task => Leading(task).Angles.Select(angle => Panel(task, angle))).ToList();
        var figure = new Figure("Peak angles, mean ± SD over the repetitions.", panels) { Columns = AnglesOfEachTask };
        if (panels.Count > 0)
        {
            yield return new Section("By participant", [figure]) { Folded = true };
        }
    }

    /// <summary>What the object that is moved, or any other label of single trials, does to trunk and fingers.</summary>
    public IEnumerable<Block> ByTrialLabel()
    {
        var labels = recordings.SelectMany(recording => recording.Details.Trials).SelectMany(trial => Drink.WithoutMethod(trial.Labels));
        foreach (var label in labels.GroupBy(label => label.Key, label => label.Value))
        {
            BoxChart Panel(string measure, string target) => Boxes(
                Wording.TitleOf(target),
                $"{Wording.TitleOf(measure)} (°)",
                [.. label.Distinct().Order(StringComparer.Ordinal)],
                (recording, level) => recording.Outcomes(null, measure, target)
                    .Where(found => found.Key.Labels.GetValueOrDefault(label.Key) == level));

            var panels = Array.ConvertAll(ByLabel, outcome => Panel(outcome.Measure, outcome.Target));
            yield return new Figure($"By {label.Key}: each person's mean over the tasks.", panels) { Columns = 2 };
        }
    }

    /// <summary>Rozevink's figures, for a protocol of one task.</summary>
    public IEnumerable<Block> Coordination()
    {
        var shown = _people.Take(MostPeopleByName)
            .SelectMany(person => person)
            .Where(recording => HasPhases(recording.Details.Trials[0]))
            .ToList();
        if (_tasks.Count > 1 || shown.Count == 0)
        {
            yield break;
        }

        var paths = shown.GroupBy(recording => recording.Person, recording => recording.PathOf(recording.Details.Trials[0]))
            .Select(person => AngleAngle(person.Key, [.. person]));
        yield return new Figure("One joint against the other for each participant, from the black dot.", [.. paths]) { Columns = 3 };

        var strips = shown.GroupBy(recording => recording.Subgroup.Name).SelectMany(condition => condition)
            .Select(recording => ($"{recording.Recording.Participant.Id} {recording.Subgroup.Name}", recording.Details.Trials[0].Coupling));
        yield return new Figure($"Which joint leads through each movement. {Unclassed}", PhaseMap([.. strips]));

        var share = MovementMeasures.PhaseShare;
        var phases = shown[0].TargetsOf(null, share).ToList();
        var shares = Boxes("", Wording.Heading(share), phases, (recording, phase) => recording.Outcomes(null, share, phase));
        yield return new Figure("The phases, and each one's share of the movement.", PhaseWheel(), shares) { Columns = 2 };
    }

    /// <summary>People without an affected side have their two arms pooled.</summary>
    private static string ArmOrCohortOf(MeasuredRecording recording) =>
        StudyDesign.ArmOf(recording.Recording) is { Length: > 0 } arm ? arm : recording.Cell.Cohort;

    /// <summary>Each person's mean of some outcomes.</summary>
    private static List<double> Means(IEnumerable<MeasuredRecording> some, Func<MeasuredRecording, IEnumerable<Outcome>> outcomesOf) =>
    [
        .. some.GroupBy(recording => recording.Person)
            .Select(person => person.SelectMany(outcomesOf).Where(outcome => outcome.HasValue).ToList())
            .Where(outcomes => outcomes.Count > 0).Select(outcomes => outcomes.Average(outcome => outcome.Value)),
    ];

    private string ColourOf(IGrouping<string, MeasuredRecording> condition) =>
        condition.First().Subgroup.ColourAmong(_conditions.Select(other => other.First().Subgroup));

    private (Measure Measure, List<string> Angles) Leading(string task)
    {
        var example = recordings.First(recording => recording.TrialsOf(task).Any());
        var measure = example.LeadingMeasure(task);

        // The mean of an angle that swings during the hold says little.
        var swinging = measure == MovementMeasures.HoldAngle ? example.TargetsOf(task, MovementMeasures.PeakFlexion) : [];
        return (measure, [.. example.LeadingAngles(task, measure).Except(swinging).Take(AnglesOfEachTask)]);
    }

    private BoxChart Boxes(
        string title, ChartAxis y, List<string> categories, Func<MeasuredRecording, string, IEnumerable<Outcome>> outcomesOf)
    {
        BoxGroup Group(IGrouping<string, MeasuredRecording> condition) =>
            new(
                condition.Key,
                categories.ConvertAll(category => Means(condition, recording => outcomesOf(recording, category))),
                ColourOf(condition));

        return new BoxChart("", y, categories.ConvertAll(Wording.TitleOf), _conditions.ConvertAll(Group)) { Title = title };
    }
}
