using System.Numerics.Tensors;

namespace Biomech.Statistics.Models;

/// <summary>
/// The restricted likelihood of a model with random intercepts (Bates et al. 2015), from cross-products alone, so that its cost does not
/// grow with the rows. The grouping with the most levels has a diagonal block and is eliminated first. The other groupings, the
/// orthonormal fixed columns and the least-squares residuals, in that order, make one small dense matrix.
/// </summary>
internal sealed class RemlCriterion
{
    private readonly IReadOnlyList<Factor> _groupings;
    private readonly LeastSquares _ols;
    private readonly int[] _offsets;
    private readonly int _fixedAt;
    private readonly int _size;
    private readonly double[][] _crossProducts;
    private readonly (int Count, int[] Places, double[] Sums)[] _levels;

    /// <param name="groupings">From the most levels to the fewest, which keeps the matrix of nested ones sparse.</param>
    public RemlCriterion(LeastSquares ols, IReadOnlyList<Factor> groupings)
    {
        _ols = ols;
        _groupings = groupings;
        _offsets = [.. groupings.Select((_, index) => groupings.Take(index).Skip(1).Sum(grouping => grouping.Levels.Count))];
        _fixedAt = groupings.Skip(1).Sum(grouping => grouping.Levels.Count);
        _size = _fixedAt + ols.Rank + 1;
        _crossProducts = [.. Enumerable.Range(0, _size).Select(_ => new double[_size])];
        for (var place = _fixedAt; place < _size; place++)
        {
            _crossProducts[place][place] = place == _size - 1 ? ols.ResidualSum : 1;
        }

        double[][] columns = [.. ols.Basis, ols.Residuals];
        void AddRow(int row, int fromGrouping, double[] sums)
        {
            for (var grouping = fromGrouping; grouping < groupings.Count; grouping++)
            {
                sums[PlaceOf(grouping, row)]++;
            }

            for (var column = 0; column < columns.Length; column++)
            {
                sums[_fixedAt + column] += columns[column][row];
            }
        }

        _levels = new (int, int[], double[])[groupings[0].Levels.Count];
        foreach (var rows in Enumerable.Range(0, ols.Residuals.Length).GroupBy(row => groupings[0].Codes[row]))
        {
            var sums = new double[_size];
            foreach (var row in rows)
            {
                AddRow(row, 1, sums);
                for (var grouping = 1; grouping < groupings.Count; grouping++)
                {
                    AddRow(row, grouping, _crossProducts[PlaceOf(grouping, row)]);
                }
            }

            var places = Enumerable.Range(0, _size).Where(place => place >= _fixedAt || sums[place] != 0).ToArray();
            _levels[rows.Key] = (rows.Count(), places, Array.ConvertAll(places, place => sums[place]));
        }
    }

    /// <param name="ratios">Each grouping's standard deviation over the residual one.</param>
    public RemlSolution Solve(double[] ratios)
    {
        var upper = Array.ConvertAll(_crossProducts, row => row.ToArray());
        var variance = ratios[0] * ratios[0];
        var logDeterminant = 0.0;
        foreach (var (count, places, sums) in _levels)
        {
            logDeterminant += Math.Log(1 + (variance * count));
            Eliminate(upper, places, sums, variance / (1 + (variance * count)));
        }

        var scales = Scales(ratios);
        for (var place = 0; place < _fixedAt; place++)
        {
            TensorPrimitives.Multiply(upper[place], scales, upper[place]);
            TensorPrimitives.Multiply(upper[place], scales[place], upper[place]);
            upper[place][place]++;
        }

        // Cholesky's method, skipping the zeros that nesting leaves. The last pivot is the penalised residual sum of squares.
        for (var pivot = 0; pivot < _size - 1; pivot++)
        {
            var row = upper[pivot];
            logDeterminant += Math.Log(row[pivot]);
            TensorPrimitives.Divide(row.AsSpan(pivot), Math.Sqrt(row[pivot]), row.AsSpan(pivot));
            for (var later = pivot + 1; later < _size; later++)
            {
                if (row[later] != 0)
                {
                    TensorPrimitives.MultiplyAdd(row.AsSpan(later), -row[later], upper[later].AsSpan(later), upper[later].AsSpan(later));
                }
            }
        }

        return new RemlSolution(_ols, upper, logDeterminant);
    }

    /// <summary>What is left of each row after the fixed effects and the predicted random ones.</summary>
    public double[] Residuals(double[] ratios, RemlSolution solution)
    {
        var effects = ModelMatrix.Product(solution.Modes(), Scales(ratios));
        var residuals = _ols.Residuals.ToArray();
        var variance = ratios[0] * ratios[0];
        foreach (var (column, basis) in _ols.Basis.Index())
        {
            TensorPrimitives.MultiplyAdd(basis, -effects[_fixedAt + column], residuals, residuals);
        }

        // The response's own entry is -1, so each sum is minus the level's total residual.
        var first = Array.ConvertAll(_levels, level =>
            -level.Places.Zip(level.Sums, (place, sum) => effects[place] * sum).Sum() * variance / (1 + (variance * level.Count)));
        for (var row = 0; row < residuals.Length; row++)
        {
            residuals[row] -= first[_groupings[0].Codes[row]];
            for (var grouping = 1; grouping < _groupings.Count; grouping++)
            {
                residuals[row] -= effects[PlaceOf(grouping, row)];
            }
        }

        return residuals;
    }

    private int PlaceOf(int grouping, int row) => _offsets[grouping] + _groupings[grouping].Codes[row];

    private double[] Scales(double[] ratios) =>
    [
        .. _groupings.Index().Skip(1).SelectMany(grouping => Enumerable.Repeat(ratios[grouping.Index], grouping.Item.Levels.Count)),
        .. Enumerable.Repeat(1.0, _size - _fixedAt),
    ];

    /// <summary>Takes one level's weighted outer product from the upper triangle. Its last places are all the dense ones.</summary>
    private void Eliminate(double[][] upper, int[] places, double[] sums, double weight)
    {
        var sparse = places.Length - (_size - _fixedAt);
        for (var first = 0; first < places.Length; first++)
        {
            var row = upper[places[first]];
            var factor = -weight * sums[first];
            var dense = Math.Max(first, sparse);
            for (var second = first; second < sparse; second++)
            {
                row[places[second]] += factor * sums[second];
            }

            TensorPrimitives.MultiplyAdd(sums.AsSpan(dense), factor, row.AsSpan(places[dense]), row.AsSpan(places[dense]));
        }
    }
}
