namespace Biomech.Simulation.Synergies;

/// <summary>A synergy with a bell-shaped burst, whose centre and standard deviation are fractions of the movement.</summary>
public sealed record PlantedSynergy(double[] Weights, double Centre, double Width)
{
    public double At(double phase) => Math.Exp(-0.5 * (phase - Centre) * (phase - Centre) / (Width * Width));
}

/// <summary>One movement of one task.</summary>
/// <param name="Effort">Multiplies every synergy.</param>
public sealed record Stroke(string Task, double StartS, double DurationS, double Effort, IReadOnlyList<PlantedSynergy> Synergies);

/// <summary>Raw surface EMG whose amplitude follows known synergies.</summary>
public static class SynergyEmg
{
    public const double RateHz = 1000;

    // Our own choices. A burst may reach this share of a movement beyond its ends, and the two feedbacks make the resonance.
    private const double NoiseUv = 3, MainsUv = 1, MainsHz = 50, SpillOver = 0.25;
    private const double FirstFeedback = 0.95, SecondFeedback = 0.35;

    /// <summary>As <c>[muscle][sample]</c>, in microvolts.</summary>
    public static float[][] Record(IReadOnlyList<Stroke> strokes, double lengthS, Random random)
    {
        float[][] drive = [.. strokes[0].Synergies[0].Weights.Select(_ => new float[(int)(lengthS * RateHz)])];
        foreach (var stroke in strokes)
        {
            foreach (var synergy in stroke.Synergies)
            {
                AddBurst(drive, stroke, synergy, stroke.Effort * (0.9 + (0.2 * random.NextDouble())));
            }
        }

        foreach (var muscle in drive)
        {
            Modulate(muscle, gainUv: 120 + (200 * random.NextDouble()), random);
        }

        return drive;
    }

    /// <summary>The weights in units of each muscle's own peak, as they are seen when electrode gains are unknown.</summary>
    public static double[][] RelativeWeights(IReadOnlyList<PlantedSynergy> synergies)
    {
        double Drive(int muscle, double phase) => synergies.Sum(synergy => synergy.Weights[muscle] * synergy.At(phase));
        double Peak(int muscle) => Enumerable.Range(0, 101).Max(percent => Drive(muscle, percent / 100.0));
        return [.. synergies.Select(synergy => synergy.Weights.Select((weight, muscle) => weight / Peak(muscle)).ToArray())];
    }

    private static void AddBurst(float[][] drive, Stroke stroke, PlantedSynergy synergy, double height)
    {
        var first = Math.Max(0, (int)((stroke.StartS - (SpillOver * stroke.DurationS)) * RateHz));
        var end = Math.Min(drive[0].Length, (int)((stroke.StartS + ((1 + SpillOver) * stroke.DurationS)) * RateHz));
        for (var sample = first; sample < end; sample++)
        {
            var level = height * synergy.At(((sample / RateHz) - stroke.StartS) / stroke.DurationS);
            for (var muscle = 0; muscle < drive.Length; muscle++)
            {
                drive[muscle][sample] += (float)(level * synergy.Weights[muscle]);
            }
        }
    }

    /// <summary>Replaces a drive by noise of that amplitude, coloured by a broad resonance near 100 Hz.</summary>
    private static void Modulate(float[] drive, double gainUv, Random random)
    {
        var mains = Enumerable.Range(0, (int)(RateHz / MainsHz))
            .Select(sample => MainsUv * Math.Sin(Math.Tau * MainsHz * sample / RateHz)).ToArray();
        var last = 0.0;
        var beforeLast = 0.0;
        for (var sample = 0; sample < drive.Length; sample++)
        {
            var next = random.NextDouble() - 0.5 + (FirstFeedback * last) - (SecondFeedback * beforeLast);
            var carrier = 2 * (next - beforeLast);
            var noise = Math.Sqrt(12) * (random.NextDouble() - 0.5);
            drive[sample] = (float)((gainUv * drive[sample] * carrier) + (NoiseUv * noise) + mains[sample % mains.Length]);
            beforeLast = last;
            last = next;
        }
    }
}
