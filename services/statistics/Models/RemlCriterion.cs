using System.Numerics.Tensors;

namespace Biomech.Statistics.Models;

/// <summary>
/// The restricted likelihood of a mixed model (Bates et al. 2015), from cross-products alone, so that its cost does not grow with the
/// rows. The random term with the most effects is block diagonal and is eliminated first. The other terms, the orthonormal fixed
/// columns and the least-squares residuals, in that order, make one small dense matrix.
/// A term's "root" is the lower Cholesky factor of its effects' covariance over the residual variance.
/// </summary>
internal sealed class RemlCriterion
{
    private readonly IReadOnlyList<RandomEffects> _terms;
    private readonly LeastSquares _ols;
    private readonly int[] _offsets;
    private readonly int _fixedAt;
    private readonly int _size;
    private readonly double[][] _crossProducts;
    private readonly Level[] _levels;

    /// <param name="terms">From the most effects to the fewest, which keeps the matrix of nested ones sparse.</param>
    public RemlCriterion(LeastSquares ols, IReadOnlyList<RandomEffects> terms)
    {
        _ols = ols;
        _terms = terms;
        _offsets = [.. terms.Select((_, index) => terms.Take(index).Skip(1).Sum(term => term.Size))];
        _fixedAt = terms.Skip(1).Sum(term => term.Size);
        _size = _fixedAt + ols.Rank + 1;
        _crossProducts = [.. Enumerable.Range(0, _size).Select(_ => new double[_size])];
        for (var place = _fixedAt; place < _size; place++)
        {
            _crossProducts[place][place] = place == _size - 1 ? ols.ResidualSum : 1;
        }

        for (var term = 1; term < terms.Count; term++)
        {
            foreach (var (effect, column) in terms[term].Columns.Index())
            {
                for (var row = 0; row < column.Length; row++)
                {
                    AddRow(row, column[row], term, _crossProducts[PlaceOf(term, row) + effect]);
                }
            }
        }

        _levels = new Level[terms[0].Grouping.Levels.Count];
        foreach (var rows in Enumerable.Range(0, ols.Residuals.Length).GroupBy(row => terms[0].Grouping.Codes[row]))
        {
            _levels[rows.Key] = LevelOf([.. rows]);
        }
    }

