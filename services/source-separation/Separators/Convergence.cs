using Biomech.Contracts.V1;
using Biomech.SourceSeparation.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.SourceSeparation.Separators;

/// <summary>Where one component stood when its separator stopped.</summary>
/// <param name="Change">How far the last iteration turned it, as 1 - |cos|.</param>
/// <param name="IsIdentifiable">Whether the method has any means of telling it from the other components.</param>
internal readonly record struct ComponentState(int Iterations, double Change, bool IsIdentifiable)
{
    /// <summary>A tolerance of 0 only forbids stopping, so the result is then judged by the default one.</summary>
    public ComponentStatus Status(double tolerance)
    {
        if (!IsIdentifiable)
        {
            return ComponentStatus.Unidentifiable;
        }

        var limit = tolerance > 0 ? tolerance : new SourceSeparationSettings().Tolerance;
        return Change < limit ? ComponentStatus.Converged : ComponentStatus.NotConverged;
    }
}

/// <summary>What a separator finds in whitened data: a square matrix with rows of unit length, and each row's state.</summary>
internal sealed record Unmixing(Matrix<double> Weights, ComponentState[] States);

/// <summary>
/// Stops an iteration once the non-Gaussian components have settled. Any rotation of Gaussian components is as good as any other,
/// so those never settle, and waiting for them changes no source.
/// </summary>
internal sealed class StoppingRule(double tolerance)
{
    /// <summary>Iterations for which an apparently Gaussian component may still turn out to hold a source.</summary>
    public const int SearchIterations = 30;

    // Our own limits: iterations in which the sources must stay put, and standard errors that chance does not reach.
    private const int CalmIterationsNeeded = 5;
    private const double ChanceStandardErrors = 4;

    private int _calmIterations;

    /// <summary>
    /// The largest mean of y g(y) - g'(y) that Gaussian noise reaches. A search through more dimensions finds larger
    /// chance departures, hence the root of their number among the standard errors.
    /// </summary>
    public static double GaussianLimit(Nonlinearity nonlinearity, SampleBlocks data) =>
        (ChanceStandardErrors + Math.Sqrt(data.Rows)) * nonlinearity.GaussianSpread / Math.Sqrt(data.PresentCount);

    /// <summary>Call once an iteration.</summary>
    public bool IsMet(ComponentState[] states)
    {
        if (tolerance == 0)
        {
            return false;
        }

        var sourcesAreCalm = states.All(state => state.Change < tolerance || !state.IsIdentifiable);
        _calmIterations = sourcesAreCalm ? _calmIterations + 1 : 0;
        var allHaveSettled = _calmIterations > 1 && states.All(state => state.Change < tolerance);
        var searchIsOver = _calmIterations >= CalmIterationsNeeded && states[0].Iterations >= SearchIterations;
        return allHaveSettled || searchIsOver;
    }
}
