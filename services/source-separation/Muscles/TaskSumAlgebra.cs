using Biomech.Contracts.V1;

namespace Biomech.SourceSeparation.Muscles;

internal static class TaskSumAlgebra
{
    /// <summary>Every component's correlation with the sum of the tasks' waves at these levels. NaN when all levels are zero.</summary>
    public static double[] Correlations(this TaskSums sums, double[] levels)
    {
        var correlations = new double[sums.ComponentProducts.Count / levels.Length];
        var squaredLength = 0.0;
        for (var task = 0; task < levels.Length; task++)
        {
            for (var other = 0; other < levels.Length; other++)
            {
                squaredLength += levels[task] * levels[other] * sums.TaskProducts[(task * levels.Length) + other];
            }

            for (var component = 0; component < correlations.Length; component++)
            {
                correlations[component] += levels[task] * sums.ComponentProducts[(task * correlations.Length) + component];
            }
        }

        return Array.ConvertAll(correlations, product => squaredLength > 0 ? product / Math.Sqrt(squaredLength) : double.NaN);
    }
}
