using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Sources.SourceCharts;

namespace Biomech.Report.Sections.Sources;

/// <summary>The components chosen for the muscles in one run.</summary>
internal sealed class MuscleSection : ISection
{
    private static readonly Measure[] ReferenceMeasures =
        [SourceMeasures.Accuracy, SourceMeasures.AlwaysSilentAccuracy, SourceMeasures.Sensitivity, SourceMeasures.Specificity];

    private static readonly (SampleClass Class, string Name, string Colour)[] Classes =
    [
        (SampleClass.Unspecified, "", Palette.Muted),
        (SampleClass.TruePositive, "TP", Palette.Green),
        (SampleClass.FalseNegative, "FN", Palette.Orange),
        (SampleClass.TrueNegative, "TN", Palette.Sky),
        (SampleClass.FalsePositive, "FP", Palette.Indigo),
    ];

    public StepScope Scope => StepScope.Recording;

    public int Order => 420;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        Task<StepOutput?> OutputOfAsync(StepDefinition step) => context.FindOutputAsync(context.UpstreamAt(Scope), step, cancellation);

        if (await OutputOfAsync(SourceSeparationSteps.Identify) is not { } output
            || await OutputOfAsync(SourceSeparationSteps.Separate) is not { } separated
            || await OutputOfAsync(EmgArraySteps.Condition) is not { } conditioned)
        {
            return null;
        }

        var run = output.DetailsAs<MuscleIdentification>();
        var sources = separated.DetailsAs<SeparatedSources>();
        var electrodes = conditioned.Signals[0].Samples.ChannelCount;
        var bandSize = conditioned.DetailsAs<ConditionedArray>().BandSize;
        var matched = run.Muscles.Where(muscle => muscle.Component > 0).ToList();
        Figure ByMuscle(string caption, Func<IdentifiedMuscle, Chart> draw) =>
            new(caption, matched.ConvertAll(draw.Invoke)) { Columns = 2 };

        Block[] detail =
        [
            ByMuscle("The five best components for each muscle, best on top.", muscle => Candidates(muscle, run.Contractions)),
            ByMuscle(
                "Samples at the reference threshold (the horizontal line): true and false positives (TP, FP) and negatives (TN, FN). "
                + "Rest is not scored.",
                muscle => Classified(muscle, run.Contractions)),
        ];
        return new Section("Components most consistent with each muscle",
        [
            new Paragraph(
                "These figures are in-sample: each component was chosen and scored on this same run, where the best of many reaches a "
                + "high r by chance. The participant's page has the held-out r and the test against chance. "
                + "A match does not prove anatomy."),
            Summary(run, output),
            ByMuscle(
                "Each chosen component's envelope over the activity predicted for its muscle.",
                muscle => Match($"{muscle.Name}: ic{muscle.Component}, r = {Number(muscle.R)}", muscle, run.Contractions)),
            ByMuscle(
                "Each chosen component's weights on the electrodes. A deep source spreads widely, a superficial one peaks sharply.",
                muscle => AroundTheLimb(
                    $"{muscle.Name}: ic{muscle.Component}", WeightsByElectrode(sources, muscle.Component, electrodes), bandSize)),
            .. Variants(run, await OutputOfAsync(SourceSeparationSteps.Compare)),
            new Section("Runners-up and per-sample scores", detail) { Folded = true },
        ]);
    }

    private static TextTable Summary(MuscleIdentification run, StepOutput output)
    {
        var reference = output.Outcomes.Where(outcome => outcome.HasValue && outcome.Key.Labels.GetValueOrDefault("threshold") == "Ref")
            .ToDictionary(outcome => (outcome.Key.Target, outcome.Key.Measure), outcome => outcome.Value);
        var rows = run.Muscles.Select(IReadOnlyList<TextCell> (muscle) =>
        [
            muscle.Name,
            muscle.Component > 0 ? $"ic{muscle.Component}" : "none",
            new(Number(muscle.R), muscle.Flags.Contains(SourceFlags.WeakMatch) ? Emphasis.Bad : Emphasis.Strong),
            Number(muscle.Margin),
            .. ReferenceMeasures.Select(measure => Number(reference.GetValueOrDefault((muscle.Name, measure.Name), double.NaN))),
            FlagCell(muscle.Flags),
        ]);
        return new(
            "Matches, their margin over the best other component, and per-sample scores at the reference threshold.",
            ["Muscle", "Component", SourceMeasures.R.Title, SourceMeasures.MatchMargin.Title,
                .. ReferenceMeasures.Select(measure => measure.Title), "Flags"],
            [.. rows]);
    }

    private static XyChart Candidates(IdentifiedMuscle muscle, IEnumerable<Trial> contractions)
    {
        var envelopes = muscle.Candidates
            .Select(candidate => new Thumbnail(candidate.Envelope) { Name = $"ic{candidate.Component} ({Number(candidate.R)})" });
        return Stack($"{muscle.Name}: component (r)", [.. envelopes], contractions, oneScale: true);
    }

    private static XyChart Classified(IdentifiedMuscle muscle, IEnumerable<Trial> contractions)
    {
        var whole = muscle.Envelope.Line("", Palette.Muted);

        // A stretch takes in the point after it, so that the coloured pieces join up.
        bool IsIn(int point, SampleClass kind) =>
            muscle.Classes.ElementAtOrDefault(point) == kind || (point > 0 && muscle.Classes.ElementAtOrDefault(point - 1) == kind);
        var traces = Classes.Where(kind => kind.Name.Length == 0 || muscle.Classes.Contains(kind.Class)).Select(kind => whole with
        {
            Name = kind.Name,
            Colour = kind.Colour,
            Y = [.. whole.Y.Select((value, point) => IsIn(point, kind.Class) ? value : double.NaN)],
        });
        return InTime(muscle.Name, new ChartAxis("Envelope (a.u.)", 0, 1.15), contractions, [.. traces]) with
        {
            HorizontalRules = [new Rule(muscle.Threshold)],
        };
    }

    private static IEnumerable<Block> Variants(MuscleIdentification run, StepOutput? compared)
    {
        if (compared is not null)
        {
            var groups = compared.Outcomes.GroupBy(outcome => outcome.Key.Labels["variant"])
                .Select(variant => new BarGroup(variant.Key, [.. variant.Select(outcome => outcome.HasValue ? outcome.Value : double.NaN)]))
                .Prepend(new BarGroup("Main analysis", [.. run.Muscles.Select(muscle => muscle.R)]));
            var chart = new BarChart("Muscle", "In-sample r", [.. run.Muscles.Select(muscle => muscle.Name)], [.. groups]);
            yield return new Figure("The same run with other separators or electrodes.", chart);
        }
    }
}
