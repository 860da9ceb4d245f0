using Biomech.Kinematics.Fitting;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Evidence;

/// <summary>An angle of a mounting that should be near 0.</summary>
internal sealed record MountingMiss(Func<Quat, double> Degrees, Tolerance Tolerance);

/// <summary>One way in which a sensor may sit.</summary>
/// <param name="Cost">Twice the negative log of the probability density of sitting exactly so.</param>
internal sealed record MountingOption(double Cost, IReadOnlyList<MountingMiss> Misses);

/// <summary>That a sensor sits in one of several ways. The way that fits best speaks for all (a max-mixture).</summary>
internal sealed record MountingEvidence(int Segment, IReadOnlyList<MountingOption> Options) : IEvidence
{
    public EvidenceScope Scope { get; } = EvidenceScope.Of(recording: null, Segment);

    /// <summary>That a direction in the sensor's axes is one in the segment's.</summary>
    public static MountingEvidence Pointing(int segment, Vec3 inSensor, Vec3 inSegment, Tolerance tolerance)
    {
        MountingMiss Along(int axis) =>
            new(mounting => double.RadiansToDegrees(((mounting.Inverse * inSensor) - inSegment)[axis]), tolerance);
        return new MountingEvidence(segment, [new MountingOption(0, [Along(0), Along(1), Along(2)])]);
    }

    public void AddTo(Misfit misfit, BodyState state)
    {
        var mounting = state.Mountings[Segment];
        var first = BodyState.FirstUnknownOf(Segment);
        var best = Options[0];
        var leastCost = double.PositiveInfinity;
        foreach (var option in Options)
        {
            var cost = CostOf(option, mounting, leastCost);
            if (cost < leastCost)
            {
                best = option;
                leastCost = cost;
            }
        }

        misfit.Cost += best.Cost;
        foreach (var miss in best.Misses)
        {
            var missDeg = miss.Degrees(mounting);
            var gradient = misfit.WantsSlopes ? AngleGradient.Of(miss.Degrees, mounting, missDeg) : Vec3.Zero;
            misfit.Add(missDeg, miss.Tolerance, 1,
                [new(first, gradient.X), new(first + 1, gradient.Y), new(first + 2, gradient.Z)]);
        }
    }

    /// <summary>Gives up once the option cannot be the best.</summary>
    private static double CostOf(MountingOption option, Quat mounting, double costToBeat)
    {
        var cost = option.Cost;
        for (var index = 0; index < option.Misses.Count && cost < costToBeat; index++)
        {
            cost += option.Misses[index].Tolerance.CostOf(option.Misses[index].Degrees(mounting));
        }

        return cost;
    }
}
