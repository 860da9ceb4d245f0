using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Statistics.Models;

/// <summary>Minimises a smooth function of a few variables of order one, and gives the curvature that inference needs.</summary>
internal static class Newton
{
    /// <summary>The step of the central differences, near the fourth root of the rounding error, as second derivatives need.</summary>
    public const double Difference = 1e-3;

    // The rest are our own, in the variables' units. They hold fits to lme4's within 4e-6.
    private const int MostSteps = 100;
    private const double LeastCurvature = 1e-6;
    private const double RidgeCurvature = -1e-3, RidgeWidth = 0.1, StepOffRidge = 0.2;
    private const double ShortestStep = 1e-7, SettledStep = 1e-6;
    private const double Shrinkage = 4;

    public static Vector<double> Moved(Vector<double> from, int variable, double by) =>
        from.MapIndexed((index, value) => index == variable ? value + by : value, Zeros.Include);

    public static (Vector<double> Gradient, Matrix<double> Hessian) Derivatives(Func<Vector<double>, double> function, Vector<double> at)
    {
        const double h = Difference;
        var centre = function(at);
        var up = CreateVector.Dense(at.Count, variable => function(Moved(at, variable, h)));
        var down = CreateVector.Dense(at.Count, variable => function(Moved(at, variable, -h)));
        var bends = up + down - (2 * centre);
        var hessian = CreateMatrix.DenseOfDiagonalVector(bends);
        for (var row = 0; row < at.Count; row++)
        {
            for (var column = 0; column < row; column++)
            {
                var bothUp = function(Moved(Moved(at, row, h), column, h));
                var bothDown = function(Moved(Moved(at, row, -h), column, -h));
                var diagonal = bothUp + bothDown - (2 * centre);
                hessian[row, column] = (diagonal - bends[row] - bends[column]) / 2;
                hessian[column, row] = hessian[row, column];
            }
        }

        return ((up - down) / (2 * h), hessian / (h * h));
    }

    /// <summary>
    /// Null when it finds no minimum. Negative curvature is taken as positive, so that each step leads away from a ridge.
    /// </summary>
    public static Vector<double>? Minimise(Func<Vector<double>, double> function, Vector<double> at)
    {
        var value = function(at);
        for (var iteration = 0; iteration < MostSteps; iteration++)
        {
            var (gradient, hessian) = Derivatives(function, at);
            if (!hessian.ForAll(double.IsFinite, Zeros.Include))
            {
                return null;
            }

            var axes = hessian.Evd(Symmetricity.Symmetric);
            var curvatures = axes.D.Diagonal();
            var step = -(axes.EigenVectors * axes.EigenVectors.TransposeThisAndMultiply(gradient)
                .PointwiseDivide(curvatures.PointwiseAbs().PointwiseMaximum(LeastCurvature)));
            if (curvatures.Minimum() < RidgeCurvature && step.InfinityNorm() < RidgeWidth)
            {
                // On a ridge the gradient vanishes too.
                var downhill = axes.EigenVectors.Column(curvatures.MinimumIndex());
                step = Math.CopySign(StepOffRidge, step * downhill) * downhill;
            }

            step /= Math.Max(1, step.InfinityNorm());
            var next = function(at + step);
            while (!(next < value) && step.InfinityNorm() > ShortestStep)
            {
                step /= Shrinkage;
                next = function(at + step);
            }

            if (next < value)
            {
                at += step;
                value = next;
            }

            if (step.InfinityNorm() <= SettledStep)
            {
                return at;
            }
        }

        return null;
    }
}
