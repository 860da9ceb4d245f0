using MathNet.Numerics.Distributions;

namespace Biomech.Simulation.Movement;

/// <summary>Records the muscles, and the inertial sensors' pulse train, which pauses before each reset, on a clock of its own.</summary>
/// <param name="StartS">On the inertial sensors' clock.</param>
internal sealed record EmgAmplifier(int RateHz, double StartS, double DriftPpm)
{
    // Our own choices, as is the resonance that colours the noise.
    private const double PauseS = 0.1;
    private const double PulsePeriodS = 0.02;
    private const double LongBeforeS = -1000;
    private const double PeakHz = 90;
    private const double BandwidthHz = 120;
    private const int SamplesPerLevel = 16;

    /// <summary>Writes the signals, and beside them the true envelopes in mV on the inertial sensors' clock.</summary>
    /// <param name="envelopeUv">Of a muscle at some times.</param>
    public SimulatedFile Record(
        Func<string, double[], double[]> envelopeUv, double endS, double[] resetsS, Random random, string studyFolder, string stem)
    {
        var timesS = Enumerable.Range(0, (int)((endS - StartS) * RateHz))
            .Select(index => StartS + (index / (RateHz * (1 + (DriftPpm * 1e-6))))).ToArray();
        var levelTimesS = timesS.Chunk(SamplesPerLevel).Select(block => block.Average()).ToArray();
        List<(string, double[], int)> columns = [], truth = [("time_s", levelTimesS, 4)];
        foreach (var muscle in ArmMuscles.Names)
        {
            // Rectified, Gaussian noise has a mean of √(2/π) standard deviations.
            var levelsUv = envelopeUv(muscle, levelTimesS);
            var noise = Interference(timesS.Length, random);
            columns.Add((muscle, [.. noise.Select((value, at) => Math.Sqrt(Math.PI / 2) * levelsUv[at / SamplesPerLevel] * value)], 0));
            truth.Add((muscle, Array.ConvertAll(levelsUv, level => level / 1000), 4));
        }

        columns.Add(("sync", Array.ConvertAll(timesS, timeS => Sync(timeS, resetsS)), 0));
        TextTableFile.WriteColumns(Path.Combine(studyFolder, $"{stem}.csv"), columns);
        TextTableFile.WriteColumns(Path.Combine(studyFolder, $"{stem}_truth.csv"), truth);
        return new($"{stem}.csv", [new("emg", null, ArmMuscles.Names, "uV"), new("sync", null, ["sync"])], RateHz, "amplifier");
    }

    private static double Sync(double timeS, double[] resetsS)
    {
        var found = Array.BinarySearch(resetsS, timeS);
        var next = found >= 0 ? found + 1 : ~found;
        var isPaused = next < resetsS.Length && resetsS[next] - timeS < PauseS;
        var lastResetS = next == 0 ? LongBeforeS : resetsS[next - 1];
        var isHigh = (timeS - lastResetS) % PulsePeriodS < PulsePeriodS / 2;
        return isHigh && !isPaused ? 1 : 0;
    }

    /// <summary>Noise of unit variance in the band of surface EMG: a broad resonance at 90 Hz.</summary>
    private double[] Interference(int length, Random random)
    {
        var values = new double[length];
        var radius = Math.Exp(-Math.PI * BandwidthHz / RateHz);
        Normal.Samples(random, values, 0, 1);
        var feedback = 2 * radius * Math.Cos(Math.Tau * PeakHz / RateHz);
        var last = 0.0;
        var earlier = 0.0;
        foreach (ref var value in values.AsSpan())
        {
            var next = value + (feedback * last) - (radius * radius * earlier);
            value = next - earlier;
            earlier = last;
            last = next;
        }

        var sd = Math.Sqrt(values.Average(value => value * value));
        return Array.ConvertAll(values, value => value / sd);
    }
}
