using Biomech.Kinematics.Geometry;
using MathNet.Numerics.LinearAlgebra;
using static Biomech.Kinematics.Geometry.Radians;

namespace Biomech.Kinematics.Evidence;

/// <summary>What the acceleration of a joint's centre shows.</summary>
/// <param name="HeadingRad">The turn about the vertical that takes the distal sensor's earth frame to the proximal one's.</param>
/// <param name="ProximalLeverM">From the proximal sensor to the centre, in that sensor's axes.</param>
/// <param name="RmsMS2">By how much the two sensors still disagree.</param>
internal sealed record JointCentreFit(double HeadingRad, double SdRad,
    Vec3 ProximalLeverM, Vec3 DistalLeverM, double RmsMS2);

/// <summary>
/// Relates the headings of two sensors on either side of a joint. Its centre belongs to both segments, so both must
/// find it to accelerate the same way; where it lies in each is fitted along with the heading (after Seel et al. 2012).
/// </summary>
internal sealed class JointCentre
{
    private const int Terms = AccelerationTerms.Count;
    private const int Levers = 6;

    /// <summary>Pulls a lever that the movement does not show towards zero, in (m/s2)² for each square metre.</summary>
    private const double LeverDamping = 0.003;

    /// <summary>The three axes of a smoothed acceleration are new about once a second each.</summary>
    private const double ObservationsPerS = 3;

    private const int CoarseSteps = 24;
    private const double CoarseStepRad = Math.Tau / CoarseSteps;

    /// <summary>A heading is believed when every one more than 45° away fits at least this much worse.</summary>
    private const double LeastContrast = 1.25;
    private const int StepsToRival = 4;

    private readonly int _rows;
    private readonly double _durationS;

    // Sums of products of the terms: the proximal sensor's and the distal one's with themselves, and three kinds
    // between them.
    private readonly double[,] _near = new double[Terms, Terms];
    private readonly double[,] _far = new double[Terms, Terms];
    private readonly double[,] _level = new double[Terms, Terms];
    private readonly double[,] _crossed = new double[Terms, Terms];
    private readonly double[,] _vertical = new double[Terms, Terms];

    /// <param name="rows">Each moment's terms for the proximal and the distal sensor.</param>
    public JointCentre(IEnumerable<(Vec3[] Near, Vec3[] Far)> rows, double rowsPerS)
    {
        foreach (var (near, far) in rows)
        {
            _rows++;
            for (var row = 0; row < Terms; row++)
            {
                for (var column = 0; column < Terms; column++)
                {
                    _near[row, column] += near[row].Dot(near[column]);
                    _far[row, column] += far[row].Dot(far[column]);
                    _level[row, column] += (near[row].X * far[column].X) + (near[row].Y * far[column].Y);
                    _crossed[row, column] += far[column].Cross(near[row]).Z;
                    _vertical[row, column] += near[row].Z * far[column].Z;
                }
            }
        }

        _durationS = _rows / rowsPerS;
    }

    /// <summary>The SD is infinite when the movement does not show the heading.</summary>
    public JointCentreFit Fit()
    {
        var squares = Enumerable.Range(0, CoarseSteps).Select(step => Solve(step * CoarseStepRad).Squares).ToArray();
        var best = Array.IndexOf(squares, squares.Min());
        double Beside(int steps) => squares[(best + steps + CoarseSteps) % CoarseSteps];

        // A parabola through the best three gives the heading and how sharply it is found.
        var curvature = (Beside(-1) + Beside(1) - (2 * Beside(0))) / (2 * CoarseStepRad * CoarseStepRad);
        var slope = (Beside(1) - Beside(-1)) / (2 * CoarseStepRad);
        var headingRad = (best * CoarseStepRad) - (curvature > 0 ? slope / (2 * curvature) : 0);
        var (least, levers) = Solve(headingRad);
        var bestRival = Enumerable.Range(StepsToRival, CoarseSteps + 1 - (2 * StepsToRival)).Min(Beside);
        var isClear = curvature > 0 && least > 0 && bestRival > LeastContrast * least;
        return new JointCentreFit(
            Wrapped(headingRad),
            isClear ? Math.Sqrt(least / (ObservationsPerS * _durationS * curvature)) : double.PositiveInfinity,
            new Vec3(levers[0], levers[1], levers[2]),
            new Vec3(levers[3], levers[4], levers[5]),
            Math.Sqrt(least / _rows));
    }

    /// <summary>Both measured accelerations count in full, and the six levers are fitted.</summary>
    private (double Squares, Vector<double> Levers) Solve(double headingRad)
    {
        var (sin, cos) = Math.SinCos(headingRad);
        double Mixed(int near, int far) =>
            -((cos * _level[near, far]) + (sin * _crossed[near, far]) + _vertical[near, far]);
        double Product(int row, int column) => (row < Terms, column < Terms) switch
        {
            (true, true) => _near[row, column],
            (true, false) => Mixed(row, column - Terms),
            (false, true) => Mixed(column, row - Terms),
            (false, false) => _far[row - Terms, column - Terms],
        };

        // Each sensor's first term is its acceleration, and the next three belong to its lever.
        static int TermOf(int lever) => lever + 1 + (lever / 3);
        var normal = Matrix<double>.Build.Dense(Levers, Levers, (row, column) => Product(TermOf(row), TermOf(column)));
        for (var lever = 0; lever < Levers; lever++)
        {
            normal[lever, lever] += LeverDamping * (1 + _rows);
        }

        var right = Vector<double>.Build.Dense(Levers, lever =>
            -(Product(TermOf(lever), 0) + Product(TermOf(lever), Terms)));
        var levers = normal.Cholesky().Solve(right);
        var withoutLevers = Product(0, 0) + Product(Terms, Terms) + (2 * Product(0, Terms));
        return (withoutLevers - right.DotProduct(levers), levers);
    }
}
