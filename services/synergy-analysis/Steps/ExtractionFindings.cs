using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.SynergyAnalysis.Extraction;

namespace Biomech.SynergyAnalysis.Steps;

/// <summary>A recording's synergies as outcomes, tables, checks and a sentence for the methods.</summary>
internal static class ExtractionFindings
{
    public static void AddTo(StepOutput output, SynergyDetails details, SynergyAnalysisSettings settings)
    {
        foreach (var task in details.Tasks)
        {
            AddOutcomes(output, task, recording: "");
        }

        output.Tables.Add([SynergyTables.Fits(details), SynergyTables.Weights(details), SynergyTables.Activations(details)]);
        AddChecks(output, details, settings);
    }

    /// <summary>For a step of a participant, which files its results under one of the recordings.</summary>
    public static void AddPooled(StepOutput output, SynergyDetails details, SynergyAnalysisSettings settings, string recording)
    {
        foreach (var task in details.Tasks)
        {
            AddOutcomes(output, task, recording);
        }

        foreach (var table in new[] { SynergyTables.Fits(details), SynergyTables.Weights(details), SynergyTables.Activations(details) })
        {
            table.Name = $"recordings/{recording}/pooled_{table.Name}";
            output.Tables.Add(table);
        }

        AddChecks(output, details, settings, $" of {recording}");
    }

    public static string PooledMethod(SynergyAnalysisSettings settings)
    {
        var parts = settings.Input == SynergyInput.MeanCycle ? "mean cycles" : "repetitions";
        return $"Synergies were also extracted in the same way from the {parts} of all of an arm's tasks end to end, "
            + "with each muscle scaled once over them all.";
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
        var scaling = settings.MuscleScaling switch
        {
            _ when cycles.Channels.All(channel => channel.IsProcessed) => "",
            MuscleScaling.None => "",
            MuscleScaling.Peak => "Each muscle was divided by its peak in the task. ",
            _ => "Each muscle was divided by its SD in the task. ",
        };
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
        var chance = settings.ShuffleDraws > 0
            ? $" VAF by chance is the mean of {settings.ShuffleDraws} fits after shuffling each muscle's samples."
            : "";
        return $"{scaling}Synergies were extracted from {input} by non-negative matrix factorisation ({solver}; "
            + $"best of {settings.Restarts} starts), and scaled to a largest weight of 1. Their number was {rule}.{chance}";
    }

    private static void AddOutcomes(StepOutput output, TaskSynergies task, string recording)
    {
        var place = new OutcomeKey { Task = task.Task, Recording = recording, Labels = { task.Labels } };
        void Add(Measure measure, string target, double value) =>
            output.AddOutcome(measure, new OutcomeKey(place) { Target = target }, value, task.Flags);

        var fit = task.Fits[task.Selected.Synergies.Count - 1];
        (Measure Measure, double Value)[] overall =
        [
            (SynergyMeasures.SynergyCount, task.ByRule.Synergies.Count),
            (SynergyMeasures.SynergyVaf, fit.Vaf),
            (SynergyMeasures.SynergyR2, fit.R2),
            (SynergyMeasures.SynergyVafRank1, task.Fits[0].Vaf),
            (SynergyMeasures.SynergyVafShuffled, SynergyTables.ShuffledVafOf(fit)),
            (SynergyMeasures.CrossValidatedVaf, SynergyTables.CrossValidatedVafOf(fit)),
            (SynergyMeasures.RestartSimilarity, SynergyTables.RestartSimilarityOf(fit)),
        ];
        foreach (var (measure, value) in overall.Where(outcome => double.IsFinite(outcome.Value)))
        {
            Add(measure, Targets.All, value);
        }

        foreach (var muscle in task.Muscles)
        {
            Add(SynergyMeasures.SynergyVaf, muscle.Muscle, muscle.Vaf);
        }
    }

    private static void AddChecks(StepOutput output, SynergyDetails details, SynergyAnalysisSettings settings, string whose = "")
    {
        void Explain(Flag flag, string finding, string remedy)
        {
            var tasks = details.Tasks.Where(task => task.Flags.Contains(flag)).Select(task => task.Labels.AfterTask(task.Task)).ToList();
            if (tasks.Count > 0)
            {
                output.AddCheck("Synergies", Verdict.Doubtful, $"{finding} in {string.Join("; ", tasks)}{whose}.", remedy);
            }
        }

        Explain(SynergyFlags.FewRepetitions,
            $"Too few repetitions (under {settings.MinRepetitions}) for reliable synergies",
            "Record more repetitions.");
        Explain(SynergyFlags.NoStages,
            $"Too few repetitions (under {TaskExtraction.StageCount}) to follow learning",
            "Record more repetitions.");
        Explain(SynergyFlags.RankLowered,
            $"There are too few muscles for rank {settings.Rank}, which was lowered",
            "Lower synergy-analysis.rank.");
        Explain(SynergyFlags.VafBelowThreshold,
            $"The selected rank's VAF is below {settings.VafThreshold}",
            "Raise synergy-analysis.rank or max_rank.");
        Explain(SynergyFlags.RankAboveRule,
            $"Fewer synergies than the {settings.Rank} forced would do",
            "The extra ones are poorly determined, so slight changes in the EMG move every score that rests on them.");
        Explain(SynergyFlags.RestartsDisagree,
            "Different starts found different synergies",
            "Interpret the weights with care, or use a lower rank.");
        Explain(SignalFlags.NotConverged,
            "The factorisation did not converge",
            "Raise synergy-analysis.max_iterations.");
        if (output.Quality.Count == 0)
        {
            output.AddCheck("Synergies", Verdict.Good, "Every factorisation converged, and its starts agree.");
        }
    }
}
