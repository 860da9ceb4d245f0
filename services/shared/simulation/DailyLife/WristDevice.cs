using System.Numerics;

namespace Biomech.Simulation.DailyLife;

/// <summary>An activity monitor that records a wrist through a routine.</summary>
/// <param name="LateS">How long after the routine's start it is switched on.</param>
/// <param name="Sleeps">Whether it has ActiGraph's idle sleep mode on, and so stores nothing while it lies still.</param>
internal sealed record WristDevice(int RateHz, int LateS, bool Sleeps)
{
    private const int StillBeforeSleepS = 10;
    private const float NoiseRangeG = 0.012f;
    private const int NoiseValues = 4096;

    /// <summary>Returns the hand's true mean acceleration in each second of the routine, in g.</summary>
    public double[] Record(string path, SimulatedWrist wrist, IReadOnlyList<Bout> bouts, int startOfDayS, Random random)
    {
        // Drawing from a table is several times faster than three random numbers a sample.
        float Noise() => NoiseRangeG * (random.NextSingle() - 0.5f);
        var noiseG = Enumerable.Range(0, NoiseValues).Select(_ => new Vector3(Noise(), Noise(), Noise())).ToArray();
        using var file = new Gt3xWriter(path, RateHz);
        var samplesG = new Vector3[RateHz];
        var effortsG = new double[bouts[^1].EndS];
        var lastG = Vector3.Zero;
        var stillS = 0;
        foreach (var bout in bouts)
        {
            for (var second = Math.Max(bout.StartS, LateS); second < bout.EndS; second++)
            {
                var wasAsleep = Sleeps && stillS > StillBeforeSleepS;
                stillS++;
                for (var sample = 0; sample < RateHz; sample++)
                {
                    var trueG = wrist.At(second + ((double)sample / RateHz), bout);
                    stillS = trueG == lastG ? stillS : 0;
                    lastG = trueG;
                    effortsG[second] += wrist.EffortG / RateHz;
                    samplesG[sample] = trueG + noiseG[random.Next(NoiseValues)];
                }

                Store(file, startOfDayS + second, samplesG, wasAsleep, isAsleep: Sleeps && stillS > StillBeforeSleepS);
            }
        }

        if (Sleeps && stillS > StillBeforeSleepS)
        {
            file.WakeUp(startOfDayS + bouts[^1].EndS);
        }

        return effortsG;
    }

    private static void Store(Gt3xWriter file, int second, Vector3[] samplesG, bool wasAsleep, bool isAsleep)
    {
        if (isAsleep && !wasAsleep)
        {
            file.FallAsleep(second);
        }
        else if (wasAsleep && !isAsleep)
        {
            file.WakeUp(second);
        }

        if (!isAsleep)
        {
            file.AddSamples(second, samplesG);
        }
    }
}
