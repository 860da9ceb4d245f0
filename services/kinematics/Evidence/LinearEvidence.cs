using Biomech.Kinematics.Fitting;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Evidence;

/// <summary>That a weighted sum of headings or habitual angles is near a value, give or take whole turns.</summary>
internal sealed class LinearEvidence(
    EvidenceScope scope, IEnumerable<(int Unknown, double Weight)> terms, double expectedRad, Tolerance tolerance) : IEvidence
{
    private readonly Slope[] _slopes =
    [
        .. terms.GroupBy(term => term.Unknown)
        .Select(same => new Slope(same.Key, same.Sum(term => term.Weight) / Radians.Degree)),
    ];

    public EvidenceScope Scope => scope;

    /// <summary>How many independent observations it counts for.</summary>
    public double Observations { get; init; } = 1;

    public static (int Unknown, double Weight)[] TermsOf(Heading heading, double weight) =>
        [(heading.Unknown, (1 - heading.Share) * weight), (heading.NextUnknown, heading.Share * weight)];

    public void AddTo(Misfit misfit, BodyState state)
    {
        var missDeg = -double.RadiansToDegrees(expectedRad);
        foreach (var slope in _slopes)
        {
            missDeg += slope.DegPerRad * state.Values[slope.Unknown];
        }

        misfit.Add(AngleGradient.WrappedDeg(missDeg), tolerance, Observations, _slopes);
    }
}
