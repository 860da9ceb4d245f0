using Biomech.Contracts.V1;
using Biomech.SourceSeparation.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.SourceSeparation.Separators;

/// <summary>The fixed-point algorithm of Hyvärinen (1999), on whitened data.</summary>
internal static class FastIca
{
    // From a random start every component is a mixture, and may look Gaussian for a while.
    private const int FreeIterations = 10;

    // The first iterations only have to find the neighbourhood, for which part of a long recording is enough.
    private const int RoughBlockStride = 4;
    private const int RoughSamplesPerComponent = 250;

    // Once the search is over, Gaussian components take only one iteration in this many, in case a weak source is still among them.
    private const int SearchEvery = 5;

    /// <summary>All components at once, decorrelated symmetrically, so that none inherits another's error.</summary>
    public static Unmixing Symmetric(SampleBlocks data, Matrix<double> start, SourceSeparationSettings settings, Machine machine)
    {
        var nonlinearity = Nonlinearity.Of(settings.Contrast, machine.Width);
        using var pass = new FixedPointPass(data, data.Rows, nonlinearity, machine);
        var gaussianLimit = StoppingRule.GaussianLimit(nonlinearity, data);
        var rule = new StoppingRule(settings.Tolerance);
        var startsRoughly = settings.Tolerance > 0 && settings.MaxIterations > StoppingRule.SearchIterations
            && data.CountsInEvery(RoughBlockStride).Present >= RoughSamplesPerComponent * data.Rows;
        var weights = start;
        var states = new ComponentState[data.Rows];
        for (var iteration = 1; iteration <= settings.MaxIterations; iteration++)
        {
            var searches = settings.Tolerance == 0 || iteration <= StoppingRule.SearchIterations || iteration % SearchEvery == 0
                || !states.Any(state => state.IsIdentifiable);
            int[] moving = [.. Enumerable.Range(0, data.Rows).Where(row => searches || states[row].IsIdentifiable)];
            var isRough = startsRoughly && iteration <= FreeIterations;
            var step = Step(pass, weights, moving, isRough ? RoughBlockStride : 1, restingLength: gaussianLimit / 2);
            var isSource = Array.ConvertAll(step.RowProducts(weights), nonGaussianity => Math.Abs(nonGaussianity) > gaussianLimit);
            if (iteration > FreeIterations)
            {
                step = WithoutPullOnSources(step, weights, isSource);
            }

            var next = step.Orthonormalised();
            var cosines = next.RowProducts(weights);
            for (var row = 0; row < states.Length; row++)
            {
                var change = moving.Contains(row) ? Math.Abs(1 - Math.Abs(cosines[row])) : states[row].Change;
                states[row] = new(iteration, change, isSource[row]);
            }

            weights = next;
            if (!isRough && rule.IsMet(states))
            {
                break;
            }
        }

        return new(weights, states);
    }

    /// <summary>One component after another, each kept orthogonal to those before it. This is projection pursuit.</summary>
    public static Unmixing Deflation(SampleBlocks data, Matrix<double> start, SourceSeparationSettings settings, Machine machine)
    {
        var nonlinearity = Nonlinearity.Of(settings.Contrast, machine.Width);
        using var pass = new FixedPointPass(data, 1, nonlinearity, machine);
        var gaussianLimit = StoppingRule.GaussianLimit(nonlinearity, data);
        var found = new List<Vector<double>>();
        var states = new ComponentState[data.Rows];
        for (var row = 0; row < data.Rows; row++)
        {
            var rule = new StoppingRule(settings.Tolerance);
            var weights = OrthogonalTo(found, start.Row(row));
            for (var iteration = 1; iteration <= settings.MaxIterations; iteration++)
            {
                var (products, slopes) = pass.Run(weights.ToRowMatrix());
                var step = products.Row(0) - (slopes[0] * weights);
                var next = OrthogonalTo(found, step);
                var change = Math.Abs(1 - Math.Abs(next * weights));
                states[row] = new(iteration, change, IsIdentifiable: Math.Abs(step * weights) > gaussianLimit);
                weights = next;
                if (rule.IsMet([states[row]]))
                {
                    break;
                }
            }

            found.Add(weights);
        }

        return new(Matrix<double>.Build.DenseOfRowVectors(found), states);
    }

    /// <summary>The fixed-point step of the moving rows. The others keep their direction, and are short enough to give way.</summary>
    private static Matrix<double> Step(FixedPointPass pass, Matrix<double> weights, int[] moving, int blockStride, double restingLength)
    {
        var chosen = Matrix<double>.Build.DenseOfRowVectors(moving.Select(weights.Row));
        var (products, slopes) = pass.Run(chosen, blockStride);
        products.SubtractRowsInPlace(slopes, chosen);
        var step = restingLength * weights;
        foreach (var (index, row) in moving.Index())
        {
            step.SetRow(row, products.Row(index));
        }

        return step;
    }

    /// <summary>
    /// Gaussian components wander for ever, and through the decorrelation they would keep shaking the sources by about a sampling
    /// error. Confined to their own subspace they still search it, but the sources can come to rest.
    /// </summary>
    private static Matrix<double> WithoutPullOnSources(Matrix<double> step, Matrix<double> weights, bool[] isSource)
    {
        if (!isSource.Contains(false))
        {
            return step;
        }

        var pulls = step.Times(weights.Transpose());
        pulls.MapIndexedInplace((row, column, pull) => !isSource[row] && isSource[column] ? 0 : pull);
        return pulls.Times(weights);
    }

    private static Vector<double> OrthogonalTo(List<Vector<double>> found, Vector<double> vector) =>
        found.Aggregate(vector, (rest, earlier) => rest - (rest * earlier * earlier)).Normalize(2);
}
