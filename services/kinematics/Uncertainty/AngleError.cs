using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Calibration;
using Biomech.Kinematics.Fitting;
using Biomech.Kinematics.Geometry;
using MathNet.Numerics.Statistics;
using ShoulderForm = Biomech.Contracts.V1.ShoulderForm;

namespace Biomech.Kinematics.Uncertainty;

/// <summary>The standard deviations of an angle's error over some moments, in degrees, as root mean squares.</summary>
/// <param name="SdDeg">In all.</param>
/// <param name="ShapeSdDeg">Once the mean error of these moments is taken away. This is what a range of motion suffers from.</param>
/// <param name="SkinSdDeg">The part of that which comes from skin movement.</param>
/// <param name="DriftSdDeg">The part that the headings have gained since they were tied.</param>
/// <param name="IsMostlyHeading">Whether the headings are less sure than the mountings.</param>
internal sealed record ErrorSds(double SdDeg, double ShapeSdDeg,
    double SkinSdDeg, double DriftSdDeg, bool IsMostlyHeading);

/// <summary>Carries the uncertainty of a calibration through to one angle, to first order.</summary>
internal sealed class AngleError(BodyFit fit, AngleRule rule, Func<int, ShoulderForm> formAt, bool isCountedFromPose)
{
    /// <summary>
    /// The skin hides part of the humerus's rotation, and the elbow does not bend about the line between its
    /// epicondyles. This is what that left of the upper arm's twist in the ten people of McInnes et al. (2025).
    /// </summary>
    private const double HumeralTwistSdRad = 9 * Radians.Degree;

    private static readonly int HumeralTwist = BodyState.FirstUnknownOf(Segments.PlaceOf(Segments.UpperArm)) + 2;

    /// <summary>
    /// The share of an angle's movement that its sensors get wrong by riding on the skin: about what the best constant
    /// mounting leaves on the people of the manual's validation.
    /// </summary>
    private readonly double _skinShare = rule.Segment switch
    {
        Segments.Hand => 0.18,
        _ when IsTwist(rule) => 0.1,
        _ => 0.06,
    };

    /// <summary>Null when the angle is missing at all the moments.</summary>
    public ErrorSds? Over(IEnumerable<int> indices)
    {
        var moments = indices.Select(MomentAt).OfType<Moment>().ToList();
        if (moments.Count == 0)
        {
            return null;
        }

        var variance = moments.Average(moment => VarianceOf(moment.Slopes));
        var meanSlopes = moments.SelectMany(moment => moment.Slopes)
            .GroupBy(slope => slope.Unknown, (unknown, same) =>
            new Slope(unknown, same.Sum(slope => slope.DegPerRad) / moments.Count));
        var shapeVariance = Math.Max(0, variance - VarianceOf([.. meanSlopes]));
        var byHeading = moments.Average(moment => VarianceOf([.. moment.Slopes.Where(IsHeading)]));
        var byMounting = moments.Average(moment => VarianceOf([.. moment.Slopes.Where(slope => !IsHeading(slope))]));
        foreach (var (probability, rival) in Rivals())
        {
            var apartDeg = moments.ConvertAll(moment => ApartDeg(rival, moment.Index));
            apartDeg.RemoveAll(double.IsNaN);
            variance += probability * apartDeg.DefaultIfEmpty().Average(degrees => degrees * degrees);
            shapeVariance += probability * apartDeg.DefaultIfEmpty().PopulationVariance();
        }

        var (skinOffsetSdDeg, skinShapeSdDeg) = SkinSds(moments);
        return new ErrorSds(
            double.Hypot(Math.Sqrt(variance), double.Hypot(skinOffsetSdDeg, skinShapeSdDeg)),
            double.Hypot(Math.Sqrt(shapeVariance), skinShapeSdDeg),
            skinShapeSdDeg,
            Math.Sqrt(moments.Average(moment => VarianceOf(moment.DriftSlopes))),
            byHeading > byMounting);
    }

    public static bool IsTwist(AngleRule rule) =>
        rule.Angle == ArmAngles.ShoulderRotation || rule.Angle == ArmAngles.ForearmPronation;

    private static bool IsHeading(Slope slope) => slope.Unknown >= BodyState.MountingUnknowns;

    private static Slope[] Negated(IEnumerable<Slope> slopes) =>
        [.. slopes.Select(slope => slope with { DegPerRad = -slope.DegPerRad })];

