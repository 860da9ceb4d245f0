using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;

namespace Biomech.Kinematics.Evidence;

/// <summary>
/// The joint centre between any two sensors of a recording, window by window. Each pair is fitted once.
/// </summary>
internal sealed class JointCentres
{
    // Long enough for a few movements, and short enough that the headings hardly drift.
    private const double ShortestWindowS = 20;
    private const double LongestWindowS = 60;
    private const int UsualWindows = 30;

    /// <summary>Six levers and a heading need more than this.</summary>
    private const double LeastDurationS = 3;

    // A sensor is known by its samples, since it may be tried under another name.
    private readonly Dictionary<ImuSamples, AccelerationTerms> _terms = [];
    private readonly Dictionary<(ImuSamples, ImuSamples), List<(IndexRun, JointCentreFit)>> _fits = [];

    public IReadOnlyList<(IndexRun Window, JointCentreFit Fit)> Between(Sensor proximal, Sensor distal)
    {
        var pair = (proximal.Samples, distal.Samples);
        if (!_fits.TryGetValue(pair, out var fits))
        {
            fits = [.. Fit(proximal, distal, term => term)];
            _fits[pair] = fits;
        }

        return fits;
    }

    /// <summary>
    /// As if the distal accelerometer read with the opposite sign, which shows its segment in a mirror.
    /// </summary>
    public IEnumerable<(IndexRun Window, JointCentreFit Fit)> WithDistalReversed(Sensor proximal, Sensor distal) =>
        Fit(proximal, distal, term => term with { Y = -term.Y });

    private IEnumerable<(IndexRun, JointCentreFit)> Fit(Sensor proximal, Sensor distal, Func<Vec3, Vec3> distalView)
    {
        if (proximal.IsReadyMade || distal.IsReadyMade)
        {
            yield break;
        }

        var samples = proximal.Samples;
        var near = TermsOf(proximal);
        var windowS = Math.Clamp(samples.Length / samples.RateHz / UsualWindows, ShortestWindowS, LongestWindowS);
        var shared = new IndexRun(0, samples.Length)
            .Where(index => samples.IsKnownAt(index) && distal.Samples.IsKnownAt(index));
        foreach (var window in shared.SelectMany(run => run.CutEvenly(samples.SamplesIn(windowS))))
        {
            var rows = AccelerationTerms.RowsOf(near, TermsOf(distal), window);
            if (rows.Count >= LeastDurationS * near.RateHz)
            {
                var viewed = rows.Select(row => (row.Near, Array.ConvertAll(row.Far, term => distalView(term))));
                yield return (window, new JointCentre(viewed, near.RateHz).Fit());
            }
        }
    }

    private AccelerationTerms TermsOf(Sensor sensor)
    {
        if (!_terms.TryGetValue(sensor.Samples, out var terms))
        {
            terms = new AccelerationTerms(sensor);
            _terms[sensor.Samples] = terms;
        }

        return terms;
    }
}
