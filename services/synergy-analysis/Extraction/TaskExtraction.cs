using Biomech.Contracts.V1;
using Biomech.Numerics;
using Biomech.SynergyAnalysis.Factorisation;

namespace Biomech.SynergyAnalysis.Extraction;

/// <summary>Fits one task at every rank, chooses among them and flags what is doubtful.</summary>
internal static class TaskExtraction
{
    public const int StageCount = 3;
    private const int FewestForIntervals = 3, MostKeptPoints = 1000;
    private const double LeastRestartSimilarity = 0.9;

    public static TaskSynergies Run(TaskEnvelopes task, SynergyAnalysisSettings settings, int threads, CancellationToken cancellation)
    {
        var options = new NmfOptions(settings.Restarts, settings.Seed, settings.Tolerance, settings.MaxIterations, settings.Solver);
        var (fitter, cycles) = (new CycleFitter(settings.Input, options, threads), task.Cycles);
        var highestRank = Math.Min(
            Math.Max(settings.MaxRank, settings.HasRank ? settings.Rank : 1),
            Math.Min(task.Muscles.Length, cycles[0][0].Length));
        var (result, fits) = (new TaskSynergies { Task = task.Origin.Task, Labels = { task.Origin.Labels } }, new List<CycleFit>());
        for (var rank = 1; rank <= highestRank; rank++)
        {
            cancellation.ThrowIfCancellationRequested();
            fits.Add(fitter.Fit(cycles, rank));
            result.Fits.Add(Summary(fits[^1], fitter.CrossValidatedVaf(cycles, rank, settings.Folds)));
        }

        if (settings.RankRule != RankRule.R2Linear)
        {
            result.VafThreshold = settings.VafThreshold;
        }

        var byRule = result.HasVafThreshold
            ? RankChoice.ByVaf([.. result.Fits.Select(fit => fit.Vaf)], result.VafThreshold)
            : RankChoice.ByLinearR2([.. result.Fits.Select(fit => fit.R2)], settings.LinearityMse);
        var chosen = fits[(settings.HasRank ? Math.Min(settings.Rank, highestRank) : byRule) - 1];
        var synergies = chosen.Result.Synergies;

        SynergySet Shown(Synergies found) =>
            (found.OfMuscles(task.Shown) with { Activations = [.. found.Activations.Select(Thinned)] }).ToMessage();
        (result.Selected, result.ByRule) = (Shown(synergies), Shown(fits[byRule - 1].Result.Synergies));
        var meanCycle = Matrices.Mean(cycles);
        result.Muscles.Add(task.Shown.Select(row => new MuscleEnvelope
        {
            Muscle = task.Muscles[row],
            Values = { Thinned(meanCycle[row]) },
            Vaf = Matrices.Vaf([chosen.Data[row]], [chosen.Model[row]]),
        }));
        if (settings.BootstrapDraws > 0 && cycles.Count >= FewestForIntervals)
        {
            var (low, high) = fitter.WeightIntervals(cycles, synergies, settings.BootstrapDraws);
            foreach (var (index, synergy) in result.Selected.Synergies.Index())
            {
                synergy.WeightsLow.Add(task.Shown.Select(row => low[index][row]));
                synergy.WeightsHigh.Add(task.Shown.Select(row => high[index][row]));
            }
        }

        if (settings.Stages && cycles.Count >= StageCount)
        {
            var means = Enumerable.Range(0, StageCount)
                .Select(stage => Matrices.Mean(cycles[Thumbnails.Stretch(cycles.Count, stage, StageCount)]));
            result.Stages.Add(means.Select(mean => Shown(Nmf.Fit(mean, synergies.Rank, options, threads).Synergies.MatchedTo(synergies))));
        }

        (bool Holds, string Flag)[] doubts =
        [
            (!task.Origin.IsContinuous && cycles.Count < settings.MinRepetitions, "few_repetitions"),
            (settings.Stages && result.Stages.Count == 0, "no_stages"),
            (settings.HasRank && settings.Rank > highestRank, "rank_lowered"),
            (result.HasVafThreshold && chosen.Vaf < settings.VafThreshold, "vaf_below_threshold"),
            (synergies.Rank > byRule, "rank_above_rule"),
            (chosen.Result.RestartSimilarity < LeastRestartSimilarity, "restarts_disagree"),
            (!chosen.Result.HasConverged && settings.Tolerance > 0, "not_converged"),
        ];
        result.Flags.Add(task.Flags.Union(doubts.Where(doubt => doubt.Holds).Select(doubt => doubt.Flag)));
        return result;
    }

    private static double[] Thinned(double[] curve) => curve.Length > MostKeptPoints ? Resampling.ToPoints(curve, MostKeptPoints) : curve;

    private static RankFit Summary(CycleFit fit, double crossValidatedVaf)
    {
        var summary = new RankFit { Rank = fit.Result.Synergies.Rank, Vaf = fit.Vaf, R2 = Matrices.R2(fit.Data, fit.Model) };
        summary.LowestVaf = Math.Min(summary.Vaf, fit.Result.LowestVaf);
        if (double.IsFinite(crossValidatedVaf))
        {
            summary.CrossValidatedVaf = crossValidatedVaf;
        }

        if (double.IsFinite(fit.Result.RestartSimilarity))
        {
            summary.RestartSimilarity = fit.Result.RestartSimilarity;
        }

        return summary;
    }
}
