using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Numerics;
using Biomech.SynergyAnalysis.Factorisation;

namespace Biomech.SynergyAnalysis.Extraction;

/// <summary>Fits one task at every rank, chooses among them and flags what is doubtful.</summary>
internal static class TaskExtraction
{
    /// <summary>Urra's beginning, consolidation and end of a set.</summary>
    public const int StageCount = 3;

    // The other limits are our own. Two repetitions can be resampled in too few ways for an interval.
    private const int FewestForIntervals = 3;
    private const int MostKeptPoints = 1000;
    private const double LeastRestartSimilarity = 0.9;

    public static TaskSynergies Run(TaskEnvelopes task, SynergyAnalysisSettings settings, int threads, CancellationToken cancellation)
    {
        var options = new NmfOptions(settings.Restarts, settings.Seed, settings.Tolerance, settings.MaxIterations, settings.Solver);
        var fitter = new CycleFitter(settings.Input, options, threads);
        var cycles = task.Cycles;
        var wantedRank = settings.HasRank ? Math.Max(settings.MaxRank, settings.Rank) : settings.MaxRank;
        var possibleRank = Math.Min(task.Muscles.Length, cycles[0][0].Length);
        var highestRank = Math.Clamp(wantedRank, 1, possibleRank);
        var result = new TaskSynergies { Task = task.Origin.Task, Labels = { task.Origin.Labels } };
        var fits = new List<CycleFit>();
        for (var rank = 1; rank <= highestRank; rank++)
        {
            cancellation.ThrowIfCancellationRequested();
            fits.Add(fitter.Fit(cycles, rank));
            var crossValidatedVaf = fitter.CrossValidatedVaf(cycles, rank, settings.Folds);
            result.Fits.Add(Summary(fits[^1], crossValidatedVaf, fitter.ShuffledVaf(cycles, rank, settings.ShuffleDraws)));
        }

        if (settings.RankRule != RankRule.R2Linear)
        {
            result.VafThreshold = settings.VafThreshold;
        }

        var byRule = result.HasVafThreshold
            ? RankChoice.ByVaf([.. result.Fits.Select(fit => fit.Vaf)], result.VafThreshold)
            : RankChoice.ByLinearR2([.. result.Fits.Select(fit => fit.R2)], settings.LinearityMse);
        var selectedRank = settings.HasRank ? Math.Min(settings.Rank, highestRank) : byRule;
        var chosen = fits[selectedRank - 1];
        var synergies = chosen.Result.Synergies;

        double[] Reported(double[] curve) => Thinned(task.Condense(curve));
        SynergySet Shown(Synergies found) =>
            (found.OfMuscles(task.Shown) with { Activations = [.. found.Activations.Select(Reported)] }).ToMessage();
        result.Selected = Shown(synergies);
        result.ByRule = Shown(fits[byRule - 1].Result.Synergies);
        var meanCycle = Matrices.Mean(cycles);
        result.Muscles.Add(task.Shown.Select(row => new MuscleEnvelope
        {
            Muscle = task.Muscles[row],
            Values = { Reported(meanCycle[row]) },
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
            for (var stage = 0; stage < StageCount; stage++)
            {
                var mean = Matrices.Mean(cycles[Thumbnails.Stretch(cycles.Count, stage, StageCount)]);
                var ofStage = Nmf.Fit(mean, synergies.Rank, options, threads).Synergies;
                result.Stages.Add(Shown(ofStage.MatchedTo(synergies)));
            }
        }

        (Flag Flag, bool Applies)[] flags =
        [
            (SynergyFlags.FewRepetitions, !task.Origin.IsContinuous && cycles.Count < settings.MinRepetitions),
            (SynergyFlags.NoStages, settings.Stages && result.Stages.Count == 0),
            (SynergyFlags.RankLowered, settings.HasRank && settings.Rank > highestRank),
            (SynergyFlags.VafBelowThreshold, result.HasVafThreshold && chosen.Vaf < settings.VafThreshold),
            (SynergyFlags.RankAboveRule, synergies.Rank > byRule),
            (SynergyFlags.RestartsDisagree, chosen.Result.RestartSimilarity < LeastRestartSimilarity),
            (SignalFlags.NotConverged, !chosen.Result.HasConverged && settings.Tolerance > 0),
        ];
        result.Flags.Add(task.Flags.Union(flags.Where(entry => entry.Applies).Select(entry => entry.Flag.Name)));
        return result;
    }

    private static double[] Thinned(double[] curve) => curve.Length > MostKeptPoints ? Resampling.ToPoints(curve, MostKeptPoints) : curve;

    private static RankFit Summary(CycleFit fit, double crossValidatedVaf, double shuffledVaf)
    {
        var summary = new RankFit { Rank = fit.Result.Synergies.Rank, Vaf = fit.Vaf, R2 = Matrices.R2(fit.Data, fit.Model) };
        summary.LowestVaf = Math.Min(summary.Vaf, fit.Result.LowestVaf);
        if (double.IsFinite(crossValidatedVaf))
        {
            summary.CrossValidatedVaf = crossValidatedVaf;
        }

        if (double.IsFinite(shuffledVaf))
        {
            summary.ShuffledVaf = shuffledVaf;
        }

        if (double.IsFinite(fit.Result.RestartSimilarity))
        {
            summary.RestartSimilarity = fit.Result.RestartSimilarity;
        }

        return summary;
    }
}
