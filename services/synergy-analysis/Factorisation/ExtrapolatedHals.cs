namespace Biomech.SynergyAnalysis.Factorisation;

/// <summary>
/// Hierarchical alternating least squares that carries each factor on along its last step, and falls back when that made the
/// fit worse (Ang and Gillis 2019).
/// </summary>
internal static class ExtrapolatedHals
{
    // The paper's four parameters for how far a factor is carried on: β at the start, γ, γ̄ and η.
    private const double FirstShare = 0.5;
    private const double Growth = 1.05;
    private const double CeilingGrowth = 1.01;
    private const double Shrinkage = 1.5;

    // A sweep costs less than the products that prepare it, and for the weights almost nothing.
    private const int ActivationSweeps = 2;
    private const int WeightSweeps = 3;

    public static void Improve(NmfProblem problem, RowMatrix weights, RowMatrix activations, FitProgress progress)
    {
        var lastWeights = weights.Clone();
        var lastActivations = activations.Clone();
        var weightsAhead = weights.Clone();
        var newActivations = activations.Clone();
        var share = FirstShare;
        var ceiling = 1.0;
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
            if (overshot)
            {
                lastActivations.CopyTo(newActivations);
                ceiling = share;
                share /= Shrinkage;
            }
            else
            {
                activations.CopyTo(newActivations);
                share = Math.Min(ceiling, share * Growth);
                ceiling = Math.Min(1, ceiling * CeilingGrowth);
            }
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