    public RemlSolution Solve(IReadOnlyList<double[,]> roots)
    {
        var upper = Array.ConvertAll(_crossProducts, row => row.ToArray());
        var logDeterminant = 0.0;
        var shrinkage = new Shrinkage(roots[0]);
        var buffer = new double[_size];
        foreach (var level in _levels)
        {
            logDeterminant += shrinkage.Fit(level.Own);
            for (var effect = 0; effect < level.Sums.Length; effect++)
            {
                var whitened = buffer.AsSpan(0, level.Places.Length);
                whitened.Clear();
                for (var other = 0; other < level.Sums.Length; other++)
                {
                    TensorPrimitives.MultiplyAdd(level.Sums[other], shrinkage.Weights[effect, other], whitened, whitened);
                }

                Eliminate(upper, level.Places, whitened);
            }
        }

        Penalise(upper, roots);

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
    public double[] Residuals(IReadOnlyList<double[,]> roots, RemlSolution solution)
    {
        var modes = solution.Modes();
        var effects = modes.ToArray();
        foreach (var (start, root) in Blocks(roots))
        {
            for (var effect = 0; effect < root.GetLength(0); effect++)
            {
                effects[start + effect] = Enumerable.Range(0, effect + 1).Sum(other => root[effect, other] * modes[start + other]);
            }
        }

        var residuals = _ols.Residuals.ToArray();
        foreach (var (column, basis) in _ols.Basis.Index())
        {
            TensorPrimitives.MultiplyAdd(basis, -effects[_fixedAt + column], residuals, residuals);
        }

        // The response's own entry is -1, so each sum is minus the level's weighted total residual.
        var shrinkage = new Shrinkage(roots[0]);
        var first = Array.ConvertAll(_levels, level => shrinkage.Predict(
            level.Own, Array.ConvertAll(level.Sums, sums => -level.Places.Zip(sums, (place, sum) => effects[place] * sum).Sum())));
        foreach (var (index, term) in _terms.Index())
        {
            foreach (var (effect, column) in term.Columns.Index())
            {
                for (var row = 0; row < residuals.Length; row++)
                {
                    var predicted = index == 0 ? first[term.Grouping.Codes[row]][effect] : effects[PlaceOf(index, row) + effect];
                    residuals[row] -= column[row] * predicted;
                }
            }
        }

        return residuals;
    }

    private int PlaceOf(int term, int row) => _offsets[term] + (_terms[term].Grouping.Codes[row] * _terms[term].Width);

    /// <summary>Where each level of the dense terms begins.</summary>
    private List<(int Start, double[,] Root)> Blocks(IReadOnlyList<double[,]> roots) =>
    [
        .. from term in _terms.Index().Skip(1)
           from level in Enumerable.Range(0, term.Item.Grouping.Levels.Count)
           select (_offsets[term.Index] + (level * term.Item.Width), roots[term.Index]),
    ];

    /// <summary>Adds a weight times one row of the dense columns, from this term's on.</summary>
    private void AddRow(int row, double weight, int fromTerm, double[] sums)
    {
        for (var term = fromTerm; term < _terms.Count; term++)
        {
            for (var effect = 0; effect < _terms[term].Width; effect++)
            {
                sums[PlaceOf(term, row) + effect] += weight * _terms[term].Columns[effect][row];
            }
        }

        for (var column = 0; column < _ols.Rank; column++)
        {
            sums[_fixedAt + column] += weight * _ols.Basis[column][row];
        }

        sums[^1] += weight * _ols.Residuals[row];
    }

    private Level LevelOf(int[] rows)
    {
        var columns = _terms[0].Columns;
        var own = new double[columns.Length, columns.Length];
        var sums = Array.ConvertAll(columns, _ => new double[_size]);
        foreach (var row in rows)
        {
            for (var effect = 0; effect < columns.Length; effect++)
            {
                AddRow(row, columns[effect][row], fromTerm: 1, sums[effect]);
                for (var other = 0; other < columns.Length; other++)
                {
                    own[effect, other] += columns[effect][row] * columns[other][row];
                }
            }
        }

        int[] places = [.. Enumerable.Range(0, _size).Where(place => place >= _fixedAt || Array.Exists(sums, sum => sum[place] != 0))];
        return new Level(own, places, Array.ConvertAll(sums, sum => Array.ConvertAll(places, place => sum[place])));
    }

    /// <summary>Takes an outer product from the upper triangle. Its last places are all the dense ones.</summary>
    private void Eliminate(double[][] upper, int[] places, ReadOnlySpan<double> sums)
    {
        var sparse = places.Length - (_size - _fixedAt);
        for (var first = 0; first < places.Length; first++)
        {
            var row = upper[places[first]];
            var dense = Math.Max(first, sparse);
            for (var second = first; second < sparse; second++)
            {
                row[places[second]] -= sums[first] * sums[second];
            }

            TensorPrimitives.MultiplyAdd(sums[dense..], -sums[first], row.AsSpan(places[dense]), row.AsSpan(places[dense]));
        }
    }

    /// <summary>Multiplies the dense terms' rows and columns by their roots, and adds one to their diagonal.</summary>
    private void Penalise(double[][] upper, IReadOnlyList<double[,]> roots)
    {
        var blocks = Blocks(roots);
        var diagonal = new double[_size];
        diagonal.AsSpan(_fixedAt).Fill(1);
        foreach (var (start, root) in blocks)
        {
            for (var effect = 0; effect < root.GetLength(0); effect++)
            {
                diagonal[start + effect] = root[effect, effect];
                for (var other = 0; other < effect; other++)
                {
                    upper[start + effect][start + other] = upper[start + other][start + effect];
                }
            }
        }

        // Only a term with slopes has entries off its root's diagonal.
        List<(int To, int From, double Weight)> mixing =
        [
            .. from block in blocks
               where block.Root.Length > 1
               from effect in Enumerable.Range(0, block.Root.GetLength(0))
               from later in Enumerable.Range(effect + 1, block.Root.GetLength(0) - effect - 1)
               select (block.Start + effect, block.Start + later, block.Root[later, effect]),
        ];
        var before = new double[_size];
        foreach (var row in upper.Take(_fixedAt))
        {
            row.CopyTo(before, 0);
            TensorPrimitives.Multiply(row, diagonal, row);
            foreach (var (to, from, weight) in mixing)
            {
                row[to] += weight * before[from];
            }
        }

        // A row takes only from later ones, which are still as they were.
        var mixingByRow = mixing.ToLookup(entry => entry.To);
        for (var place = 0; place < _fixedAt; place++)
        {
            TensorPrimitives.Multiply(upper[place], diagonal[place], upper[place]);
            foreach (var (_, from, weight) in mixingByRow[place])
            {
                TensorPrimitives.MultiplyAdd(upper[from], weight, upper[place], upper[place]);
            }

            upper[place][place]++;
        }
    }

    /// <summary>One level of the first term.</summary>
    /// <param name="Own">Its columns' cross-products.</param>
    /// <param name="Sums">Each of its columns' cross-products with the dense columns at <paramref name="Places"/>.</param>
    private sealed record Level(double[,] Own, int[] Places, double[][] Sums);
}
