using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.SynergyAnalysis.Factorisation;

namespace Biomech.SynergyAnalysis.Comparison;

/// <summary>Two arms on the same muscles and points, with their matched synergies first and in the same order.</summary>
/// <param name="Reference">The unaffected arm, else the dominant one, else the right.</param>
internal sealed record ArmPair(Arm Reference, Arm Other, IReadOnlyList<string> OwnFlags)
{
    public int Matched => Math.Min(Reference.Selected.Rank, Other.Selected.Rank);

    public IEnumerable<string> Flags => OwnFlags.Concat(Reference.Flags).Concat(Other.Flags);

    /// <summary>Null when the two have fewer than two muscles in common.</summary>
    public static ArmPair? Of(Arm reference, Arm other, Similarity similarity, MatchBy criterion)
    {
        string[] common = [.. reference.Muscles.Intersect(other.Muscles)];
        if (common.Length < Synergies.MinMuscles)
        {
            return null;
        }

        var points = Math.Min(reference.Points, other.Points);
        var pair = new ArmPair(reference, other, []).On(common, points);
        if (common.Length < Math.Max(reference.Muscles.Length, other.Muscles.Length))
        {
            pair = pair.With(SynergyFlags.DifferentMuscles);
        }

        var first = pair.Reference.Selected;
        var second = pair.Other.Selected;
        var matching = similarity.Match(first, second, criterion);
        if (first.Rank != second.Rank)
        {
            pair = pair.With(SynergyFlags.UnequalRanks);
        }
        else if (matching.NearlyTies || WeightsAndTimingDisagree(first, second))
        {
            pair = pair.With(SynergyFlags.AmbiguousMatch);
        }

        return pair.Ordered(matching);
    }

    public ArmPair With(Flag flag) => this with { OwnFlags = [.. OwnFlags, flag] };

    /// <summary>Both arms cut down to some of their muscles, and interpolated to a number of points.</summary>
    public ArmPair On(string[] muscles, int points) =>
        this with { Reference = Reference.On(muscles, points), Other = Other.On(muscles, points) };

    public ArmPair Ordered(Matching matching) => this with
    {
        Reference = Reference.Leading(matching.Pairs.Select(pair => pair.First)),
        Other = Other.Leading(matching.Pairs.Select(pair => pair.Second)),
    };

    /// <summary>With these of the matched synergies first, in both arms.</summary>
    public ArmPair Leading(IEnumerable<int> synergies) =>
        this with { Reference = Reference.Leading(synergies), Other = Other.Leading(synergies) };

    /// <summary>The same pair with its other arm left to chance, and matched afresh, since matching alone raises a score.</summary>
    public ArmPair Shuffled(Random random, Similarity similarity, MatchBy criterion)
    {
        var shuffled = this with { Other = Other.Shuffled(random) };
        return shuffled.Ordered(similarity.Match(Reference.Selected, shuffled.Other.Selected, criterion));
    }

    public List<ArmPair> Shuffles(SynergyAnalysisSettings settings, MatchBy criterion)
    {
        var random = new Random(settings.Seed);
        var similarity = new Similarity(settings.MaxLagPercent);
        return [.. Enumerable.Range(0, settings.ChanceDraws).Select(_ => Shuffled(random, similarity, criterion))];
    }

    /// <summary>A score for each matched synergy's weights.</summary>
    public double[] OfWeights(Func<double[], double[], double> score) => [.. Reference.Selected.Weights.Zip(Other.Selected.Weights, score)];

    public double[] OfActivations(Func<double[], double[], double> score) =>
        [.. Reference.Selected.Activations.Zip(Other.Selected.Activations, score)];

    /// <summary>The matched weights of one arm driven by the matched activations of another. Nothing is refitted.</summary>
    public double[][] Crossed(Arm weights, Arm activations) =>
        new Synergies(weights.Selected.Weights[..Matched], activations.Selected.Activations[..Matched]).Reconstruct();

    /// <summary>The reference arm's weights with the activations that bring them closest to the other arm's reconstruction.</summary>
    public Synergies Synthetic()
    {
        var weights = Reference.Selected.Weights;
        var imitated = Other.Selected.Reconstruct();
        return new(weights, NonNegativeLeastSquares.Activations(weights, imitated, NonNegativeLeastSquares.ScoringTolerance));
    }

    private static bool WeightsAndTimingDisagree(Synergies first, Synergies second)
    {
        var byWeights = Matching.Of(first.Weights, second.Weights, Matching.ScalarProduct);
        var byTiming = Matching.Of(first.Activations, second.Activations, Matching.ScalarProduct);
        return !byWeights.Partners.SequenceEqual(byTiming.Partners);
    }
}
