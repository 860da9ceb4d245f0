namespace Biomech.Numerics.Emg;

/// <summary>A muscle's power at rest, which follows a drifting tone but not a contraction, however long. The limits are our own.</summary>
/// <param name="Power">For each frame. NaN throughout for a signal without any.</param>
internal sealed record RestingLevel(double[] Power, bool[] IsRest)
{
    private const double SmoothingS = 0.2;

    // Rest lies within this much of the floor, which is the lowest recent level.
    private const double RestMarginDb = 6;

    // The floor falls at once. It rises this fast at rest, and hardly at all during activity.
    private const double RiseAtRestDbPerS = 1.5;
    private const double RiseInActivityDbPerS = 0.05;

    // A resting frame's say in the level falls by 1/e over this time.
    private const double MemoryS = 1;

    // A level 80 dB below the highest is from an amplifier that was off, unless the signal often has it.
    private const double SilentShareOfPeak = 1e-8;
    private const double MaxSwitchedOffShare = 0.2;

    /// <param name="framePower">The mean square of each short frame, NaN where samples are missing.</param>
    public static RestingLevel Of(double[] framePower, double frameRateHz)
    {
        var reach = (int)(SmoothingS * frameRateHz / 2);
        var silence = SilentShareOfPeak * framePower.Where(double.IsFinite).DefaultIfEmpty().Max();
        var isSilenceAFault = framePower.Count(power => power <= silence) < MaxSwitchedOffShare * framePower.Length;
        var inSilence = isSilenceAFault ? double.NaN : silence;
        var power = Array.ConvertAll(framePower, value => value <= silence ? inSilence : value);
        var levelsDb = Array.ConvertAll(MovingMean.Centred(power, reach), value => 10 * Math.Log10(Math.Max(value, silence)));
        foreach (var stretch in Stretches.Finite(power))
        {
            // A window that is cut short scatters more, and could set the floor too low.
            var levels = levelsDb.AsSpan(stretch);
            levels[..Math.Min(reach, levels.Length)].Fill(double.NaN);
            levels[Math.Max(0, levels.Length - reach)..].Fill(double.NaN);
        }

        var forwards = Floor(levelsDb, frameRateHz);
        var backwards = Reversed(Floor(Reversed(levelsDb), frameRateHz));
        bool[] isRest = [.. levelsDb.Select((levelDb, frame) => levelDb < Math.Min(forwards[frame], backwards[frame]) + RestMarginDb)];
        var sums = Spread([.. power.Select((value, frame) => isRest[frame] ? value : 0)], frameRateHz);
        var counts = Spread(Array.ConvertAll(isRest, rests => rests ? 1.0 : 0), frameRateHz);
        return new([.. sums.Zip(counts, (sum, count) => sum / count)], isRest);
    }

    private static double[] Floor(double[] levelsDb, double frameRateHz)
    {
        var floorsDb = new double[levelsDb.Length];
        var floorDb = double.PositiveInfinity;
        foreach (var (frame, levelDb) in levelsDb.Index())
        {
            var riseDbPerS = levelDb < floorDb + RestMarginDb ? RiseAtRestDbPerS : RiseInActivityDbPerS;
            floorDb = double.MinNumber(levelDb, floorDb + (riseDbPerS / frameRateHz));
            floorsDb[frame] = floorDb;
        }

        return floorsDb;
    }

    /// <summary>For each frame, the sum of all values, each faded by its distance.</summary>
    private static double[] Spread(double[] values, double frameRateHz)
    {
        var fading = Math.Exp(-1 / (MemoryS * frameRateHz));
        var sums = values.ToArray();
        for (var frame = 1; frame < sums.Length; frame++)
        {
            sums[frame] += fading * sums[frame - 1];
        }

        var later = 0.0;
        for (var frame = sums.Length - 1; frame >= 0; frame--)
        {
            sums[frame] += later;
            later = fading * (later + values[frame]);
        }

        return sums;
    }

    private static double[] Reversed(double[] values) => [.. Enumerable.Reverse(values)];
}
