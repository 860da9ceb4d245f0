using Biomech.Kinematics.Fitting;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Evidence;

/// <summary>That an angle of a joint is near 0, or within a range.</summary>
/// <param name="AngleDeg">From the distal segment's rotation in the proximal one.</param>
/// <param name="Observations">How many independent observations each sample counts for.</param>
internal sealed record AngleExpectation(Func<Quat, double> AngleDeg, Tolerance Tolerance, double Observations = 1)
{
    public double LowDeg { get; init; }

    public double HighDeg { get; init; }

    /// <summary>
    /// Set where the angle is near a value that is itself unknown, such as this person's carrying angle.
    /// </summary>
    public int? HabitUnknown { get; init; }
}

/// <summary>What is expected of one joint at some moments.</summary>
internal sealed record JointEvidence(EvidenceScope Scope, JointSample[] Samples,
    IReadOnlyList<AngleExpectation> Expectations) : IEvidence
{
    public void AddTo(Misfit misfit, BodyState state)
    {
        Span<Slope> slopes = stackalloc Slope[JointSample.MostSlopes];
        foreach (var sample in Samples)
        {
            var (joint, up) = sample.In(state);
            for (var index = 0; index < Expectations.Count; index++)
            {
                var expectation = Expectations[index];
                var angleDeg = expectation.AngleDeg(joint);
                var offDeg = angleDeg;
                if (expectation.HabitUnknown is { } unknown)
                {
                    offDeg = AngleGradient.WrappedDeg(angleDeg - double.RadiansToDegrees(state.Values[unknown]));
                }

                if (offDeg > expectation.LowDeg && offDeg < expectation.HighDeg)
                {
                    continue;
                }

                var count = 0;
                if (misfit.WantsSlopes)
                {
                    count = sample.WriteSlopes(
                        AngleGradient.Of(expectation.AngleDeg, joint, angleDeg), joint, up, slopes);
                    if (expectation.HabitUnknown is { } habit)
                    {
                        slopes[count++] = new Slope(habit, -1 / Radians.Degree);
                    }
                }

                var missDeg = offDeg - Math.Clamp(offDeg, expectation.LowDeg, expectation.HighDeg);
                misfit.Add(missDeg, expectation.Tolerance, expectation.Observations, slopes[..count]);
            }
        }
    }
}
