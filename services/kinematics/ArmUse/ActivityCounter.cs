using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.ArmUse;

/// <summary>ActiGraph's activity counts of each second, from acceleration in g at 30 Hz (Neishabouri et al. 2022).</summary>
internal sealed class ActivityCounter
{
    public const int RateHz = 30;

    // Every constant is the paper's.
    private const double StepsPerG = 1000;
    private const double CountsPerG = 3.0 / 4096 / (2.6 / 256) * 237.5;
    private const int DeadBand = 4;
    private const int Ceiling = 128;
    private const int SamplesAveraged = 3;

    private static readonly double[] Numerator =
    [
        -0.009341062898525, -0.025470289659360, -0.004235264826105, 0.044152415456420,
        0.036493718347760, -0.011893961934740, -0.022917390623150, -0.006788163862310,
    ];

    private static readonly double[] Denominator =
        [1, -3.63367395910957, 5.03689812757486, -3.09612247819666, 0.50620507633883, 0.32421701566682, -0.15685485875559, 0.0194913020589];

    // The last stays zero, so that every tap is updated alike.
    private readonly Vec3[] _state = new Vec3[Numerator.Length];
    private Vec3 _sumOfThree;
    private Vec3 _sumOfSecond;
    private long _samples;

    /// <summary>In the sensor's own axes. A second that is not yet whole is not listed.</summary>
    public List<Vec3> PerSecond { get; } = [];

    public void Add(Vec3 accelerationG)
    {
        var rounded = new Vec3(Rounded(accelerationG.X), Rounded(accelerationG.Y), Rounded(accelerationG.Z)) + Underflow.Guard;
        if (_samples == 0)
        {
            SettleAt(rounded);
        }

        var filtered = BandPass(rounded);
        _sumOfThree += new Vec3(Trimmed(filtered.X), Trimmed(filtered.Y), Trimmed(filtered.Z));
        _samples++;
        if (_samples % SamplesAveraged == 0)
        {
            _sumOfSecond += new Vec3(Averaged(_sumOfThree.X), Averaged(_sumOfThree.Y), Averaged(_sumOfThree.Z));
            _sumOfThree = Vec3.Zero;
        }

        if (_samples % RateHz == 0)
        {
            PerSecond.Add(_sumOfSecond);
            _sumOfSecond = Vec3.Zero;
        }
    }

    private static double Rounded(double valueG) => Math.Round(valueG * StepsPerG) / StepsPerG;

    private static double Averaged(double sum) => Math.Floor(sum / SamplesAveraged);

    private static double Trimmed(double filteredG)
    {
        var counts = Math.Abs(filteredG * CountsPerG);
        return counts < DeadBand ? 0 : Math.Floor(Math.Min(counts, Ceiling));
    }

    private void SettleAt(Vec3 input)
    {
        var output = Numerator.Sum() / Denominator.Sum() * input;
        for (var tap = Numerator.Length - 1; tap > 0; tap--)
        {
            _state[tap - 1] = _state[tap] + (Numerator[tap] * input) - (Denominator[tap] * output);
        }
    }

    private Vec3 BandPass(Vec3 input)
    {
        var output = _state[0] + (Numerator[0] * input);
        for (var tap = 1; tap < Numerator.Length; tap++)
        {
            _state[tap - 1] = _state[tap] + (Numerator[tap] * input) - (Denominator[tap] * output);
        }

        return output;
    }
}
