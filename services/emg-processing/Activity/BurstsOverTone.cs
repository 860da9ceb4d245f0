using Biomech.Numerics;
using Biomech.Numerics.Emg;

namespace Biomech.EmgProcessing.Activity;

/// <summary>
/// A tone that sets in abruptly looks like one long burst. Where a movement begins in such a burst and the muscle then rises above
/// it, the level just before the movement is its baseline (Hodges and Bui 1996).
/// </summary>
internal static class BurstsOverTone
{
    // Our own limits: the tone has lasted twice as long as the baseline that is taken from it.
    private const double BaselineS = 0.5;
    private const double MinToneS = 1;

    /// <param name="movements">Each from the earliest sample that may be its onset, in order of time.</param>
    public static List<IndexRun> Find(BurstDetector detector, IReadOnlyList<IndexRun> movements, double rateHz)
    {
        var bursts = new List<IndexRun>();
        foreach (var burst in detector.Find())
        {
            var overTone = new List<IndexRun>();
            var isTone = true;
            foreach (var movement in movements.Where(movement => movement.Start > burst.Start && movement.Start < burst.End))
            {
                var toneStart = overTone.Count > 0 ? overTone[^1].End : burst.Start;
                var baseline = new IndexRun(Math.Max(0, movement.Start - (int)(BaselineS * rateHz)), movement.Start);
                var rises = detector.FindAbove(baseline, new IndexRun(movement.Start, burst.End));
                isTone &= movement.Start - toneStart >= MinToneS * rateHz || overTone.Count > 0;
                overTone.AddRange(rises.Where(rise => rise.Start >= toneStart && rise.Start < movement.End));
            }

            if (!isTone || overTone.Count == 0)
            {
                bursts.Add(burst);
                continue;
            }

            // What came before the tone, such as the contraction that left it behind, is judged against the same baseline.
            var firstStart = movements.First(movement => movement.Start > burst.Start).Start;
            var firstBaseline = new IndexRun(firstStart - (int)(BaselineS * rateHz), firstStart);
            var earlier = detector.FindAbove(firstBaseline, new IndexRun(burst.Start, firstBaseline.Start));
            bursts.AddRange([.. earlier.Where(rise => rise.End <= overTone[0].Start), .. overTone]);
        }

        return bursts;
    }
}
