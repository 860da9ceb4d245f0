using Biomech.Kinematics.Calibration;
using Biomech.Kinematics.Fitting;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Sensors;
using static Biomech.Kinematics.Geometry.Radians;

namespace Biomech.Kinematics.Evidence;

/// <summary>That one track's heading exceeds another's by an angle.</summary>
internal sealed record HeadingLink(SensorTrack From, SensorTrack To, double DifferenceRad, Tolerance Tolerance);

/// <summary>
/// What one recording says about its sensors' headings alone: gyroscopes, magnetometers, joint centres and anchors.
/// </summary>
internal sealed class HeadingEvidence(WornSensors worn, int recording, BodyModel model)
{
    /// <summary>Of the heading that was guessed across a gap.</summary>
    private static readonly Tolerance AcrossGap = Tolerance.Unreliable(25);

    /// <summary>The papers' procedures take their bend or pose as exact.</summary>
    private static readonly Tolerance AtAnchor = Tolerance.Normal(0.3);

    /// <summary>
    /// What skin movement leaves of a joint centre's heading. Elbow and wrist were within 3° on the validation's raw
    /// sensors.
    /// </summary>
    private const double JointCentreSdDeg = 2;

    /// <summary>
    /// The shoulder's centre moves with the shoulder blade. That misleads in the same way in every window.
    /// </summary>
    private const double ShoulderCentreSdDeg = 20;

    private readonly Dictionary<string, SensorTrack> _tracks = model.Tracks[recording];

    /// <summary>The evidence between pairs of tracks, from which a search can start.</summary>
    public List<HeadingLink> Links { get; } = [];

    public void AddDrifts()
    {
        foreach (var track in _tracks.Values.Where(track => track.Knots.Length > 1))
        {
            var first = track.FirstUnknown;
            foreach (var drift in track.Sensor.Drifts)
            {
                if (first > track.FirstUnknown)
                {
                    model.Evidence.Add(new LinearEvidence(ScopeOf(track), [(first, 1), (first - 1, -1)], 0, AcrossGap));
                }

                AddDrift(track, first, drift);
                first += drift.Knots.Length;
            }
        }
    }

    public void AddAnchors()
    {
        foreach (var anchor in worn.Anchors)
        {
            var anchored = _tracks.Values.Where(track => anchor.ForwardRad.ContainsKey(track.Sensor.Name)).ToList();
            foreach (var track in anchored.Skip(1))
            {
                var differenceRad = anchor.ForwardRad[anchored[0].Sensor.Name] - anchor.ForwardRad[track.Sensor.Name];
                AddLink(new HeadingLink(anchored[0], track, track.Mirror.OfAzimuth(differenceRad), AtAnchor),
                    anchor.Index, observations: 1);
            }
        }
    }

    /// <param name="headingIndexOf">The sample whose heading a moment speaks for, or null to leave the moment out.</param>
    public void AddJointCentres(Func<int, int?> headingIndexOf)
    {
        foreach (var (proximal, distal) in Segments.Joints.Where(joint =>
            _tracks.ContainsKey(joint.Proximal) && _tracks.ContainsKey(joint.Distal)))
        {
            var clear = worn.Centres.Between(_tracks[proximal].Sensor, _tracks[distal].Sensor)
                .Where(found => double.IsFinite(found.Fit.SdRad))
                .ToList();
            var isShoulder = proximal == Segments.Sternum;
            foreach (var (window, fit) in clear)
            {
                if (headingIndexOf(window.Middle()) is { } index)
                {
                    var sdDeg = double.Hypot(fit.SdRad / Degree, isShoulder ? ShoulderCentreSdDeg : JointCentreSdDeg);
                    var track = _tracks[distal];
                    var link = new HeadingLink(
                        _tracks[proximal], track, track.Mirror.OfAzimuth(fit.HeadingRad), Tolerance.Usual(sdDeg));
                    AddLink(link, index, observations: isShoulder ? 1.0 / clear.Count : 1);
                }
            }
        }
    }

