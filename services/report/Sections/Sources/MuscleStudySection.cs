using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Emg;
using Biomech.Report.Sections.Statistics;
using static Biomech.Report.Sections.Sources.SourceCharts;

namespace Biomech.Report.Sections.Sources;

/// <summary>How well the muscles were found, over all runs of the study.</summary>
internal sealed class MuscleStudySection : ISection
{
    // Pitman's (2015): six full levels, each with five partial ones.
    private const int ThresholdConditions = 30;

    public StepScope Scope => StepScope.Study;

    public int Order => 420;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var runs = new List<Run>();
        var variants = new List<Placed>();
        foreach (var input in context.Input.Recordings)
        {
            if (await context.FindOutputAsync(input.Upstream, SourceSeparationSteps.Identify, cancellation) is { } identified)
            {
                var timed = await context.FindOutputAsync(input.Upstream, ContractionSteps.Time, cancellation);
                runs.Add(Run.Of(identified.Outcomes.Concat(timed?.Outcomes ?? [])));
                if (await context.FindOutputAsync(input.Upstream, SourceSeparationSteps.Compare, cancellation) is { } compared)
                {
                    variants.AddRange(identified.Of(SourceMeasures.R).Concat(compared.Of(SourceMeasures.RVariant)).Select(outcome =>
                        new Placed(outcome.Key.Target, outcome.Key.Labels.GetValueOrDefault("variant", "Main analysis"), outcome.Value)));
                }
            }
        }

        var validated = new List<ValidatedMuscle>();
        foreach (var participant in context.Input.Participants)
        {
            var output = await context.FindOutputAsync(participant.Upstream, SourceSeparationSteps.Validate, cancellation);
            validated.AddRange(output?.DetailsAs<MuscleValidation>().Sessions.SelectMany(session => session.Muscles) ?? []);
        }

        var r = runs.SelectMany(run => run.ByMeasure[SourceMeasures.R]).ToLookup(outcome => outcome.Target, outcome => outcome.Value);
        if (r.Count == 0)
        {
            return null;
        }

