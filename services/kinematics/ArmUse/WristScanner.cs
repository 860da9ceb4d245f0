using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.ArmUse;

/// <summary>What a wrist did in each whole second.</summary>
/// <param name="Counts">Missing where most of the second's samples are.</param>
/// <param name="GmacS">Null without the forearm's axis.</param>
/// <param name="Minutes">The spread of the raw signal in g.</param>
internal sealed record WristSeconds(Vec3[] Counts, double[]? GmacS, IReadOnlyList<Spread> Minutes);

/// <summary>Takes a wrist's acceleration in blocks of any size, so that days of it need never be in memory.</summary>
internal sealed class WristScanner
{
    // A sample that starts a second but for rounding must not fall in the one before.
    private const double ToleranceS = 1e-7;

    private readonly double _rateHz;
    private readonly ActivityCounter _counter = new();
    private readonly CountResampler _resampler;
    private readonly Gmac? _gmac;
    private readonly int _wholeSeconds;
    private readonly int[] _samplesInUse;
    private readonly int[] _samplesMissing;
    private readonly Spread[] _minutes;
    private Vec3 _lastMeasuredG;
    private int _samples;

    /// <param name="length">How many samples will come.</param>
    /// <param name="towardsHand">The forearm's direction in the sensor's axes, if it is known.</param>
    public WristScanner(double rateHz, int length, Vec3? towardsHand)
    {
        _rateHz = rateHz;
        _resampler = CountResampler.For(rateHz, _counter);
        _gmac = towardsHand is { } axis ? new Gmac(rateHz, axis) : null;
        _wholeSeconds = SecondOf(length);
        _samplesInUse = new int[_wholeSeconds + 1];
        _samplesMissing = new int[_wholeSeconds + 1];
        _minutes = [.. Enumerable.Range(0, (_wholeSeconds / Clock.Minute) + 1).Select(_ => new Spread())];
    }

    /// <summary>The filters run on through missing samples, on the last one that was measured.</summary>
    /// <param name="axesG">As <c>[axis][sample]</c>.</param>
    public void Add(double[][] axesG)
    {
        Vec3 At(int index) => new(axesG[0][index], axesG[1][index], axesG[2][index]);
        var length = axesG[0].Length;
        if (_samples == 0)
        {
            _lastMeasuredG = Enumerable.Range(0, length).Select(At).FirstOrDefault(IsMeasured);
        }

        for (var index = 0; index < length; index++)
        {
            Add(At(index));
        }
    }

    public WristSeconds Finish()
    {
        _resampler.Finish();
        var counts = new Vec3[_wholeSeconds];
        var gmacS = new double[_wholeSeconds];
        for (var second = 0; second < _wholeSeconds; second++)
        {
            var isMissing = _samplesMissing[second] > _rateHz / 2;
            counts[second] = isMissing ? Vec3.Missing : _counter.PerSecond[second];
            gmacS[second] = isMissing ? double.NaN : _samplesInUse[second] / _rateHz;
        }

        return new WristSeconds(counts, _gmac is null ? null : gmacS, _minutes);
    }

    /// <summary>Exporters write zeros on all three axes for time that was not recorded. Under gravity no sensor reads that.</summary>
    private static bool IsMeasured(Vec3 sampleG) => sampleG.LengthSquared is > 0 and < double.PositiveInfinity;

    private int SecondOf(int sample) => (int)((sample / _rateHz) + ToleranceS);

    private void Add(Vec3 sampleG)
    {
        var second = SecondOf(_samples);
        _samples++;
        if (IsMeasured(sampleG))
        {
            _lastMeasuredG = sampleG + Underflow.Guard;
            _minutes[second / Clock.Minute].Add(sampleG);
        }
        else
        {
            _samplesMissing[second]++;
        }

        _resampler.Add(_lastMeasuredG);
        if (_gmac is not null && _gmac.IsInUse(_lastMeasuredG))
        {
            _samplesInUse[second]++;
        }
    }
}
