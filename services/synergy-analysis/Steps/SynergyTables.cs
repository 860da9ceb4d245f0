using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;

namespace Biomech.SynergyAnalysis.Steps;

/// <summary>A recording's synergies as tables, for all its tasks.</summary>
internal static class SynergyTables
{
    public static double CrossValidatedVafOf(RankFit fit) => fit.HasCrossValidatedVaf ? fit.CrossValidatedVaf : double.NaN;

    public static double RestartSimilarityOf(RankFit fit) => fit.HasRestartSimilarity ? fit.RestartSimilarity : double.NaN;

    public static double ShuffledVafOf(RankFit fit) => fit.HasShuffledVaf ? fit.ShuffledVaf : double.NaN;

    public static Table Fits(SynergyDetails details)
    {
        var table = new Table("synergy_fit", "task", "rank", "vaf", "r2", "selected",
            SynergyMeasures.CrossValidatedVaf, "lowest_vaf", SynergyMeasures.RestartSimilarity, "labels", "shuffled_vaf");
        foreach (var task in details.Tasks)
        {
            foreach (var fit in task.Fits)
            {
                var isSelected = fit.Rank == task.Selected.Synergies.Count;
                table.Add(task.Task, fit.Rank, fit.Vaf, fit.R2, isSelected,
                    CrossValidatedVafOf(fit), fit.LowestVaf, RestartSimilarityOf(fit), task.Labels.InWords(), ShuffledVafOf(fit));
            }
        }

        return table;
    }

    public static Table Weights(SynergyDetails details)
    {
        var table = new Table("synergy_weights", "task", "muscle", "synergy", "weight", "weight_low", "weight_high", "labels", "flags");
        foreach (var task in details.Tasks)
        {
            var labels = task.Labels.InWords();
            var flags = FlagText.Of(task.Flags);
            foreach (var (index, synergy) in task.Selected.Synergies.Index())
            {
                var hasIntervals = synergy.WeightsLow.Count > 0;
                foreach (var (row, muscle) in task.Muscles.Index())
                {
                    var low = hasIntervals ? synergy.WeightsLow[row] : double.NaN;
                    var high = hasIntervals ? synergy.WeightsHigh[row] : double.NaN;
                    table.Add(task.Task, muscle.Muscle, index + 1, synergy.Weights[row], low, high, labels, flags);
                }
            }
        }

        return table;
    }

    public static Table Activations(SynergyDetails details)
    {
        var table = new Table("synergy_activations", "task", "synergy", "percent", "activation", "labels", "flags");
        foreach (var task in details.Tasks)
        {
            var labels = task.Labels.InWords();
            var flags = FlagText.Of(task.Flags);
            foreach (var (index, synergy) in task.Selected.Synergies.Index())
            {
                foreach (var (point, level) in synergy.Activation.Index())
                {
                    var percent = 100.0 * point / (synergy.Activation.Count - 1);
                    table.Add(task.Task, index + 1, percent, level, labels, flags);
                }
            }
        }

        return table;
    }
}