    private (double OffsetDeg, double ShapeDeg) SkinSds(List<Moment> moments)
    {
        var movementDeg = moments.Select(moment => AngleGradient.WrappedDeg(moment.Deg - moments[0].Deg))
            .PopulationStandardDeviation();
        var twistSdRad = fit.Search.Problem.HasIdealFrames ? 0 : HumeralTwistSdRad;
        var byTwistDeg = moments.ConvertAll(moment =>
            twistSdRad * moment.Slopes.Where(slope => slope.Unknown == HumeralTwist).Sum(slope => slope.DegPerRad));
        return (Math.Abs(byTwistDeg.Average()),
            double.Hypot(_skinShare * movementDeg, byTwistDeg.PopulationStandardDeviation()));
    }

    private Moment? MomentAt(int index)
    {
        var form = formAt(index);
        var sample = SampleAt(fit.Model, index, index);
        var joint = sample.In(fit.State).Joint;
        var degrees = rule.Degrees(joint, form);

        // Near its pole an angle is flagged anyway, and no first order holds.
        if (!double.IsFinite(degrees) || rule.IsSingular?.Invoke(joint, form) == true)
        {
            return null;
        }

        var slopes = SlopesOf(sample, sample, form);
        var whenTied = SlopesOf(sample, SampleAt(fit.Model, index, TiedIndexFor(index)), form);
        Slope[] driftSlopes = [.. slopes.Where(IsHeading), .. Negated(whenTied.Where(IsHeading))];
        if (ZeroOf(fit.Model, index) is { } zero)
        {
            slopes = [.. slopes, .. Negated(SlopesOf(zero, zero, form))];
        }

        return slopes.All(slope => double.IsFinite(slope.DegPerRad))
            ? new Moment(index, degrees, slopes, driftSlopes)
            : null;
    }

    private int TiedIndexFor(int index) => rule.Angle == ArmAngles.TrunkRotation
        ? fit.FacingIndexFor(index)
        : fit.Own.ReferenceFor(index);

    /// <summary>The moment from which the angle is counted, where it is counted from one.</summary>
    private JointSample? ZeroOf(BodyModel model, int index)
    {
        if (rule.Angle == ArmAngles.TrunkRotation)
        {
            return SampleAt(model, TiedIndexFor(index), TiedIndexFor(index));
        }

        return isCountedFromPose ? BodyFit.InPose(fit.Search.Problem, model, rule.Segment) : null;
    }

    private JointSample SampleAt(BodyModel model, int index, int headingIndex)
    {
        SegmentSample SideOf(string segment)
        {
            var track = model.Tracks[0][segment];
            return track.Sample(track.Sensor.Orientations[index], headingIndex);
        }

        return new JointSample(Segments.ProximalTo(rule.Segment) is { } proximal
            ? SideOf(proximal)
            : null, SideOf(rule.Segment));
    }

    /// <summary>The angle's slopes at one sample, given to the unknowns of another.</summary>
    private Slope[] SlopesOf(JointSample sample, JointSample unknownsOf, ShoulderForm form)
    {
        var (joint, up) = sample.In(fit.State);
        var gradient = AngleGradient.Of(rotation => rule.Degrees(rotation, form), joint, rule.Degrees(joint, form));
        Span<Slope> slopes = stackalloc Slope[JointSample.MostSlopes];
        return slopes[..unknownsOf.WriteSlopes(gradient, joint, up, slopes)].ToArray();
    }

    private double VarianceOf(Slope[] slopes)
    {
        var variance = 0.0;
        foreach (var row in slopes)
        {
            foreach (var column in slopes)
            {
                variance += row.DegPerRad * column.DegPerRad * fit.Covariance.At(row.Unknown, column.Unknown);
            }
        }

        return Math.Max(0, variance);
    }

    /// <summary>The other arms that the search found, such as a mirror image that fits nearly as well.</summary>
    private IEnumerable<(double Probability, BodyState State)> Rivals()
    {
        double OddsOf(Solution solution) => Math.Exp((fit.Search.Cost - solution.Cost) / 2);
        var total = fit.Search.Solutions.Sum(OddsOf);
        return fit.Search.Solutions.Skip(1).Select(solution => (OddsOf(solution) / total, solution.State));
    }

    private double ApartDeg(BodyState rival, int index)
    {
        var model = fit.Search.Model;
        double DegreesIn(BodyState state)
        {
            var zeroDeg = ZeroOf(model, index) is { } zero ? rule.Degrees(zero.In(state).Joint, formAt(index)) : 0;
            return rule.Degrees(SampleAt(model, index, index).In(state).Joint, formAt(index)) - zeroDeg;
        }

        return AngleGradient.WrappedDeg(DegreesIn(rival) - DegreesIn(fit.Search.Solutions[0].State));
    }

    private sealed record Moment(int Index, double Deg, Slope[] Slopes, Slope[] DriftSlopes);
}
