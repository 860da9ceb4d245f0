namespace Biomech.SynergyAnalysis.Factorisation;

internal static class NonNegativeLeastSquares
{
    private const int MostSweeps = 5000;

    /// <summary>The non-negative activations with which fixed synergies come closest to every column of the data.</summary>
    /// <param name="weights">As <c>[synergy][muscle]</c>.</param>
    /// <param name="data">As <c>[muscle][point]</c>.</param>
    /// <param name="tolerance">The relative change of a sweep at which to stop.</param>
    public static double[][] Activations(double[][] weights, double[][] data, double tolerance = 1e-12)
    {
        var problem = new NmfProblem(new RowMatrix(data), weights.Length);
        var cross = problem.HoldWeights(new RowMatrix(weights));
        var (activations, change) = (new RowMatrix(weights.Length, data[0].Length), new RowMatrix(weights.Length, data[0].Length));
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            activations.CopyTo(change);
            activations.SweepRows(problem.Gram, cross);
            for (var at = 0; at < change.Vectors.Length; at++)
            {
                change.Vectors[at] -= activations.Vectors[at];
            }

            if (change.Dot(change) <= tolerance * tolerance * activations.Dot(activations))
            {
                break;
            }
        }

        return activations.ToArrays();
    }
}
