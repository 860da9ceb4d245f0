using System.Numerics;

namespace Biomech.Kinematics.Measures;

/// <summary>Vector coding of two joint angles (Rozevink et al. 2023, with the bins of Chang et al. 2008).</summary>
internal static class CouplingAngle
{
    public const int Undefined = -1;

    // Chang's bins are centred on the axes and the diagonals.
    private const double BinWidthDeg = 45;

    // A step or a mean vector shorter than this is rounding error, and has no direction.
    private const double MinLength = 1e-9;

    /// <summary>By the number that <see cref="PhaseOf"/> gives.</summary>
    public static IReadOnlyList<string> Phases { get; } = ["proximal", "in_phase", "distal", "anti_phase"];

    /// <summary>
    /// The direction of each step in [0, 360), with the proximal joint on the x axis. NaN where neither joint moves.
    /// </summary>
    public static double[] Of(double[] proximalDeg, double[] distalDeg, double minStepDeg = 0)
    {
        var anglesDeg = new double[proximalDeg.Length - 1];
        for (var step = 0; step < anglesDeg.Length; step++)
        {
            var proximalChange = proximalDeg[step + 1] - proximalDeg[step];
            var distalChange = distalDeg[step + 1] - distalDeg[step];
            var moves = double.Hypot(proximalChange, distalChange) >= Math.Max(minStepDeg, MinLength);
            anglesDeg[step] = moves ? FullCircleDeg(Math.Atan2(distalChange, proximalChange)) : double.NaN;
        }

        return anglesDeg;
    }

    public static int PhaseOf(double angleDeg)
    {
        if (double.IsNaN(angleDeg))
        {
            return Undefined;
        }

        var bin = (int)Math.Floor((angleDeg + (BinWidthDeg / 2)) / BinWidthDeg);
        return bin % Phases.Count;
    }

    /// <summary>How often the phase changes, counting only phases that last this many defined steps.</summary>
    public static int Transitions(IEnumerable<int> phases, int minRunSteps = 1)
    {
        var lastingPhases = RunLengths(phases.Where(phase => phase != Undefined))
            .Where(run => run.Length >= minRunSteps)
            .Select(run => run.Value);
        return Math.Max(0, RunLengths(lastingPhases).Count - 1);
    }

    /// <summary>In [0, 360). NaN when there are no angles or they cancel.</summary>
    public static double CircularMean(IEnumerable<double> anglesDeg)
    {
        var sum = Complex.Zero;
        foreach (var angleDeg in anglesDeg.Where(double.IsFinite))
        {
            sum += Complex.FromPolarCoordinates(1, double.DegreesToRadians(angleDeg));
        }

        return sum.Magnitude < MinLength ? double.NaN : FullCircleDeg(sum.Phase);
    }

    /// <summary>Each stretch of equal values, in order.</summary>
    public static List<(int Value, int Length)> RunLengths(IEnumerable<int> values)
    {
        var runs = new List<(int Value, int Length)>();
        foreach (var value in values)
        {
            if (runs.Count > 0 && runs[^1].Value == value)
            {
                runs[^1] = (value, runs[^1].Length + 1);
            }
            else
            {
                runs.Add((value, 1));
            }
        }

        return runs;
    }

    private static double FullCircleDeg(double radians) => (double.RadiansToDegrees(radians) + 360) % 360;
}
