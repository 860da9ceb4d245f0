using Biomech.SynergyAnalysis.Factorisation;

namespace Biomech.SynergyAnalysis.Comparison;

/// <summary>One synergy as a non-negative sum of another arm's, all at unit length (Cheung 2012).</summary>
/// <param name="Similarity">The scalar product of the sum with the synergy.</param>
/// <param name="BestSingle">The highest scalar product that any one part reaches alone.</param>
internal sealed record Combination(double[] Coefficients, double Similarity, double BestSingle)
{
    // Cheung's limit.
    private const double LeastSimilarity = 0.75;

    // Our own, because chance alone passes Cheung's.
    private const double LeastGain = 0.05;

    /// <summary>Each of the other arm's synergies as a sum of the reference arm's.</summary>
    public static Combination[] Merging(double[][] reference, double[][] other) =>
        Array.ConvertAll(other, whole => Of(whole, reference, _ => true));

    /// <summary>Each of the reference arm's synergies as a sum of the other arm's, of which each may serve only once.</summary>
    public static Combination[] Fractionation(double[][] reference, double[][] other)
    {
        var free = Array.ConvertAll(reference, whole => Of(whole, other, _ => true));
        int OwnerOf(int part) => Enumerable.Range(0, reference.Length).MaxBy(whole => free[whole].Coefficients[part]);
        Combination OfOwnParts(double[] whole, int index) =>
            Of(whole, other, part => OwnerOf(part) == index) with { BestSingle = free[index].BestSingle };
        return [.. reference.Select(OfOwnParts)];
    }

    /// <summary>
    /// The parts of a true merge or fractionation, else none. Any synergy is fitted a little better by two than by one, so the sum
    /// must also beat the best single part clearly, and explain at least half of what that leaves unexplained.
    /// </summary>
    public int[] Parts(double leastCoefficient)
    {
        int[] parts = [.. Enumerable.Range(0, Coefficients.Length).Where(part => Coefficients[part] > leastCoefficient)];
        var unexplained = 1 - (Similarity * Similarity);
        var unexplainedBySingle = 1 - (BestSingle * BestSingle);
        var isClearlyBetter = Similarity - BestSingle >= LeastGain && unexplained <= unexplainedBySingle / 2;
        return parts.Length > 1 && Similarity >= LeastSimilarity && isClearlyBetter ? parts : [];
    }

    private static Combination Of(double[] whole, double[][] parts, Func<int, bool> isAllowed)
    {
        static double OrZero(double value) => double.IsFinite(value) ? value : 0;
        double[][] basis = [.. parts.Select((part, index) => isAllowed(index) ? Matrices.UnitLength(part) : new double[part.Length])];
        var column = Array.ConvertAll(Matrices.UnitLength(whole), weight => new[] { weight });
        var coefficients = NonNegativeLeastSquares.Activations(basis, column, NonNegativeLeastSquares.ScoringTolerance);
        var sum = Array.ConvertAll(new Synergies(basis, coefficients).Reconstruct(), row => row[0]);
        return new(
            Array.ConvertAll(coefficients, row => row[0]),
            OrZero(Matching.ScalarProduct(sum, whole)),
            parts.Max(part => OrZero(Matching.ScalarProduct(part, whole))));
    }
}
