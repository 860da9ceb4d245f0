using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Movement.MovementCharts;

namespace Biomech.Report.Sections.Movement;

/// <summary>Movement over all participants of each protocol, each person counted once in each condition.</summary>
internal sealed class MovementStudySection : ISection
{
    private const int MostPeopleByName = 16;

    private static readonly string[] Indices =
        ["mean_duration", "repetition_sd", "max_angle", "max_compensation", "angle_range", "compensation_range", "peak_velocity",
            "mean_velocity",
            "peak_acceleration", "velocity_peaks", "acceleration_peaks"];

    public StepScope Scope => StepScope.Study;

    public int Order => 200;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var statistics =
            (await context.FindOutputAsync(context.UpstreamAt(Scope), StatisticsSteps.Tests, cancellation))?.DetailsAs<StudyStatistics>();
        var blocks = new List<Block>();
        foreach (var protocol in (await MeasuredRecording.LoadAsync(context, cancellation)).GroupBy(one => one.Protocol))
        {
            var recordings = protocol.ToList();
            if (recordings.DistinctBy(one => one.Person).Count() < 2)
            {
                continue;
            }

            var tasks = recordings.SelectMany(one => one.Details.Trials).Select(trial => trial.Task).Distinct().ToList();
            List<Block> own = recordings.Any(one => one.Details.Means.Count > 0)
                ? [IndexBars(recordings), .. await SimilarityAsync(context, cancellation)]
                : [Boxes(recordings, tasks), .. ByPerson(recordings, tasks), .. ByTrialLabel(recordings), .. Phases(recordings, tasks)];
            own.AddRange(GroupBoxes.Of([.. statistics?.Families.Where(family => family.Protocol == protocol.Key) ?? []], recordings));
            blocks.Add(new Section(protocol.Key == "" ? "Without a protocol" : $"Protocol {protocol.Key}", own));
        }

        if (await context.FindOutputAsync(context.UpstreamAt(Scope), KinematicsSteps.CalibrationSet,
            cancellation) is { Tables: [var pairs, var sets] })
        {
            blocks.Add(new Section("The smallest calibration",
                [AsText("Each segment's two commonest pairs among the participants' three best.", pairs),
                    AsText("The fewest items that hold one of them for every segment.", sets)])
            { Folded = true });
        }

