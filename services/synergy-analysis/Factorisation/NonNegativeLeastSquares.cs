namespace Biomech.SynergyAnalysis.Factorisation;

internal static class NonNegativeLeastSquares
{
    /// <summary>Close enough for a score that is read to a few decimals.</summary>
    public const double ScoringTolerance = 1e-9;

    /// <summary>The non-negative activations with which fixed synergies come closest to every column of the data.</summary>
    /// <param name="weights">As <c>[synergy][muscle]</c>.</param>
    /// <param name="data">As <c>[muscle][point]</c>.</param>
    /// <param name="tolerance">The relative change of a sweep at which to stop.</param>
    public static double[][] Activations(double[][] weights, double[][] data, double tolerance = 1e-12, int mostSweeps = 5000)
    {
        var problem = new NmfProblem(new RowMatrix(data), weights.Length);
        var cross = problem.HoldWeights(new RowMatrix(weights));
        var activations = new RowMatrix(weights.Length, data[0].Length);
        var earlier = activations.Clone();
        for (var sweep = 0; sweep < mostSweeps; sweep++)
        {
            activations.CopyTo(earlier);
            activations.SweepRows(problem.Gram, cross);
            if (activations.IsWithin(tolerance, earlier))
            {
                break;
            }
        }

        return activations.ToArrays();
    }
}
