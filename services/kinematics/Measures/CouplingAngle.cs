namespace Biomech.Kinematics.Measures;

/// <summary>Vector coding of two joint angles (Rozevink et al. 2023, with the bins of Chang et al. 2008).</summary>
internal static class CouplingAngle
{
    public const int Undefined = -1;

    /// <summary>By the number that <see cref="PhaseOf"/> gives.</summary>
    public static IReadOnlyList<string> Phases { get; } = ["proximal", "in_phase", "distal", "anti_phase"];

    /// <summary>The direction of each step in [0, 360), with the proximal joint on the x axis. NaN where neither joint moves.</summary>
    public static double[] Of(double[] proximalDeg, double[] distalDeg, double leastStepDeg = 0) =>
    [
        .. Enumerable.Range(1, proximalDeg.Length - 1).Select(step =>
        {
            var (x, y) = (proximalDeg[step] - proximalDeg[step - 1], distalDeg[step] - distalDeg[step - 1]);
            return double.Hypot(x, y) >= Math.Max(leastStepDeg, 1e-9)
                ? (double.RadiansToDegrees(Math.Atan2(y, x)) + 360) % 360
                : double.NaN;
        }),
    ];

    public static int PhaseOf(double angleDeg) => double.IsNaN(angleDeg) ? Undefined : (int)Math.Floor((angleDeg + 22.5) / 45) % 4;

    /// <summary>How often the phase changes, counting only phases that last this many defined steps.</summary>
    public static int Transitions(IEnumerable<int> phases, int leastRunSteps = 1)
    {
        var (transitions, settled, current, length) = (0, Undefined, Undefined, 0);
        foreach (var phase in phases.Where(phase => phase != Undefined))
        {
            (current, length) = (phase, phase == current ? length + 1 : 1);
            if (length == leastRunSteps && current != settled)
            {
                (transitions, settled) = (transitions + (settled == Undefined ? 0 : 1), current);
            }
        }

        return transitions;
    }

    /// <summary>In [0, 360). NaN when there are no angles or they cancel.</summary>
    public static double CircularMean(IEnumerable<double> anglesDeg)
    {
        var sum = anglesDeg.Where(double.IsFinite)
            .Select(angle => System.Numerics.Complex.FromPolarCoordinates(1, double.DegreesToRadians(angle)))
            .Aggregate(System.Numerics.Complex.Zero, (total, unit) => total + unit);
        return sum.Magnitude < 1e-9 ? double.NaN : (double.RadiansToDegrees(sum.Phase) + 360) % 360;
    }
}
