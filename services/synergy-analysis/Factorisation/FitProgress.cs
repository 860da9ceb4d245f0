namespace Biomech.SynergyAnalysis.Factorisation;

/// <summary>Follows the unexplained share of the variance, and ends a fit when ten iterations have hardly changed it.</summary>
internal sealed class FitProgress(double tolerance, int maxIterations)
{
    private const int Window = 10;
    private const double RoundingError = 1e-14;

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
        var overshot = !(unexplained <= Unexplained + RoundingError);
        var hasLevelledOff = _iterations >= Window && Math.Abs(earlier - unexplained) < tolerance;
        HasConverged = isStationary ?? (hasLevelledOff && !overshot);
        earlier = unexplained;
        Unexplained = unexplained;
        _iterations++;
    }
}
