using Biomech.Contracts.V1;

namespace Biomech.SynergyAnalysis.Extraction;

/// <summary>A recording's synergies as outcomes, tables, checks and a sentence for the methods.</summary>
internal static class ExtractionFindings
{
    public static void AddTo(StepOutput output, SynergyDetails details, SynergyAnalysisSettings settings)
    {
        var fits = new Table(
            "synergy_fit", "task", "rank", "vaf", "r2", "selected", "cross_validated_vaf", "lowest_vaf", "restart_similarity", "labels");
        var weights = new Table("synergy_weights", "task", "muscle", "synergy", "weight", "weight_low", "weight_high", "labels", "flags");
        var activations = new Table("synergy_activations", "task", "synergy", "percent", "activation", "labels", "flags");
        foreach (var task in details.Tasks)
        {
            var (labels, flags) = (task.Labels.InWords(), FlagText.Of(task.Flags));
            foreach (var fit in task.Fits)
            {
                var isSelected = fit.Rank == task.Selected.Synergies.Count;
                fits.Add(task.Task, fit.Rank, fit.Vaf, fit.R2, isSelected, HeldOut(fit), fit.LowestVaf, Agreement(fit), labels);
            }

            foreach (var (index, synergy) in task.Selected.Synergies.Index())
            {
                foreach (var (row, muscle) in task.Muscles.Index())
                {
                    var (low, high) =
                        synergy.WeightsLow.Count > 0 ? (synergy.WeightsLow[row], synergy.WeightsHigh[row]) : (double.NaN, double.NaN);
                    weights.Add(task.Task, muscle.Muscle, index + 1, synergy.Weights[row], low, high, labels, flags);
                }

                foreach (var (point, level) in synergy.Activation.Index())
                {
                    activations.Add(task.Task, index + 1, 100.0 * point / (synergy.Activation.Count - 1), level, labels, flags);
                }
            }

            AddOutcomes(output, task);
        }

        output.Tables.Add([fits, weights, activations]);
        AddChecks(output, details, settings);
    }

    public static string Method(SynergyAnalysisSettings settings, CycleDetails cycles)
    {
        var input = settings.Input switch
        {
            _ when cycles.Tasks.All(task => task.IsContinuous) => "the whole recording's envelopes",
            SynergyInput.Concatenated => "each task's concatenated repetitions",
            SynergyInput.PerCycle => "each repetition, matched and averaged,",
            _ => "each task's mean cycle",
        };
        var scaling =
            cycles.Channels.All(channel => channel.IsProcessed) || settings.MuscleScaling == MuscleScaling.None
                ? ""
                : $"Each muscle was divided by its {(settings.MuscleScaling == MuscleScaling.Peak ? "peak" : "SD")} in the task. ";
        var solver = settings.Solver switch
        {
            NmfSolver.TwoPhase => "multiplicative updates followed by projected gradients, Lin 2007",
            NmfSolver.Multiplicative => "multiplicative updates, Lee and Seung 2001",
            NmfSolver.AlternatingLeastSquares => "alternating least squares",
            NmfSolver.GradientDescent => "projected gradient descent",
            _ => "extrapolated hierarchical alternating least squares, Ang and Gillis 2019",
        };
        var rule = settings switch
        {
            { HasRank: true } => $"fixed at {settings.Rank}",
            { RankRule: RankRule.R2Linear } => "the lowest from which R² rose along a straight line (Cheung 2005)",
            _ => $"the lowest with an uncentred variance accounted for (VAF) of at least {settings.VafThreshold}",
        };
        return $"{scaling}Synergies were extracted from {input} by non-negative matrix factorisation ({solver}; "
            + $"best of {settings.Restarts} starts), and scaled to a largest weight of 1. Their number was {rule}.";
    }

    private static double HeldOut(RankFit fit) => fit.HasCrossValidatedVaf ? fit.CrossValidatedVaf : double.NaN;

    private static double Agreement(RankFit fit) => fit.HasRestartSimilarity ? fit.RestartSimilarity : double.NaN;

    private static void AddOutcomes(StepOutput output, TaskSynergies task)
    {
        OutcomeKey Key(string measure, string target) =>
            new() { Task = task.Task, Measure = measure, Target = target, Labels = { task.Labels } };
        var fit = task.Fits[task.Selected.Synergies.Count - 1];
        (string Measure, double Value)[] overall =
        [
            ("synergy_count", task.ByRule.Synergies.Count), ("synergy_vaf", fit.Vaf), ("synergy_r2", fit.R2),
            ("synergy_vaf_rank_1", task.Fits[0].Vaf), ("cross_validated_vaf", HeldOut(fit)), ("restart_similarity", Agreement(fit)),
        ];
        foreach (var (measure, value) in overall.Where(outcome => double.IsFinite(outcome.Value)))
        {
            output.AddOutcome(Key(measure, "all"), value, task.Flags);
        }

        foreach (var muscle in task.Muscles)
        {
            output.AddOutcome(Key("synergy_vaf", muscle.Muscle), muscle.Vaf, task.Flags);
        }
    }

    private static void AddChecks(StepOutput output, SynergyDetails details, SynergyAnalysisSettings settings)
    {
        const string recordMore = "Record more repetitions.";
        (string Flag, string Finding, string Remedy)[] doubts =
        [
            ("few_repetitions", $"Too few repetitions (under {settings.MinRepetitions}) for reliable synergies", recordMore),
            ("no_stages", $"Too few repetitions (under {TaskExtraction.StageCount}) to follow learning", recordMore),
            ("rank_lowered", $"There are too few muscles for rank {settings.Rank}, which was lowered", "Lower synergy-analysis.rank."),
            ("vaf_below_threshold", $"The selected rank's VAF is below {settings.VafThreshold}",
                "Raise synergy-analysis.rank or max_rank."),
            ("rank_above_rule", $"Fewer synergies than the {settings.Rank} forced would do",
                "The extra ones are poorly determined, so slight changes in the EMG move every score that rests on them."),
            ("restarts_disagree", "Different starts found different synergies", "Interpret the weights with care, or use a lower rank."),
            ("not_converged", "The factorisation did not converge", "Raise synergy-analysis.max_iterations."),
        ];
        foreach (var (flag, finding, remedy) in doubts)
        {
            var tasks = details.Tasks.Where(task => task.Flags.Contains(flag)).Select(task => task.Labels.AfterTask(task.Task)).ToList();
            if (tasks.Count > 0)
            {
                output.AddCheck("Synergies", Verdict.Doubtful, $"{finding} in {string.Join("; ", tasks)}.", remedy);
            }
        }

        if (output.Quality.Count == 0)
        {
            output.AddCheck("Synergies", Verdict.Good, "Every factorisation converged, and its starts agree.");
        }
    }
}
