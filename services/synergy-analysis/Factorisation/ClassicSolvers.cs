using Biomech.Contracts.V1;
using MathNet.Numerics.LinearAlgebra;
using Lanes = System.Numerics.Vector<double>;
using Vector = System.Numerics.Vector;

namespace Biomech.SynergyAnalysis.Factorisation;

/// <summary>The solvers of Urra's thesis, for comparison with it.</summary>
internal static class ClassicSolvers
{
    // Our own choices, where the thesis gives none.
    private const int MultiplicativeRounds = 50;
    private const int StepsPerSubproblem = 20;

    // Lin (2007): the factors by which a step size changes, how often, and the share of the decrease that suffices.
    private const double Lengthening = 10;
    private const double Shortening = 0.1;
    private const int MostStepChanges = 20;
    private const double SufficientDecrease = 0.01;

    // Guards against dividing by zero, against very slow subnormal numbers, and against steps that are only rounding.
    private const double MinDivisor = 1e-12;
    private const double MinValue = 1e-100;
    private const double MinGradientSquares = 1e-28;
    private const double MinStepSize = 1e-20;
    private const double MaxStepSize = 1e20;

    public static void Improve(NmfSolver solver, NmfProblem problem, RowMatrix weights, RowMatrix activations, FitProgress progress)
    {
        var w = new Factor(weights, problem.Gram);
        var h = new Factor(activations, problem.Gram);
        double GradientNorm() =>
            Math.Sqrt(h.GradientSquares(problem.HoldWeights(weights)) + w.GradientSquares(problem.HoldActivations(activations)));
        var smallGradient = progress.Tolerance * GradientNorm();
        for (var round = 0; !progress.HasEnded; round++)
        {
            Action<Factor, RowMatrix> update = solver switch
            {
                NmfSolver.TwoPhase when round >= MultiplicativeRounds => (factor, cross) => factor.Descend(cross, StepsPerSubproblem),
                NmfSolver.GradientDescent => (factor, cross) => factor.Descend(cross, 1),
                NmfSolver.AlternatingLeastSquares => (factor, cross) => factor.SolveAndClip(cross),
                _ => (factor, cross) => factor.Multiply(cross),
            };
            update(h, problem.HoldWeights(weights));
            update(w, problem.HoldActivations(activations));
            progress.Record(problem.Unexplained(weights), solver == NmfSolver.TwoPhase ? GradientNorm() <= smallGradient : null);
        }
    }

    /// <summary>One factor X, to be fitted so that GX comes close to a cross product.</summary>
    private sealed class Factor(RowMatrix values, RowMatrix gram)
    {
        private readonly RowMatrix _gradient = values.Clone();
        private readonly RowMatrix _move = values.Clone();
        private readonly RowMatrix _product = values.Clone();
        private double _stepSize = 1;

        /// <summary>Lee and Seung (2001).</summary>
        public void Multiply(RowMatrix cross)
        {
            _product.SetProduct(gram, values);
            for (var at = 0; at < values.Vectors.Length; at++)
            {
                var next = values.Vectors[at] * cross.Vectors[at] / (_product.Vectors[at] + new Lanes(MinDivisor));
                values.Vectors[at] = Vector.ConditionalSelect(Vector.GreaterThan(next, new Lanes(MinValue)), next, Lanes.Zero);
            }
        }

        public void SolveAndClip(RowMatrix cross)
        {
            var inverse = Matrix<double>.Build.DenseOfRowArrays(gram.ToArrays()).PseudoInverse();
            _product.SetProduct(new RowMatrix(inverse.ToRowArrays()), cross);
            values.SetExtrapolated(_product, _product, 0);
        }

        /// <summary>Projected gradient steps, each the longest power of ten that decreases the error enough (Lin 2007).</summary>
        public void Descend(RowMatrix cross, int steps)
        {
            for (var step = 0; step < steps && GradientSquares(cross) > MinGradientSquares; step++)
            {
                AdaptStepSize();
                if (!Suffices(_stepSize))
                {
                    _stepSize = 1;
                    return;
                }

                for (var at = 0; at < values.Vectors.Length; at++)
                {
                    values.Vectors[at] += _move.Vectors[at];
                }
            }
        }

        /// <summary>Of the gradient without the parts that point out of the non-negative orthant.</summary>
        public double GradientSquares(RowMatrix cross)
        {
            _gradient.SetProduct(gram, values);
            for (var at = 0; at < values.Vectors.Length; at++)
            {
                var slope = _gradient.Vectors[at] - cross.Vectors[at];
                _gradient.Vectors[at] = Vector.ConditionalSelect(
                    Vector.GreaterThan(values.Vectors[at], Lanes.Zero),
                    slope,
                    Vector.Min(slope, Lanes.Zero));
            }

            return _gradient.Dot(_gradient);
        }

        /// <summary>Lengthens the step while a longer one suffices, or shortens it until it does.</summary>
        private void AdaptStepSize()
        {
            var grows = Suffices(_stepSize);
            for (var tries = 0; tries < MostStepChanges && _stepSize is > MinStepSize and < MaxStepSize; tries++)
            {
                var isLongestThatSuffices = grows ? !Suffices(Lengthening * _stepSize) : Suffices(_stepSize);
                if (isLongestThatSuffices)
                {
                    return;
                }

                _stepSize *= grows ? Lengthening : Shortening;
            }
        }

        private bool Suffices(double stepSize)
        {
            for (var at = 0; at < values.Vectors.Length; at++)
            {
                _move.Vectors[at] = Vector.Max(-stepSize * _gradient.Vectors[at], -values.Vectors[at]);
            }

            _product.SetProduct(gram, _move);
            return ((1 - SufficientDecrease) * _gradient.Dot(_move)) + (0.5 * _move.Dot(_product)) <= 0;
        }
    }
}
