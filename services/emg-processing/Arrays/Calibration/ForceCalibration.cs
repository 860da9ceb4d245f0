using Biomech.Contracts;
using MathNet.Numerics;

namespace Biomech.EmgProcessing.Arrays.Calibration;

/// <summary>
/// A gauge's output against its load, by least squares with an intercept. Slopes are in V/N; NaN where they cannot be fitted.
/// </summary>
/// <param name="CrossAxisSlope">The other axis's output against the same load, which should be near zero.</param>
internal sealed record ForceCalibration(
    int Count, double Slope, double InterceptV, double RSquared, double NegativeSlope, double PositiveSlope, double CrossAxisSlope)
{
    public const double NewtonsPerKilogram = 9.81;

    // Our own limit, as a share of the slope.
    private const double LargestSlopeDifference = 0.1;

    public bool DirectionsDiffer => Math.Abs(PositiveSlope - NegativeSlope) > LargestSlopeDifference * Math.Abs(Slope);

    /// <param name="loads">NaN for a cross-axis output that was not measured.</param>
    public static ForceCalibration Fit(IReadOnlyList<(double ForceN, double OutputV, double CrossAxisV)> loads, string place)
    {
        var points = loads.Select(load => (load.ForceN, load.OutputV)).Where(IsComplete).ToList();
        var (intercept, slope) = Line(points);
        if (double.IsNaN(slope))
        {
            throw new BadInputException(
                $"{place}: a calibration line needs outputs at two different loads at least; add rows to the table.");
        }

        return new(
            points.Count,
            slope,
            intercept,
            GoodnessOfFit.RSquared(points.Select(point => point.ForceN), points.Select(point => point.OutputV)),
            Line(points.FindAll(point => point.ForceN <= 0)).Slope,
            Line(points.FindAll(point => point.ForceN >= 0)).Slope,
            Line([.. loads.Select(load => (load.ForceN, load.CrossAxisV)).Where(IsComplete)]).Slope);
    }

    private static bool IsComplete((double Load, double Output) point) => double.IsFinite(point.Load + point.Output);

    private static (double Intercept, double Slope) Line(List<(double Load, double Output)> points)
    {
        var loads = points.Select(point => point.Load).ToArray();
        var outputs = points.Select(point => point.Output).ToArray();
        return loads.Distinct().Count() < 2 ? (double.NaN, double.NaN) : MathNet.Numerics.Fit.Line(loads, outputs);
    }
}
