using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Kinematics.Fitting;

/// <summary>How far a piece of evidence usually misses the truth, as Student's t.</summary>
/// <param name="DegreesOfFreedom">The fewer, the sooner a large miss is put down to an exception and loses its say.</param>
internal readonly record struct Tolerance(double SdDeg, double DegreesOfFreedom)
{
    public static Tolerance Normal(double sdDeg) => new(sdDeg, double.PositiveInfinity);

    /// <summary>With an exception now and then.</summary>
    public static Tolerance Usual(double sdDeg) => new(sdDeg, 4);

    /// <summary>With many exceptions, and large ones.</summary>
    public static Tolerance Unreliable(double sdDeg) => new(sdDeg, 2);

    /// <summary>Twice the negative log-likelihood of a miss, counted from that of none.</summary>
    public double CostOf(double missDeg)
    {
        var squared = missDeg * missDeg / (SdDeg * SdDeg);
        return double.IsInfinity(DegreesOfFreedom)
            ? squared
            : (DegreesOfFreedom + 1) * Math.Log(1 + (squared / DegreesOfFreedom));
    }

    /// <summary>The weight that least squares gives such a miss, per square degree.</summary>
    public double WeightOf(double missDeg)
    {
        var variance = SdDeg * SdDeg;
        return double.IsInfinity(DegreesOfFreedom)
            ? 1 / variance
            : (DegreesOfFreedom + 1) / ((DegreesOfFreedom * variance) + (missDeg * missDeg));
    }
}

/// <summary>By how many degrees something changes for each radian of one unknown.</summary>
internal readonly record struct Slope(int Unknown, double DegPerRad);

/// <summary>
/// Sums how badly a state fits the evidence and, if asked, the normal equations that lead to a better one.
/// </summary>
/// <param name="unknowns">0 for the cost alone.</param>
internal sealed class Misfit(int unknowns = 0)
{
    private readonly double[] _curvature = new double[unknowns * unknowns];
    private readonly double[] _gradient = new double[unknowns];

    /// <summary>Twice the negative log-posterior, up to a constant.</summary>
    public double Cost { get; set; }

    public bool WantsSlopes => unknowns > 0;

    public Matrix<double> Curvature => Matrix<double>.Build.Dense(unknowns, unknowns, _curvature);

    public Vector<double> Gradient => Vector<double>.Build.Dense(_gradient);

    /// <param name="observations">How many independent observations it counts for.</param>
    public void Add(double missDeg, Tolerance tolerance, double observations, ReadOnlySpan<Slope> slopes)
    {
        Cost += observations * tolerance.CostOf(missDeg);
        if (!WantsSlopes)
        {
            return;
        }

        var weight = observations * tolerance.WeightOf(missDeg);
        foreach (var row in slopes)
        {
            var weighted = weight * row.DegPerRad;
            _gradient[row.Unknown] += weighted * missDeg;
            foreach (var column in slopes)
            {
                _curvature[(row.Unknown * unknowns) + column.Unknown] += weighted * column.DegPerRad;
            }
        }
    }
}
