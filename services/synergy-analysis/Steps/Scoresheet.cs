using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.SynergyAnalysis.Comparison;
using MathNet.Numerics.Statistics;

namespace Biomech.SynergyAnalysis.Steps;

/// <summary>Adds outcomes that share a task, a place in the design and flags.</summary>
internal sealed class Scoresheet(StepOutput output, OutcomeKey place, IEnumerable<string> flags)
{
    public static Scoresheet For(ArmPair pair, StepOutput output, params IEnumerable<string> flags) =>
        new(output, new OutcomeKey { Task = pair.Other.Task, Labels = { pair.Other.Labels } }, [.. pair.Flags, .. flags]);

    /// <summary>For the values that belong to one arm's recording.</summary>
    public Scoresheet Of(Arm arm)
    {
        var trialLabels = arm.Labels.Except(arm.Recording.Labels).ToDictionary();
        return new(output, new OutcomeKey { Task = arm.Task, Recording = arm.Recording.Id, Labels = { trialLabels } }, flags);
    }

    public void Add(Measure measure, string target, double value) =>
        output.AddOutcome(measure, new OutcomeKey(place) { Target = target }, value, flags);

    /// <summary>A score with its chance level.</summary>
    public void Add(Measure measure, string target, ScoreAndChance score)
    {
        Add(measure, target, score.Value);
        AddChance(measure, target, score.ByChance);
    }

    /// <summary>A value for each synergy, and their mean.</summary>
    public void AddEach(Measure measure, IReadOnlyList<double> values)
    {
        foreach (var (synergy, value) in values.Index())
        {
            Add(measure, Synergies.TargetOf(synergy), value);
        }

        Add(measure, Targets.Mean, values.Average());
    }

    /// <summary>The mean and the 95th percentile of what shuffled synergies score. Nothing without draws.</summary>
    public void AddChance(Measure measure, string target, IReadOnlyList<double> draws)
    {
        if (draws.Count > 0)
        {
            Add(measure.Chance(), target, draws.Average());
            Add(measure.Chance95(), target, draws.Quantile(0.95));
        }
    }
}