    /// <summary>Each compass keeps pointing its own way, and all point about the same way.</summary>
    public void AddCompasses()
    {
        var norths = new List<MeanNorth>();
        foreach (var track in _tracks.Values)
        {
            if (worn.CompassOf(track.Sensor) is { } compass)
            {
                norths.Add(MeanNorth.Of(track, compass));
                AddSteadyNorth(norths[^1], compass);
            }
        }

        foreach (var (index, from) in norths.Index())
        {
            foreach (var to in norths.Skip(index + 1))
            {
                var tolerance = Tolerance.Unreliable(double.Hypot(from.BiasSdRad, to.BiasSdRad) / Degree);
                var link = new HeadingLink(from.Track, to.Track, Wrapped(from.AzimuthRad - to.AzimuthRad), tolerance);
                Links.Add(link);

                // The pairs of n compasses hold n - 1 differences.
                model.Evidence.Add(new LinearEvidence(
                    ScopeOf(from.Track, to.Track), [.. to.Terms, .. from.NegatedTerms], link.DifferenceRad, tolerance)
                {
                    Observations = 2.0 / norths.Count,
                });
            }
        }
    }

    private EvidenceScope ScopeOf(params SensorTrack[] tracks) =>
        EvidenceScope.Of(recording, tracks.Select(track => track.Segment));

    /// <summary>Each step of the drift, less what the steps before it predict, is an observation of its own.</summary>
    private void AddDrift(SensorTrack track, int firstUnknown, Orientation.HeadingDrift drift)
    {
        if (drift.Knots.Length < 2)
        {
            return;
        }

        var whitening = drift.Covariance.Cholesky().Factor.Inverse();
        for (var step = 0; step < whitening.RowCount; step++)
        {
            var sdRad = 1 / whitening[step, step];
            var terms = new List<(int, double)>();
            for (var earlier = 0; earlier <= step; earlier++)
            {
                var weight = sdRad * whitening[step, earlier];
                terms.Add((firstUnknown + earlier + 1, weight));
                terms.Add((firstUnknown + earlier, -weight));
            }

            model.Evidence.Add(new LinearEvidence(ScopeOf(track), terms, 0, Tolerance.Normal(sdRad / Degree)));
        }
    }

    private void AddSteadyNorth(MeanNorth north, Compass compass)
    {
        var track = north.Track;
        foreach (var reading in compass.Readings.Where(_ => track.Knots.Length > 1))
        {
            (int, double)[] terms =
                [.. LinearEvidence.TermsOf(track.HeadingAt(reading.Index), 1), .. north.NegatedTerms];
            var expectedRad = north.AzimuthRad - track.Mirror.OfAzimuth(reading.AzimuthRad);
            model.Evidence.Add(
                new LinearEvidence(ScopeOf(track), terms, expectedRad, Tolerance.Usual(reading.SdRad / Degree)));
        }
    }

    private void AddLink(HeadingLink link, int index, double observations)
    {
        Links.Add(link);
        var to = LinearEvidence.TermsOf(link.To.HeadingAt(index), 1);
        var from = LinearEvidence.TermsOf(link.From.HeadingAt(index), -1);
        var scope = ScopeOf(link.From, link.To);
        model.Evidence.Add(new LinearEvidence(scope, [.. to, .. from], link.DifferenceRad, link.Tolerance)
        {
            Observations = observations,
        });
    }

    /// <summary>
    /// In the shared frame, a compass's mean north lies at its mean azimuth plus the same mean of its headings.
    /// </summary>
    private sealed record MeanNorth(SensorTrack Track, double AzimuthRad,
        (int Unknown, double Weight)[] Terms, double BiasSdRad)
    {
        public IEnumerable<(int, double)> NegatedTerms => Terms.Select(term => (term.Unknown, -term.Weight));

        public static MeanNorth Of(SensorTrack track, Compass compass)
        {
            var precision = compass.Readings.Sum(reading => Math.Pow(reading.SdRad, -2));
            double ShareOf(NorthReading reading) => Math.Pow(reading.SdRad, -2) / precision;
            var bestRad = compass.Readings.MinBy(reading => reading.SdRad).AzimuthRad;
            var meanRad = bestRad + compass.Readings.Sum(reading =>
                ShareOf(reading) * Wrapped(reading.AzimuthRad - bestRad));
            var terms = compass.Readings.SelectMany(reading =>
                LinearEvidence.TermsOf(track.HeadingAt(reading.Index), ShareOf(reading)));
            return new MeanNorth(track, track.Mirror.OfAzimuth(meanRad), [.. terms], compass.BiasSdRad);
        }
    }
}
