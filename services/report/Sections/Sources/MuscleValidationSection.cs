using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using static Biomech.Report.Sections.Sources.SourceCharts;

namespace Biomech.Report.Sections.Sources;

/// <summary>Whether a participant's matches hold in other runs and beat chance.</summary>
internal sealed class MuscleValidationSection : ISection
{
    public StepScope Scope => StepScope.Participant;

    public int Order => 420;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        if (await context.FindOutputAsync(context.UpstreamAt(Scope), SourceSeparationSteps.Validate, cancellation) is not { } output)
        {
            return null;
        }

        var blocks = new List<Block>
        {
            new Paragraph(
                "In-sample r chooses and scores a component on the same run. Held-out r keeps that run's unmixing and choice and scores "
                + "them on the other runs. p_null is the share of draws with relabelled tasks that reached the mean in-sample r. It treats "
                + "the runs as independent; the shared p relabels all runs alike, and so also allows for muscles that keep some other "
                + "pattern throughout. Where relabelled tasks could match as well as the true ones, as with one task for each muscle, "
                + "p_null tests whether the same source follows the muscle in every run."),
        };
        foreach (var session in output.DetailsAs<MuscleValidation>().Sessions)
        {
            var runs = new List<(string Id, MuscleIdentification Run)>();
            foreach (var input in context.Input.Recordings.Where(input => session.Recordings.Contains(input.Recording.Id)))
            {
                if (await context.FindOutputAsync(input.Upstream, SourceSeparationSteps.Identify, cancellation) is { } identified)
                {
                    runs.Add((input.Recording.Id, identified.DetailsAs<MuscleIdentification>()));
                }
            }

            blocks.Add(Summary(session, runs));
            blocks.Add(new Figure(
                "Mean r over the runs, with its range. The line on the chance bar rises to its 95th percentile.", Bars(session)));
            if (runs.Count > 1)
            {
                var extremes = new Figure("Each muscle's best run on the left, and its worst on the right.", [.. Extremes(runs)])
                {
                    Columns = 2,
                };
                blocks.Add(new Section("Best and worst runs", [extremes]) { Folded = true });
            }
        }

        return new Section("Muscle sources across runs", blocks);
    }

    private static TextTable Summary(ValidatedSession session, List<(string Id, MuscleIdentification Run)> runs)
    {
        var rows = session.Muscles.Select(IReadOnlyList<TextCell> (muscle, index) =>
        [
            muscle.Name,
            Number(Mean(muscle.R)),
            new(Number(Mean(muscle.RHeldOut)), Emphasis.Strong),
            Number(muscle.NullMeanR),
            muscle.IsUntestable
                ? FlagCell([SourceFlags.TooFewRelabellings])
                : new(Probability(muscle.PNull), muscle.PNull < Alpha ? Emphasis.Good : Emphasis.Doubtful),
            Probability(muscle.PNullShared),
            FlagCell(runs.SelectMany(entry => entry.Run.Muscles[index].Flags).Distinct()),
        ]);
        return new(
            $"Means over {string.Join(", ", session.Recordings)}",
            ["Muscle", "In-sample r", "Held-out r", "r by chance", SourceMeasures.PNull, "Shared p", "Flags"],
            [.. rows]);
    }

    private static BarChart Bars(ValidatedSession session)
    {
        BarGroup Measured(string name, string colour, Func<ValidatedMuscle, IEnumerable<double>> values) =>
            new(name, [.. session.Muscles.Select(values).Select(Mean)], colour)
            {
                Errors = [.. session.Muscles.Select(muscle => values(muscle).Where(double.IsFinite).DefaultIfEmpty(double.NaN))
                    .Select(r => (r.Min(), r.Max()))],
            };

        var chance = new BarGroup("By chance", [.. session.Muscles.Select(muscle => muscle.NullMeanR)], Palette.Muted)
        {
            Errors = [.. session.Muscles.Select(muscle => (muscle.NullMeanR, muscle.Null95R))],
        };
        BarGroup[] groups =
        [
            Measured("In-sample", Palette.Sky, muscle => muscle.R), Measured("Held-out", Palette.Green, muscle => muscle.RHeldOut), chance,
        ];
        return new("Muscle", new ChartAxis("r", Maximum: 1), [.. session.Muscles.Select(muscle => muscle.Name)], groups);
    }

    private static IEnumerable<Chart> Extremes(List<(string Id, MuscleIdentification Run)> runs) =>
        from index in Enumerable.Range(0, runs[0].Run.Muscles.Count)
        let ranked = runs.Where(entry => entry.Run.Muscles[index].Component > 0).OrderByDescending(entry => entry.Run.Muscles[index].R)
            .ToList()
        from shown in ranked.Take(1).Concat(ranked.TakeLast(1))
        let muscle = shown.Run.Muscles[index]
        select Match($"{muscle.Name} in {shown.Id}: r = {Number(muscle.R)}", muscle, shown.Run.Contractions);
}
