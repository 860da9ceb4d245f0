using Biomech.Kinematics.Geometry;
using MathNet.Numerics.LinearAlgebra;
using static Biomech.Kinematics.Geometry.Radians;

namespace Biomech.Kinematics.Fitting;

/// <summary>Something that is known about the unknowns, with its uncertainty.</summary>
internal interface IEvidence
{
    /// <summary>The tracks, or for a mounting alone the segment, that it speaks of.</summary>
    EvidenceScope Scope { get; }

    void AddTo(Misfit misfit, BodyState state);
}

/// <param name="SegmentBits">One bit for each segment, by its place in <see cref="Segments.All"/>.</param>
/// <param name="Recording">Its place among the recordings, or null for what holds in all.</param>
internal readonly record struct EvidenceScope(int SegmentBits, int? Recording)
{
    public static EvidenceScope Of(int? recording, params IEnumerable<int> segments) =>
        new(segments.Aggregate(0, (bits, segment) => bits | (1 << segment)), recording);

    public bool Concerns(int segment) => (SegmentBits & (1 << segment)) != 0;

    public bool LiesWithin(EvidenceScope wider) => (SegmentBits & ~wider.SegmentBits) == 0;
}

/// <summary>A state, and how badly it fits.</summary>
internal sealed record Solution(BodyState State, double Cost);

/// <summary>
/// The unknowns of a calibration and the evidence on them. The most probable state is found by Levenberg-Marquardt
/// steps of iteratively reweighted least squares.
/// </summary>
internal sealed class BodyModel(bool mountingsAreKnown)
{
    // What is believed of an unknown that no evidence touches. These only keep the equations solvable and the
    // uncertainty finite.
    private const double FreeMountingSdRad = 60 * Degree;
    private const double KnownMountingSdRad = 1e-5 * Degree;
    private const double FreeValueSdRad = 180 * Degree;

    // After a step that made things worse, the next is held to about 30°, and then to ever less.
    private const double FirstDampingPerRad2 = 4;
    private const double DampingGrowth = 10;

    private readonly List<double> _startValues = [.. new double[BodyState.MountingUnknowns]];

    public List<IEvidence> Evidence { get; } = [];

    /// <summary>For each recording, its tracks by segment name.</summary>
    public List<Dictionary<string, SensorTrack>> Tracks { get; } = [];

    public int UnknownCount => _startValues.Count;

    /// <returns>The first of them.</returns>
    public int AddUnknowns(int count, double startRad = 0)
    {
        _startValues.AddRange(Enumerable.Repeat(startRad, count));
        return UnknownCount - count;
    }

    public BodyState StartState() => new([.. Enumerable.Repeat(Quat.Identity, Segments.All.Count)], [.. _startValues]);

    public static double CostOf(BodyState state, IEnumerable<IEvidence> evidence) =>
        Sum(new Misfit(), state, evidence).Cost;

    public Solution Refine(BodyState start, IReadOnlyList<IEvidence> evidence, int mostSteps, double negligibleGain)
    {
        var state = start;
        var misfit = Sum(new Misfit(UnknownCount), state, evidence);
        var damping = 0.0;
        for (var step = 0; step < mostSteps; step++)
        {
            var change = Precision(misfit, damping).Cholesky().Solve(-misfit.Gradient);
            if (-misfit.Gradient.DotProduct(change) < negligibleGain)
            {
                break;
            }

            var next = state.After(change);
            var nextMisfit = Sum(new Misfit(UnknownCount), next, evidence);
            if (nextMisfit.Cost < misfit.Cost)
            {
                state = next;
                misfit = nextMisfit;
                damping /= DampingGrowth;
            }
            else
            {
                damping = Math.Max(FirstDampingPerRad2, DampingGrowth * damping);
            }
        }

        return new Solution(state, misfit.Cost);
    }

    /// <summary>Of the unknowns around a refined state, in rad².</summary>
    public Matrix<double> CovarianceAt(BodyState state) =>
        Precision(Sum(new Misfit(UnknownCount), state, Evidence), damping: 0)
        .Cholesky()
        .Solve(Matrix<double>.Build.DenseIdentity(UnknownCount));

    private static Misfit Sum(Misfit misfit, BodyState state, IEnumerable<IEvidence> evidence)
    {
        foreach (var piece in evidence)
        {
            piece.AddTo(misfit, state);
        }

        return misfit;
    }

    private Matrix<double> Precision(Misfit misfit, double damping)
    {
        var mountingSdRad = mountingsAreKnown ? KnownMountingSdRad : FreeMountingSdRad;
        var precision = misfit.Curvature.Clone();
        for (var unknown = 0; unknown < UnknownCount; unknown++)
        {
            var sdRad = unknown < BodyState.MountingUnknowns ? mountingSdRad : FreeValueSdRad;
            precision[unknown, unknown] += damping + (1 / (sdRad * sdRad));
        }

        return precision;
    }
}
