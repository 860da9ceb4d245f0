using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Report.Charts;
using Biomech.Report.Documents;
using Biomech.Report.Sections.Emg;
using static Biomech.Report.Sections.Emg.OutcomeCharts;
using static Biomech.Report.Sections.Sources.SourceCharts;
using static Biomech.Report.Sections.Synergies.SynergyCharts;

namespace Biomech.Report.Sections.Synergies;

/// <summary>One recording's synergies, task by task.</summary>
internal sealed class SynergySection : ISection
{
    public StepScope Scope => StepScope.Recording;

    public int Order => 500;

    public async Task<Section?> BuildAsync(StepContext context, CancellationToken cancellation)
    {
        var output = await context.FindOutputAsync(context.UpstreamAt(Scope), SynergyAnalysisSteps.Extract, cancellation);
        if (output?.DetailsAs<SynergyDetails>().Tasks is not { Count: > 0 } tasks)
        {
            return null;
        }

        return new Section(
            "Muscle synergies",
            [
                Summary(tasks),
                .. tasks.Select(
                    (task, index) => new Section($"Synergies of {NameOf(task)}", [Structure(task), Fit(task)]) { Folded = index > 0 }),
            ]);
    }

    public static TextTable Summary(IEnumerable<TaskSynergies> tasks) => new(
        "The selected fit of each task. VAF is uncentred; R² is taken about the grand mean.",
        ["Task", "Synergies", "By the rule", "VAF", "VAF by chance", "R²", "Cross-validated VAF", "Agreement of starts", "Flags"],
        [.. tasks.Select(Row)]);

    private static string NameOf(TaskSynergies task) => task.Labels.AfterTask(task.Task);

    private static TextCell[] Row(TaskSynergies task)
    {
        var fit = task.Fits[task.Selected.Synergies.Count - 1];
        return
        [
            NameOf(task), $"{fit.Rank}", $"{task.ByRule.Synergies.Count}", Number(fit.Vaf, "0.000"),
            fit.HasShuffledVaf ? Number(fit.ShuffledVaf, "0.000") : "",
            Number(fit.R2, "0.000"),
            fit.HasCrossValidatedVaf ? Number(fit.CrossValidatedVaf, "0.000") : "",
            fit.HasRestartSimilarity ? Number(fit.RestartSimilarity, "0.000") : "",
            FlagCell(task.Flags),
        ];
    }

    public static Figure Structure(TaskSynergies task)
    {
        var panels = task.Selected.Synergies.SelectMany((synergy, index) => new Chart[]
        {
            Weights($"Synergy {index + 1}", task.Muscles.Select(muscle => muscle.Muscle), WeightBars("", synergy, Palette.Series(index))),
            Activations("", OverCycle("", synergy.Activation, Palette.Series(index))),
        });
        var intervals = task.Selected.Synergies[0].WeightsLow.Count > 0 ? ", with 95% bootstrap intervals," : "";
        return new Figure($"Muscle weights{intervals} and activation of each synergy in {NameOf(task)}.", [.. panels])
        {
            Columns = 2,
            IsHighlight = true,
        };
    }

    public static Figure Fit(TaskSynergies task)
    {
        Trace ByRank(string name, Func<RankFit, double> value, string colour, TraceStyle style = TraceStyle.LineAndPoints) =>
            new(name, [.. task.Fits.Select(fit => (double)fit.Rank)], [.. task.Fits.Select(value)], colour, style);
        var vaf = ByRank("VAF", fit => fit.Vaf, Palette.Ink);
        Trace[] traces =
        [
            vaf with { Spread = ([.. task.Fits.Select(fit => fit.LowestVaf)], vaf.Y) },
            ByRank("R²", fit => fit.R2, Palette.Green),
            ByRank(
                "Cross-validated",
                fit => fit.HasCrossValidatedVaf ? fit.CrossValidatedVaf : double.NaN,
                Palette.Orange,
                TraceStyle.Dashed),
            ByRank("Shuffled", fit => fit.HasShuffledVaf ? fit.ShuffledVaf : double.NaN, Palette.Muted, TraceStyle.Dashed),
        ];
        var byRank = new XyChart("Number of synergies", "VAF or R²", traces)
        {
            HorizontalRules = task.HasVafThreshold ? [new Rule(task.VafThreshold, Colour: Palette.Muted)] : [],
            VerticalRules = [new Rule(task.Selected.Synergies.Count, "selected", Palette.Muted)],
        };
        var byMuscle = Bars("", "VAF", task.Muscles.Select(muscle => new Placed(muscle.Muscle, "", muscle.Vaf)));
        return new Figure(
            "Fit against the number of synergies, shaded down to the poorest start, and each muscle's VAF in the selected fit.",
            byRank,
            byMuscle)
        {
            Columns = 2,
        };
    }
}
