namespace Biomech.SynergyAnalysis.Factorisation;

/// <summary>
/// Hierarchical alternating least squares that carries each factor on along its last step, and falls back when that made the
/// fit worse (Ang and Gillis 2019).
/// </summary>
internal static class ExtrapolatedHals
{
    private const double Growth = 1.05, CeilingGrowth = 1.01, Shrinkage = 1.5;

    // A sweep costs less than the products that prepare it, and for the weights almost nothing.
    private const int ActivationSweeps = 2, WeightSweeps = 3;

    public static void Improve(NmfProblem problem, RowMatrix weights, RowMatrix activations, Progress progress)
    {
        var (lastWeights, lastActivations) = (weights.Clone(), activations.Clone());
        var (weightsAhead, newActivations) = (weights.Clone(), activations.Clone());
        var (share, ceiling) = (0.5, 1.0);
        while (!progress.HasEnded)
        {
            Sweep(newActivations, problem.HoldWeights(weightsAhead), problem.Gram, ActivationSweeps);
            activations.SetExtrapolated(newActivations, lastActivations, share);
            weightsAhead.CopyTo(weights);
            Sweep(weights, problem.HoldActivations(activations), problem.Gram, WeightSweeps);

            var unexplained = problem.Unexplained(weights);
            var overshot = unexplained > progress.Unexplained;
            progress.Record(unexplained);
            weightsAhead.SetExtrapolated(weights, lastWeights, overshot ? 0 : share);
            weights.CopyTo(lastWeights);
            (lastActivations, newActivations) = (newActivations, lastActivations);
            (overshot ? lastActivations : activations).CopyTo(newActivations);
            (share, ceiling) = overshot
                ? (share / Shrinkage, share)
                : (Math.Min(ceiling, share * Growth), Math.Min(1, ceiling * CeilingGrowth));
        }
    }

    private static void Sweep(RowMatrix factor, RowMatrix cross, RowMatrix gram, int sweeps)
    {
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            factor.SweepRows(gram, cross);
        }
    }
}
