using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Statistics.Models;

/// <summary>Minimises a smooth function of a few variables of order one, and gives the curvature that inference needs.</summary>
internal static class Newton
{
    public const double Difference = 1e-3;
    private const int MostSteps = 100;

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
        for (var one = 0; one < at.Count; one++)
        {
            for (var other = 0; other < one; other++)
            {
                var diagonal = function(Moved(Moved(at, one, h), other, h)) + function(Moved(Moved(at, one, -h), other, -h)) - (2 * centre);
                hessian[one, other] = hessian[other, one] = (diagonal - bends[one] - bends[other]) / 2;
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
                .PointwiseDivide(curvatures.PointwiseAbs().PointwiseMaximum(1e-6)));
            if (curvatures.Minimum() < -1e-3 && step.InfinityNorm() < 0.1)
            {
                // On a ridge the gradient vanishes too.
                var downhill = axes.EigenVectors.Column(curvatures.MinimumIndex());
                step = Math.CopySign(0.2, step * downhill) * downhill;
            }

            step /= Math.Max(1, step.InfinityNorm());
            double next;
            while (!((next = function(at + step)) < value) && step.InfinityNorm() > 1e-7)
            {
                step /= 4;
            }

            (at, value) = next < value ? (at + step, next) : (at, value);
            if (step.InfinityNorm() <= 1e-6)
            {
                return at;
            }
        }

        return null;
    }
}
