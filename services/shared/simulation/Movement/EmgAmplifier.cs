using MathNet.Numerics.Distributions;
using static Biomech.Simulation.Movement.Dof;

namespace Biomech.Simulation.Movement;

/// <summary>
/// Seven muscles, driven by the posture that they hold, and the inertial sensors' pulse train, which pauses before each reset.
/// </summary>
/// <param name="StartS">On the inertial sensors' clock.</param>
/// <param name="ElectrodeSeed">For how well each electrode picks up.</param>
internal sealed record EmgAmplifier(int RateHz, double StartS, double DriftPpm, int ElectrodeSeed)
{
    private const double LeadS = 0.05;
    private const double PauseS = 0.1;
    private const int SamplesPerDrive = 16;

    private static readonly (string Name, Func<Posture, double> Drive)[] Muscles =
    [
        ("biceps", now => (now[Elbow] / 220) + (Raised(now) * (0.1 + (now[Elbow] / 200))) + (Math.Max(0, -now[Pronation]) / 400)),
        ("triceps_lateral", now => 0.15 * Raised(now)),
        ("triceps_long", now => (0.08 * Raised(now)) + (now[ArmSideways] / 900)),
        ("deltoid_medial", now => ((now[ArmSideways] + now[ArmOutward]) / 110) + (now[ArmForward] / 350)),
        ("deltoid_anterior", now => (now[ArmForward] / 110) + (now[ArmSideways] / 220)),
        ("flexor_carpi_radialis", now => (Math.Max(0, now[WristFlexion]) / 120) + (now[Fingers] / 500) + (now[GripN] / 40)),
        ("extensor_carpi_radialis", now => (Math.Max(0, -now[WristFlexion]) / 100) + (0.08 * Raised(now)) + (now[GripN] / 40)),
    ];

    public SimulatedFile Record(MovementScript script, double[] resetsS, Random random, string studyFolder, string path)
    {
        var timesS = Enumerable.Range(0, (int)((script.NowS - StartS) * RateHz))
            .Select(index => StartS + (index / (RateHz * (1 + (DriftPpm * 1e-6))))).ToArray();
        var postures = timesS.Chunk(SamplesPerDrive).Select(block => script.At(block[block.Length / 2] + LeadS)).ToArray();
        var electrodes = new Random(ElectrodeSeed);
        var columns = new List<(string, double[], int)>();
        foreach (var (name, drive) in Muscles)
        {
            var fullUv = 300 * Math.Exp(Normal.Sample(electrodes, 0, 0.3) + Normal.Sample(random, 0, 0.08));
            var amplitudes = Array.ConvertAll(postures, posture => fullUv * (0.02 + Math.Max(0, drive(posture))));
            columns.Add((name, [.. Interference(timesS.Length, random).Select((value, at) => amplitudes[at / SamplesPerDrive] * value)],
                0));
        }

        columns.Add(("sync", Array.ConvertAll(timesS, timeS => Sync(timeS, resetsS)), 0));
        TextTableFile.WriteColumns(Path.Combine(studyFolder, path), columns);
        return new(path, [new("emg", null, [.. Muscles.Select(muscle => muscle.Name)], "uV"), new("sync", null, ["sync"])], RateHz,
            "amplifier");
    }

    private static double Raised(Posture now) => double.Hypot(now[ArmForward], now[ArmSideways] + now[ArmOutward]) / 90;

    private static double Sync(double timeS, double[] resetsS)
    {
        var found = Array.BinarySearch(resetsS, timeS);
        var next = found >= 0 ? found + 1 : ~found;
        var isPaused = next < resetsS.Length && resetsS[next] - timeS < PauseS;
        return !isPaused && (timeS - (next == 0 ? -1000 : resetsS[next - 1])) % 0.02 < 0.01 ? 1 : 0;
    }

    /// <summary>Noise of unit variance in the band of surface EMG: a broad resonance at 90 Hz.</summary>
    private double[] Interference(int length, Random random)
    {
        var (values, radius) = (new double[length], Math.Exp(-Math.PI * 120 / RateHz));
        Normal.Samples(random, values, 0, 1);
        var (feedback, last, earlier) = (2 * radius * Math.Cos(Math.Tau * 90 / RateHz), 0.0, 0.0);
        foreach (ref var value in values.AsSpan())
        {
            var next = value + (feedback * last) - (radius * radius * earlier);
            (value, earlier, last) = (next - earlier, last, next);
        }

        var sd = Math.Sqrt(values.Average(value => value * value));
        return Array.ConvertAll(values, value => value / sd);
    }
}
