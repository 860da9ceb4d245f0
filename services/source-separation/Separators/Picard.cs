using System.Numerics.Tensors;
using Biomech.Contracts.V1;
using Biomech.SourceSeparation.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.SourceSeparation.Separators;

/// <summary>
/// Maximum likelihood by L-BFGS, preconditioned with a sparse approximation of the Hessian (Ablin, Cardoso and Gramfort 2018).
/// Kept orthogonal, it finds FastICA's solution for sources on either side of the Gaussian. Left free, it finds that of InfoMax
/// (Bell and Sejnowski 1995), which suits super-Gaussian sources only but lets them be slightly correlated.
/// </summary>
internal sealed class Picard
{
    // The defaults of the authors' own implementation.
    private const int MemoryLength = 7;
    private const int MostHalvings = 10;
    private const double SmallestCurvature = 0.01;

    private readonly bool _orthogonal;
    private readonly LikelihoodPass _pass;
    private readonly double[] _signs;
    private readonly List<(Matrix<double> Step, Matrix<double> GradientChange, double Product)> _memory = [];
    private Matrix<double> _weights;
    private ComponentMeans _means;

    private Picard(LikelihoodPass pass, Matrix<double> start, bool orthogonal)
    {
        _pass = pass;
        _weights = start;
        _orthogonal = orthogonal;
        _means = pass.Run(start);
        _signs = [.. Enumerable.Range(0, start.RowCount).Select(row => orthogonal && Peakedness(row) < 0 ? -1.0 : 1.0)];
    }

    public static Unmixing Fit(SampleBlocks data, Matrix<double> start, bool orthogonal, SourceSeparationSettings settings, Machine machine)
    {
        using var pass = new LikelihoodPass(data, withDerivatives: true, machine);
        var picard = new Picard(pass, start, orthogonal);
        var gaussianLimit = StoppingRule.GaussianLimit(Nonlinearity.Of(SeparationContrast.Tanh, machine.Width), data);
        var rule = new StoppingRule(settings.Tolerance);
        var states = new ComponentState[data.Rows];
        for (var iteration = 1; iteration <= settings.MaxIterations; iteration++)
        {
            picard.UpdateSigns(gaussianLimit / 2);
            picard.Descend();

            // The Newton step that remains is judged, not the one taken, which a line search may have cut short.
            var remaining = picard.Precondition(picard.Gradient());
            var turns = remaining.RowProducts(remaining);
            for (var row = 0; row < states.Length; row++)
            {
                var peakedness = picard.Peakedness(row);
                var nonGaussianity = orthogonal ? Math.Abs(peakedness) : peakedness;
                states[row] = new(iteration, turns[row] / 2, IsIdentifiable: nonGaussianity > gaussianLimit);
            }

            if (rule.IsMet(states))
            {
                break;
            }
        }

        return new(picard._weights.NormalizeRows(2), states);
    }

    private static double Inner(Matrix<double> left, Matrix<double> right) =>
        TensorPrimitives.Dot<double>(left.AsColumnMajorArray(), right.AsColumnMajorArray());

    /// <summary>Positive for a super-Gaussian component, negative for a sub-Gaussian one.</summary>
    private double Peakedness(int row) => _means.Slopes[row] - (_means.Scores[row, row] / Math.Pow(_weights.Row(row).L2Norm(), 2));

    /// <summary>
    /// A change of sign changes the loss and so voids the memory; a margin keeps Gaussian components from doing that forever.
    /// </summary>
    private void UpdateSigns(double margin)
    {
        for (var row = 0; _orthogonal && row < _signs.Length; row++)
        {
            if (_signs[row] * Peakedness(row) < -margin)
            {
                _signs[row] = -_signs[row];
                _memory.Clear();
            }
        }
    }

    private void Descend()
    {
        var gradient = Gradient();
        var step = Search(Direction(gradient));
        if (step is null && _memory.Count > 0)
        {
            _memory.Clear();
            step = Search(Direction(gradient));
        }

        var change = Gradient() - gradient;
        if (step is not null && Inner(step, change) is > 0 and var product)
        {
            _memory.Add((step, change, product));
            _memory.RemoveRange(0, Math.Max(0, _memory.Count - MemoryLength));
        }
    }

    /// <summary>Takes the first of ever shorter steps that lowers the loss, and returns it.</summary>
    private Matrix<double>? Search(Matrix<double> step)
    {
        var loss = Loss(_weights, _means);
        for (var halvings = 0; halvings < MostHalvings; halvings++)
        {
            var moved = _weights + step.Times(_weights);
            if (_orthogonal)
            {
                moved = moved.Orthonormalised();
            }

            var means = _pass.Run(moved);
            if (Loss(moved, means) < loss)
            {
                _weights = moved;
                _means = means;
                return step;
            }

            step /= 2;
        }

        return null;
    }

    /// <summary>The negative log likelihood. An orthogonal matrix has a log determinant of 0.</summary>
    private double Loss(Matrix<double> weights, ComponentMeans means)
    {
        var logDeterminant = _orthogonal ? 0 : weights.LU().U.Diagonal().Sum(pivot => Math.Log(Math.Abs(pivot)));
        return TensorPrimitives.Dot<double>(_signs, means.LogCosh) - logDeterminant;
    }

    private Matrix<double> Gradient()
    {
        var scores = _means.Scores;
        double SkewSymmetric(int row, int column, double score) => ((_signs[row] * score) - (_signs[column] * scores[column, row])) / 2;
        static double LessIdentity(int row, int column, double score) => row == column ? score - 1 : score;
        Func<int, int, double, double> entry = _orthogonal ? SkewSymmetric : LessIdentity;
        return scores.MapIndexed(entry, Zeros.Include);
    }

    private Matrix<double> Direction(Matrix<double> gradient)
    {
        var shares = new double[_memory.Count];
        for (var index = _memory.Count - 1; index >= 0; index--)
        {
            shares[index] = Inner(_memory[index].Step, gradient) / _memory[index].Product;
            gradient -= shares[index] * _memory[index].GradientChange;
        }

        var direction = Precondition(gradient);
        foreach (var (index, (step, change, product)) in _memory.Index())
        {
            direction += (shares[index] - (Inner(change, direction) / product)) * step;
        }

        return -direction;
    }

    /// <summary>Solves the approximate Hessian, which couples each entry only with its mirror image.</summary>
    private Matrix<double> Precondition(Matrix<double> gradient)
    {
        var curvatures = _means.Curvatures;
        var scores = _means.Scores;
        double Rotational(int row, int column) => _signs[row] * (curvatures[row, column] - scores[row, row]);
        double Solve(int row, int column, double value)
        {
            if (_orthogonal)
            {
                return value / Math.Max((Rotational(row, column) + Rotational(column, row)) / 2, SmallestCurvature);
            }

            if (row == column)
            {
                return value / (curvatures[row, row] + 1);
            }

            // The pair's block is [own, 1; 1, mirror], shifted until it is safely positive definite.
            var own = curvatures[row, column];
            var mirror = curvatures[column, row];
            var smallestEigenvalue = (own + mirror - Math.Sqrt(((own - mirror) * (own - mirror)) + 4)) / 2;
            var shift = Math.Max(0, SmallestCurvature - smallestEigenvalue);
            var determinant = ((own + shift) * (mirror + shift)) - 1;
            return (((mirror + shift) * value) - gradient[column, row]) / determinant;
        }

        return gradient.MapIndexed(Solve, Zeros.Include);
    }
}
