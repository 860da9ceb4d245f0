namespace Biomech.SynergyAnalysis.Factorisation;

/// <summary>Follows the unexplained share of the variance, and ends a fit when ten iterations have hardly changed it.</summary>
internal sealed class Progress(double tolerance, int maxIterations)
{
    private const int Window = 10;
    private readonly double[] _recent = new double[Window];
    private int _iterations;

    public double Tolerance => tolerance;

    public double Unexplained { get; private set; } = double.PositiveInfinity;

    public bool HasConverged { get; private set; }

    public bool HasEnded => HasConverged || _iterations >= maxIterations;

    /// <param name="isStationary">A solver's own test of convergence, in place of the usual one.</param>
    public void Record(double unexplained, bool? isStationary = null)
    {
        ref var earlier = ref _recent[_iterations % Window];

        // An extrapolation that overshot is no place to stop; a rise within rounding is.
        HasConverged =
            isStationary ?? (_iterations >= Window && unexplained <= Unexplained + 1e-14 && Math.Abs(earlier - unexplained) < tolerance);
        earlier = Unexplained = unexplained;
        _iterations++;
    }
}