        var muscles = r.Select(muscle => muscle.Key).ToList();
        var sessions = validated.ToLookup(muscle => muscle.Name);
        BoxGroup Boxes(string name, string colour, Func<string, IEnumerable<double>> values) =>
            new(name, muscles.ConvertAll(muscle => values(muscle).Where(double.IsFinite).ToList()), colour);
        BoxGroup[] groups =
        [
            Boxes("In-sample", Palette.Sky, muscle => r[muscle]),
            Boxes("Held-out", Palette.Green, muscle => sessions[muscle].SelectMany(session => session.RHeldOut)),
            Boxes("By chance", Palette.Muted, muscle => sessions[muscle].Select(session => session.NullMeanR)),
        ];
        var caption = $"Correlation of each muscle's component with its predicted activity in {runs.Count} runs, beside the mean r that "
            + "relabelled tasks reach in each session.";
        var boxes = new BoxChart("Muscle", new ChartAxis("Correlation (r)", Maximum: 1.02), muscles, groups) { HeightPx = 320 };
        return new Section("Muscle sources",
        [
            new Figure(caption, boxes) { IsHighlight = true },
            Summary(muscles, runs, sessions),
            .. Variants(variants),
            new Section("Thresholds and effort", [.. Sweep(muscles, runs), .. AgainstEffort(muscles, runs)]) { Folded = true },
        ]);
    }

    private static TextTable Summary(List<string> muscles, List<Run> runs, ILookup<string, ValidatedMuscle> sessions)
    {
        Measure[] scores =
        [
            SourceMeasures.Accuracy, SourceMeasures.AlwaysSilentAccuracy, SourceMeasures.BalancedAccuracy, SourceMeasures.Sensitivity,
            SourceMeasures.Specificity,
        ];
        var rows = muscles.Select(IReadOnlyList<TextCell> (muscle) =>
        [
            muscle,
            Number(Mean(runs.SelectMany(run => run.Values(SourceMeasures.R, muscle)))),
            new(Number(Mean(sessions[muscle].SelectMany(session => session.RHeldOut))), Emphasis.Strong),
            $"{sessions[muscle].Count(session => session.PNull < Alpha)} of {sessions[muscle].Count(session => !session.IsUntestable)}",
            .. scores.Select(measure => Number(Mean(runs.SelectMany(run => run.Values(measure, muscle, "Ref"))))),
            string.Join(", ", runs.SelectMany(run => run.ByMeasure[SourceMeasures.R]).Where(outcome => outcome.Target == muscle)
                .SelectMany(outcome => outcome.Flags).CountBy(flag => flag)
                    .Select(flag => $"{Wording.FlagInWords(flag.Key)} ({flag.Value})")),
        ]);
        return new(
            "Plain means over the runs. Per-sample scores are in-sample, at the reference threshold.",
            [
                "Muscle", SourceMeasures.R.Title, SourceMeasures.RHeldOut.Title, $"Sessions with p_null < {Alpha}",
                .. scores.Select(measure => measure.Title), "Flags (runs)",
            ],
            [.. rows]);
    }

    private static IEnumerable<Block> Variants(List<Placed> values)
    {
        if (values.Count > 0)
        {
            yield return new Figure("The same runs with other separators or electrodes.", OutcomeCharts.Boxes("", "In-sample r", values));
        }
    }

    private static IEnumerable<Block> Sweep(List<string> muscles, List<Run> runs)
    {
        var accuracy = runs.SelectMany(run => run.ByMeasure[SourceMeasures.Accuracy])
            .ToLookup(score => (score.Target, score.Threshold ?? ""), score => score.Value);
        string[] conditions = ["Ref", .. Enumerable.Range(1, ThresholdConditions).Select(number => $"ThC{number}")];
        var traces = muscles.ConvertAll(muscle => new Trace(
            muscle,
            [.. conditions.Select((_, index) => (double)index)],
            Array.ConvertAll(conditions, condition => Mean(accuracy[(muscle, condition)])),
            Style: TraceStyle.LineAndPoints));
        yield return new Figure(
            "Mean accuracy by threshold condition. The full level falls from 1.0 to 0.5 every five conditions, and the partial level "
            + "from 0.5 to 0.1 within each five. The reference wins almost by construction, since every level kept is at least as high.",
            new XyChart("Threshold condition (0 is the reference)", new ChartAxis("Accuracy", 0, 1.02), traces));

        TextCell Cell(IEnumerable<double> values) => $"{Number(Mean(values))} ({values.Count()})";
        yield return new TextTable(
            "Mean accuracy (and runs kept). A run is dropped from a condition whose level its resting noise exceeds.",
            ["Condition", .. muscles],
            [.. conditions.Select(
                IReadOnlyList<TextCell> (condition) => [condition, .. muscles.Select(muscle => Cell(accuracy[(muscle, condition)]))])]);
    }

    private static IEnumerable<Block> AgainstEffort(List<string> muscles, List<Run> runs)
    {
        var timed = runs.FindAll(run => run.ByMeasure.Contains(ForceMeasures.MeanEffort));
        var efforts = timed.ConvertAll(run => run.ByMeasure[ForceMeasures.MeanEffort].Average(outcome => outcome.Value));
        XyChart Scatter(string measure, string label) => new("Mean effort of the run (% MVC)", label, muscles.ConvertAll(muscle =>
            new Trace(muscle, efforts, timed.ConvertAll(run => Mean(run.Values(measure, muscle))), Style: TraceStyle.Points)));

        if (timed.Count > 1)
        {
            const string caption =
                "Where separation may fail: stronger contractions look more Gaussian, which leaves ICA less to work with.";
            var correlation = Scatter(SourceMeasures.R, "In-sample r");
            var kurtosis = Scatter(SourceMeasures.SourceKurtosis, SourceMeasures.SourceKurtosis.Title);
            yield return new Figure(caption, correlation, kurtosis) { Columns = 2 };
        }
    }

    private readonly record struct Score(string Target, string? Threshold, double Value, string[] Flags);

    private sealed record Run(ILookup<string, Score> ByMeasure)
    {
        /// <summary>Of the threshold conditions only accuracy is drawn, and the rest would be most of a large study's memory.</summary>
        public static Run Of(IEnumerable<Outcome> outcomes) => new((
            from outcome in outcomes
            let threshold = outcome.Key.Labels.GetValueOrDefault("threshold")
            where outcome.HasValue && (threshold is null or "Ref" || outcome.Key.Measure == SourceMeasures.Accuracy)
            let flags = threshold is null ? outcome.Flags.ToArray() : []
            select (outcome.Key.Measure, Score: new Score(outcome.Key.Target, threshold, outcome.Value, flags)))
            .ToLookup(entry => entry.Measure, entry => entry.Score));

        public IEnumerable<double> Values(string measure, string muscle, string? threshold = null) => ByMeasure[measure]
            .Where(outcome => outcome.Target == muscle && outcome.Threshold == threshold)
            .Select(outcome => outcome.Value);
    }
}