        return new Section("Movement", blocks);
    }

    /// <summary>Each person's mean of some outcomes.</summary>
    private static List<double> Means(
        IEnumerable<MeasuredRecording> recordings, Func<MeasuredRecording, IEnumerable<Outcome>> outcomesOf) =>
    [
        .. recordings.GroupBy(one => one.Person).Select(person => person.SelectMany(outcomesOf).Where(outcome => outcome.HasValue).ToList())
            .Where(outcomes => outcomes.Count > 0).Select(outcomes => outcomes.Average(outcome => outcome.Value)),
    ];

    private static string? ColourOf(IGrouping<string, MeasuredRecording> condition) => condition.First() switch
    {
        { Style: TraceStyle.Dashed, Arm: "affected" } => Palette.Orange,
        { Style: TraceStyle.Dashed, Arm: "unaffected" } => Palette.Sky,
        { Style: TraceStyle.Dashed, Arm: var side } => side == "left" ? Palette.Muted : Palette.Ink,
        var one => one.Colour,
    };

    private static BoxChart BoxesOf(List<MeasuredRecording> recordings, ChartAxis y, List<string> categories, Func<MeasuredRecording,
        string, IEnumerable<Outcome>> outcomesOf) =>
        new("", y, categories.ConvertAll(Words), [.. recordings.GroupBy(one => one.Condition).Select(condition =>
            new BoxGroup(condition.Key, categories.ConvertAll(category => Means(condition, one => outcomesOf(one, category))),
                ColourOf(condition)))]);

    private static Figure Boxes(List<MeasuredRecording> recordings, List<string> tasks) => new(
        "Each person's mean, as median and quartiles.",
        [
            .. tasks.Select(task =>
            {
                var example = recordings.First(one => one.TrialsOf(task).Any());
                var measure = example.LeadingMeasure(task);
                return BoxesOf(recordings, $"{Words(measure)} (°)", [.. example.LeadingAngles(task, measure).Take(3)],
                    (one, angle) => one.Outcomes(task, measure, angle)) with { Title = task };
            }),
        ])
    { Columns = Math.Min(2, tasks.Count) };

    private static Figure IndexBars(List<MeasuredRecording> recordings)
    {
        var occasions = recordings.Select(one => one.Occasion).Distinct().ToList();
        var arms = recordings.GroupBy(one => one.Recording.Arm == "" ? "either arm" : one.Recording.Arm).ToList();
        var all = recordings.SelectMany(one => one.Output.Outcomes);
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

        var indices = Indices.SelectMany(index => all.Select(outcome => outcome.Key).Where(key => key.Measure == index).Take(1));
        const string caption = "The indices of the mean curves: mean ± SD over the participants, each averaged over the tasks.";
        return new Figure(caption, [.. indices.Select(Panel)]) { Columns = 3 };
    }

    private static async Task<IEnumerable<Block>> SimilarityAsync(StepContext context, CancellationToken cancellation)
    {
        var means = new List<Outcome>();
        foreach (var person in context.Input.Participants)
        {
            var outcomes = (await context.FindOutputAsync(person.Upstream, KinematicsSteps.Similarity, cancellation))?.Outcomes ?? [];
            var group = person.Participant.Affected == Side.Unspecified ? "no affected side" : "patients";
            means.AddRange(outcomes.Where(outcome => outcome.HasValue)
                .GroupBy(outcome => new OutcomeKey(outcome.Key) { Task = group })
                .Select(alike => new Outcome { Key = alike.Key, Value = alike.Average(outcome => outcome.Value) }));
        }

        return MeanMovementFigures.Similarity(
            means, "over the participants", key => string.Join(", ", key.Labels.Values.Prepend(key.Task)));
    }

    private static IEnumerable<Block> ByPerson(List<MeasuredRecording> recordings, List<string> tasks)
    {
        var people = recordings.Select(one => one.Person).Distinct().ToList();
        var panels =
            from task in tasks
            let example = recordings.First(one => one.TrialsOf(task).Any())
            where example.LeadingMeasure(task) == "peak_angle" && people.Count <= MostPeopleByName
            from angle in example.LeadingAngles(task).Take(3)
            select new BarChart("", $"{Words(angle)} (°)", people.ConvertAll(person => person.Split('/')[^1]),
            [
                .. recordings.GroupBy(one => one.Condition)
                    .Select(condition => Bars(condition.Key, people.Select(person => condition.Where(one => one.Person == person)
                    .SelectMany(one => one.Outcomes(task, "peak_angle", angle)).Where(outcome => outcome.HasValue)
                    .Select(outcome => outcome.Value)), ColourOf(condition))),
            ])
            { Title = task };
        return panels.ToList() is { Count: > 0 } drawn
            ? [new Section(
                "By participant", [new Figure("Peak angles, mean ± SD over the repetitions.", drawn) { Columns = 3 }]) { Folded = true }]
            : [];
    }

    /// <summary>What the object that is moved, or any other label of single trials, does to trunk and fingers.</summary>
    private static IEnumerable<Block> ByTrialLabel(List<MeasuredRecording> recordings)
    {
        (string Measure, string Target)[] shown = [("trunk_compensation", "frontal"), ("angle_at_grasp", "index_flexion")];
        return
            from label in recordings.SelectMany(one => one.Details.Trials).SelectMany(trial => trial.Labels)
                .GroupBy(label => label.Key, label => label.Value)
            select new Figure($"By {label.Key}: each person's mean over the tasks.", [.. shown.Select(one => BoxesOf(
                recordings, $"{Words(one.Measure)} (°)", [.. label.Distinct().Order(StringComparer.Ordinal)],
                (recording, level) => recording.Outcomes(null, one.Measure, one.Target)
                    .Where(outcome => outcome.Key.Labels.GetValueOrDefault(label.Key) == level))
                with { Title = Words(one.Target) })])
            { Columns = 2 };
    }

    private static IEnumerable<Block> Phases(List<MeasuredRecording> recordings, List<string> tasks)
    {
        var coupled = recordings.Where(one => tasks.Count == 1 && one.Details.Trials[0].Coupling is not null).ToList();
        var people = coupled.GroupBy(one => one.Person).Take(MostPeopleByName).ToList();
        if (people.Count > 0)
        {
            yield return new Figure("One joint against the other for each participant, from the black dot.", [.. people.Select(person =>
                AngleAngle(person.Key,
                    [.. person.Select(one => (one.Condition, one.Details.Trials[0].Coupling, (string?)one.Colour, one.Style))]))])
            { Columns = 3 };
            yield return new Figure(
                "Which joint leads through each movement.", PhaseMap([.. people.SelectMany(person => person).GroupBy(one => one.Condition)
                .SelectMany(condition => condition)
                .Select(one => ($"{one.Recording.Participant.Id} {one.Condition}", one.Details.Trials[0].Coupling))]));
            yield return new Figure("The phases, and each one's share of the movement.",
                PhaseWheel(), BoxesOf(coupled, "Share (%)", [.. coupled[0].TargetsOf(null, "phase_share")],
                    (one, phase) => one.Outcomes(null, "phase_share", phase)))
            { Columns = 2 };
        }
    }
}
