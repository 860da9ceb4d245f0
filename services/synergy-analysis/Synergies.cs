using System.Numerics.Tensors;
using Biomech.Contracts.V1;

namespace Biomech.SynergyAnalysis;

/// <summary>Muscle weights W with their activations H: what Urra calls a control structure.</summary>
/// <param name="Weights">As <c>[synergy][muscle]</c>.</param>
/// <param name="Activations">As <c>[synergy][point]</c>.</param>
internal sealed record Synergies(double[][] Weights, double[][] Activations)
{
    /// <summary>One muscle alone makes no synergy.</summary>
    public const int MinMuscles = 2;

    public int Rank => Weights.Length;

    public static Synergies From(SynergySet set) =>
        new(
            [.. set.Synergies.Select(synergy => synergy.Weights.ToArray())],
            [.. set.Synergies.Select(synergy => synergy.Activation.ToArray())]);

    /// <summary>As outcomes name a synergy.</summary>
    public static string TargetOf(int index) => $"synergy_{index + 1}";

    public SynergySet ToMessage() =>
        new()
        {
            Synergies =
            {
                Weights.Zip(Activations, (weights, activation) => new Synergy { Weights = { weights }, Activation = { activation } }),
            },
        };

    /// <summary>WH, as <c>[muscle][point]</c>.</summary>
    public double[][] Reconstruct() => [.. Weights[0].Select((_, muscle) =>
    {
        var envelope = new double[Activations[0].Length];
        for (var synergy = 0; synergy < Rank; synergy++)
        {
            TensorPrimitives.MultiplyAdd(Activations[synergy], Weights[synergy][muscle], envelope, envelope);
        }

        return envelope;
    })];

    /// <summary>The same product with each synergy's largest weight at 1. Every interlimb difference depends on this rule.</summary>
    public Synergies WithPeaksOfOne()
    {
        var peaks = Array.ConvertAll(Weights, Enumerable.Max);
        return new(
            [.. Weights.Zip(peaks, (weights, peak) => Array.ConvertAll(weights, weight => peak > 0 ? weight / peak : 0))],
            [.. Activations.Zip(peaks, (activation, peak) => Array.ConvertAll(activation, level => level * peak))]);
    }

    public Synergies Pick(IReadOnlyList<int> synergies) =>
        new([.. synergies.Select(synergy => Weights[synergy])], [.. synergies.Select(synergy => Activations[synergy])]);

    public Synergies OfMuscles(IReadOnlyList<int> muscles) =>
        this with { Weights = [.. Weights.Select(weights => muscles.Select(muscle => weights[muscle]).ToArray())] };

    /// <summary>In the order of another set of the same rank.</summary>
    public Synergies MatchedTo(Synergies reference) => Pick(Matching.Of(reference.Weights, Weights, Matching.ScalarProduct).Partners);

    /// <summary>Ordered by when each activation peaks.</summary>
    public Synergies InOrderOfTime() =>
        Pick([.. Enumerable.Range(0, Rank).OrderBy(synergy => Array.IndexOf(Activations[synergy], Activations[synergy].Max()))]);
}
