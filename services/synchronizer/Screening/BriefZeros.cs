using Biomech.Numerics;

namespace Biomech.Synchronizer.Screening;

/// <summary>
/// Finds small packets of raw EMG that were written as zeros. A coarse signal has such runs too, but then it repeats other values as
/// well. The limits are our own.
/// </summary>
internal static class BriefZeros
{
    private const int ShortestRun = 3;
    private const int FlankSamples = 48;
    private const int MostOtherRepeats = 1;

    public static IEnumerable<IndexRun> Find(double[] values, int shorterThan)
    {
        // Every run that is long enough has one of these samples.
        for (var index = 0; index < values.Length; index += ShortestRun)
        {
            if (values[index] != 0)
            {
                continue;
            }

            var start = values.AsSpan(..index).LastIndexOfAnyExcept(0.0) + 1;
            var end = values.AsSpan(index).IndexOfAnyExcept(0.0) is >= 0 and var length ? index + length : values.Length;
            var run = new IndexRun(start, end);
            if (run.Length >= ShortestRun && run.Length < shorterThan && IsAmidFineSwings(values, run))
            {
                yield return run;
            }

            index = end - 1;
        }
    }

    /// <summary>To both sides of zero, since half-wave rectified EMG has such runs by nature.</summary>
    private static bool IsAmidFineSwings(double[] values, IndexRun run)
    {
        var repeats = 0;
        var positives = 0;
        var negatives = 0;
        var end = Math.Min(values.Length, run.End + FlankSamples);
        for (var index = Math.Max(1, run.Start - FlankSamples); index < end && repeats <= MostOtherRepeats; index++)
        {
            repeats += values[index] != 0 && values[index] == values[index - 1] ? 1 : 0;
            positives += values[index] > 0 ? 1 : 0;
            negatives += values[index] < 0 ? 1 : 0;
        }

        // A signal that is mostly zero has too few other values to repeat.
        return repeats <= MostOtherRepeats && Math.Min(positives, negatives) > 0 && positives + negatives > FlankSamples;
    }
}
