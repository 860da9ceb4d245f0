using Biomech.Contracts.V1;
using MathNet.Numerics.Statistics;

namespace Biomech.SynergyAnalysis.Comparison;

/// <summary>Adds outcomes that share a task, a place in the design and flags.</summary>
internal sealed class Scoresheet(StepOutput output, OutcomeKey place, IEnumerable<string> flags)
{
    public static Scoresheet For(ArmPair pair, StepOutput output, params IEnumerable<string> flags) =>
        new(output, new OutcomeKey { Task = pair.Other.Task, Labels = { pair.Other.Labels } }, [.. pair.Flags, .. flags]);

    /// <summary>For the values that belong to one arm's recording.</summary>
    public Scoresheet Of(Arm arm)
    {
        var ofTrials = arm.Labels.Except(arm.Recording.Labels).ToDictionary();
        return new(output, new OutcomeKey { Task = arm.Task, Recording = arm.Recording.Id, Labels = { ofTrials } }, flags);
    }

    public void Add(string measure, string target, double value, string unit = "") =>
        output.AddOutcome(new OutcomeKey(place) { Measure = measure, Target = target, Unit = unit }, value, flags);

    /// <summary>A value for each synergy, and their mean.</summary>
    public void AddEach(string measure, IEnumerable<double> values, string unit = "")
    {
        foreach (var (synergy, value) in values.Index())
        {
            Add(measure, Synergies.TargetOf(synergy), value, unit);
        }

        Add(measure, "mean", values.Average(), unit);
    }

    /// <summary>The mean and the 95th percentile of what shuffled synergies score. Nothing without draws.</summary>
    public void AddChance(string measure, string target, IReadOnlyList<double> draws)
    {
        if (draws.Count > 0)
        {
            Add($"{measure}_chance", target, draws.Average());
            Add($"{measure}_chance_95", target, draws.Quantile(0.95));
        }
    }
}
