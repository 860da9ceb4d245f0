namespace Biomech.Formats.Readers.Binary;

/// <summary>Moves a stream's stamps to the recorder's clock, with one line for each stretch between resets of the sender's.</summary>
internal static class XdfClock
{
    // Drift and network delay change an offset by milliseconds.
    private const double ResetS = 1;

    // Twice the five seconds at which LabRecorder measures offsets.
    private const double NearStretchS = 10;

    private sealed record Stretch(double FirstS, double LastS, double OffsetS, double Drift)
    {
        public double DistanceTo(double timeS) => Math.Max(0, Math.Max(FirstS - timeS, timeS - LastS));
    }

    public static double[] Correct(IReadOnlyList<double> stampsS, IReadOnlyList<(double TimeS, double OffsetS)> offsets)
    {
        var stretches = Split(offsets).ConvertAll(Fit);
        var timesS = stampsS.ToArray();
        var current = 0;
        for (var row = 0; row < timesS.Length && stretches.Count > 0; row++)
        {
            // After a reset the sender may count through the same times again, and then only the step back shows it.
            var stampS = stampsS[row];
            var stepsBack = row > 0 && stampS < stampsS[row - 1] - ResetS;
            if (stepsBack && current + 1 < stretches.Count)
            {
                current++;
            }

            while (current + 1 < stretches.Count && BelongsToNext(stampS, stretches[current], stretches[current + 1]))
            {
                current++;
            }

            timesS[row] += stretches[current].OffsetS + (stretches[current].Drift * (stampS - stretches[current].FirstS));
        }

        return timesS;
    }

    private static bool BelongsToNext(double stampS, Stretch current, Stretch next)
    {
        var mayBeInBoth = next.FirstS < current.LastS && current.DistanceTo(stampS) < NearStretchS;
        return next.DistanceTo(stampS) < current.DistanceTo(stampS) && !mayBeInBoth;
    }

    private static List<List<(double TimeS, double OffsetS)>> Split(IReadOnlyList<(double TimeS, double OffsetS)> offsets)
    {
        bool Differ(int first, int other) => Math.Abs(offsets[first].OffsetS - offsets[other].OffsetS) > ResetS;
        var stretches = new List<List<(double TimeS, double OffsetS)>>();
        foreach (var (index, offset) in offsets.Index())
        {
            // A single stray measurement is no reset.
            if (index > 0 && index + 1 < offsets.Count && Differ(index, index - 1) && !Differ(index - 1, index + 1))
            {
                continue;
            }

            if (stretches.Count == 0 || offset.TimeS < stretches[^1][^1].TimeS
                || Math.Abs(offset.OffsetS - stretches[^1][^1].OffsetS) > ResetS)
            {
                stretches.Add([]);
            }

            stretches[^1].Add(offset);
        }

        return stretches;
    }

    /// <summary>Theil's (1950) median of slopes between the two halves, which a delayed measurement does not move.</summary>
    private static Stretch Fit(List<(double TimeS, double OffsetS)> offsets)
    {
        var drift = Median(offsets.Zip(offsets.Skip((offsets.Count + 1) / 2), (a, b) => (b.OffsetS - a.OffsetS) / (b.TimeS - a.TimeS)));
        var firstS = offsets[0].TimeS;
        var offsetS = Median(offsets.Select(offset => offset.OffsetS - (drift * (offset.TimeS - firstS))));
        return new Stretch(firstS, offsets[^1].TimeS, offsetS, drift);
    }

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.Where(double.IsFinite).Order().ToList();
        return sorted.Count == 0 ? 0 : (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2;
    }
}
