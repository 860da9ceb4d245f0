using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;

namespace Biomech.Simulation.Forearm;

/// <param name="EmgUv">By electrode.</param>
/// <param name="ForceN">By gauge.</param>
/// <param name="Muscles">The true signals of the named muscles.</param>
/// <param name="Contractions">Each cue, and when its force truly began to rise and had fallen again.</param>
public sealed record ForearmRun(
    float[][] EmgUv,
    float[][] ForceN,
    IReadOnlyDictionary<string, float[]> Muscles,
    IReadOnlyList<(string Task, double CueS, double RiseS, double FallenS)> Contractions);

/// <summary>
/// A forearm as a cylinder with muscles at several depths, whose signals reach bands of electrodes instantaneously and weaker with
/// distance. Each muscle is band-limited noise, modulated by its drive in the six isometric tasks of Pitman (2015).
/// </summary>
public sealed class ForearmModel
{
    public const double RampS = 0.2;


    // Our own choices, made so that the signals have about the size and the spectrum of surface EMG.
    private const double WanderS = 0.5;
    private const double WanderLogSd = 0.5;
    private const double NoiseUv = 1.5;
    private const double ForceNoiseN = 0.05;
    private const double BandwidthHz = 90;
    private const double SourceUv = 25;
    private const double ElectrodeGainSd = 0.1;

    // What the skin adds to a muscle's squared distance, and what a step along the arm counts for beside one across it.
    private const double SkinDistance = 0.05;
    private const double AlongWeight = 0.3;

    // As in Pitman (2015).
    private const int ElectrodesPerBand = 20;

    private static readonly (string Name, int Gauge, int Sign, double MvcN)[] Tasks =
        [("TFl", 0, -1, 80), ("TEx", 0, 1, 40), ("TAb", 1, 1, 35), ("TAd", 1, -1, 70), ("IFFl", 2, -1, 30), ("IFEx", 2, 1, 12)];

    private readonly Random _random;
    private readonly (MuscleHabits Habits, float[] WeightsUv, double PeakHz)[] _muscles;

    /// <param name="coContraction">
    /// Scales how often muscles work where they should be silent; 1 gives the specificities of the thesis.
    /// </param>
    /// <param name="followsTable">Without, no muscle has anything to do with the activation table.</param>
    public ForearmModel(int seed, int electrodes = 40, int muscles = 19, double coContraction = 1, bool followsTable = true)
    {
        _random = new Random(seed);
        MvcN = Tasks.ToDictionary(task => task.Name, task => Math.Round(task.MvcN * Uniform(0.7, 1.3), 1));
        var others = muscles - MuscleHabits.Named.Count;
        var named = MuscleHabits.Named
            .Select(habits => habits with { CoContracts = habits.CoContracts * coContraction, FollowsTable = followsTable });
        var stabilisers = Enumerable.Range(0, others)
            .Select(index => MuscleHabits.Stabiliser(angleDeg: 360.0 * index / others, radius: Uniform(0.55, 0.85)));
        _muscles = [.. named.Concat(stabilisers).Select(habits => Place(habits, electrodes))];
    }

    public static IReadOnlyList<string> Gauges { get; } = ["thumb_vertical", "thumb_horizontal", "finger"];

    public IReadOnlyDictionary<string, double> MvcN { get; }

    public double RateHz { get; init; } = 1000;

    /// <summary>The length of each task and each rest.</summary>
    public double BlockS { get; init; } = 5;

    private int Length => (int)Math.Round(((2 * Tasks.Length) + 1) * BlockS * RateHz);

    public ForearmRun Record()
    {
        var order = Enumerable.Range(0, Tasks.Length).ToArray();
        _random.Shuffle(order);
        var contractions = order.Select((task, place) => (Task: task, CueS: ((2 * place) + 1) * BlockS))
            .Select(cue => (cue.Task, cue.CueS, RiseS: cue.CueS + Uniform(0.2, 0.5), FallenS: cue.CueS + BlockS + Uniform(0.3, 0.7)))
            .ToList();
        void AddTrapezoid(float[] wave, double riseS, double fallenS, double height)
        {
            for (var sample = (int)Math.Ceiling(riseS * RateHz); sample < fallenS * RateHz; sample++)
            {
                wave[sample] += (float)(height * Math.Min(1, Math.Min((sample / RateHz) - riseS, fallenS - (sample / RateHz)) / RampS));
            }
        }

        var force = Gauges.Select(_ => Noise(ForceNoiseN, offset: Uniform(-0.3, 0.3))).ToArray();
        foreach (var (task, _, riseS, fallenS) in contractions)
        {
            var (name, gauge, sign, _) = Tasks[task];
            var shareOfMvc = Uniform(0.28, 0.32);
            AddTrapezoid(force[gauge], riseS, fallenS, sign * MvcN[name] * shareOfMvc);
        }

        var emg = _muscles[0].WeightsUv.Select(_ => Noise(NoiseUv)).ToArray();
        var truth = new Dictionary<string, float[]>();
        foreach (var (habits, weightsUv, peakHz) in _muscles)
        {
            var levels = habits.DrawLevels(_random);
            var signal = RestingTone(habits.Tone * Uniform(0.7, 1.3));
            contractions.ForEach(effort => AddTrapezoid(signal, effort.RiseS, effort.FallenS, levels[effort.Task]));
            Modulate(signal, peakHz);
            foreach (var (channel, weightUv) in emg.Zip(weightsUv))
            {
                AddScaled(channel, signal, weightUv);
            }

            if (habits.Name != "")
            {
                truth[habits.Name] = signal;
            }
        }

        var cues = contractions.ConvertAll(effort => (Tasks[effort.Task].Name, effort.CueS, effort.RiseS, effort.FallenS));
        return new ForearmRun(emg, force, truth, cues);
    }

    private static void AddScaled(float[] target, float[] source, float factor)
    {
        var targets = MemoryMarshal.Cast<float, Vector<float>>(target.AsSpan());
        var sources = MemoryMarshal.Cast<float, Vector<float>>(source.AsSpan());
        for (var index = 0; index < targets.Length; index++)
        {
            targets[index] += factor * sources[index];
        }

        for (var sample = targets.Length * Vector<float>.Count; sample < target.Length; sample++)
        {
            target[sample] += factor * source[sample];
        }
    }

    /// <summary>Gives a muscle this person's own place in the arm, and its own spectrum.</summary>
    private (MuscleHabits Habits, float[] WeightsUv, double PeakHz) Place(MuscleHabits habits, int electrodes)
    {
        var angleDeg = habits.AngleDeg + Uniform(-8, 8);
        var weightsUv = Weights(electrodes, angleDeg, habits.Radius);
        var peakHz = Uniform(55, 130);
        return (habits, weightsUv, peakHz);
    }

    private double Uniform(double low, double high) => low + ((high - low) * _random.NextDouble());

    /// <summary>
    /// Real rest is not steady. Were it so, three of its standard deviations would be so little that the faintest trace of another
    /// muscle would count as activity, and specificity would be zero.
    /// </summary>
    private float[] RestingTone(double median)
    {
        var step = (int)Math.Ceiling(WanderS * RateHz);
        var knots = Enumerable.Range(0, (Length / step) + 2)
            .Select(_ => (float)(median * LogNormal.Sample(_random, 0, WanderLogSd))).ToArray();
        var tone = new float[Length];
        for (var sample = 0; sample < tone.Length; sample++)
        {
            var (knot, offset) = Math.DivRem(sample, step);
            tone[sample] = float.Lerp(knots[knot], knots[knot + 1], offset / (float)step);
        }

        return tone;
    }

    /// <summary>Bands of 20 electrodes, one radius apart. A muscle's belly lies somewhere between the first two.</summary>
    private float[] Weights(int electrodes, double angleDeg, double radius)
    {
        var perBand = Math.Min(ElectrodesPerBand, electrodes);
        var along = Uniform(0, electrodes > ElectrodesPerBand ? 1 : 0.2);
        return [.. Enumerable.Range(0, electrodes).Select(electrode =>
        {
            var (band, place) = Math.DivRem(electrode, perBand);
            var across = 1 + (radius * radius) - (2 * radius * double.CosPi((angleDeg / 180) - (2.0 * place / perBand)));
            var squaredDistance = SkinDistance + across + (AlongWeight * Math.Pow(band - along, 2));
            return (float)(SourceUv * Normal.Sample(_random, 1, ElectrodeGainSd) / squaredDistance);
        })];
    }

    /// <summary>Nearly Gaussian, as the sum of eight random bytes, which is many times quicker than an exact sampler.</summary>
    private float[] Noise(double deviation, double offset = 0)
    {
        const ulong evenBytes = 0x00FF00FF00FF00FF;
        var scale = deviation / Math.Sqrt(8 * ((256 * 256) - 1) / 12.0);
        var state = (ulong)_random.NextInt64();
        var noise = new float[Length];
        for (var sample = 0; sample < noise.Length; sample++)
        {
            // SplitMix64.
            var bits = state += 0x9E3779B97F4A7C15;
            bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
            bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
            bits ^= bits >> 31;
            var sum = (((bits & evenBytes) + ((bits >> 8) & evenBytes)) * 0x0001000100010001) >> 48;
            noise[sample] = (float)(offset + (scale * ((int)sum - (8 * 127.5))));
        }

        return noise;
    }

    /// <summary>Multiplies a drive by noise of unit variance, which a broad resonance gives the spectrum of surface EMG.</summary>
    private void Modulate(float[] drive, double peakHz)
    {
        var radius = Math.Exp(-Math.PI * BandwidthHz / RateHz);
        var pull = 2 * radius * Math.Cos(2 * Math.PI * peakHz / RateHz);
        var drag = radius * radius;
        var carrier = Noise(1);
        var last = 0.0;
        var beforeLast = 0.0;
        var energy = 0.0;
        for (var sample = 0; sample < carrier.Length; sample++)
        {
            var next = carrier[sample] + (pull * last) - (drag * beforeLast);
            carrier[sample] = (float)(next - beforeLast);
            beforeLast = last;
            last = next;
            energy += carrier[sample] * carrier[sample];
        }

        var scale = (float)Math.Sqrt(carrier.Length / energy);
        for (var sample = 0; sample < drive.Length; sample++)
        {
            drive[sample] *= scale * carrier[sample];
        }
    }
}
