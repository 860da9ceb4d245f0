using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;

namespace Biomech.EmgProcessing.Cycles;

/// <summary>Carries the synchronizer's verdict on each muscle along with the series of all their envelopes.</summary>
internal static class MuscleDoubts
{
    /// <summary>A muscle's doubts and gaps, under its name.</summary>
    public static IEnumerable<SignalDoubt> Of(Signal muscle) => muscle.Gaps
        .Select(gap => new SignalDoubt { Flag = gap.Flag, StartS = gap.StartS, EndS = gap.EndS })
        .Concat(muscle.Doubts)
        .Select(doubt => new SignalDoubt(doubt) { Channel = muscle.Name });

    /// <summary>The flags of one muscle of the series within these trials.</summary>
    public static IEnumerable<string> FlagsOf(Signal series, string muscle, IEnumerable<Trial> trials) => series.Doubts
        .Where(doubt => doubt.Channel == muscle && trials.Any(trial => doubt.Overlaps(trial.OnsetS, trial.OffsetS)))
        .Select(doubt => doubt.Flag)
        .Distinct();

    /// <summary>The muscle's own signal, with the doubts that the series has kept for it.</summary>
    public static Signal Restore(Signal muscle, Signal series)
    {
        var restored = muscle.Clone();
        restored.Doubts.Clear();
        restored.Doubts.Add(series.Doubts.Where(doubt => doubt.Channel == muscle.Name));
        return restored;
    }

    /// <summary>Forgets clipping that is within the limit in every trial that it touches.</summary>
    public static void ForgetSlightClipping(Signal series, IReadOnlyList<Trial> trials, double maxPercent)
    {
        foreach (var muscle in series.Doubts.Where(doubt => doubt.Flag == SignalFlags.Clipped).ToLookup(doubt => doubt.Channel))
        {
            double ClippedS(Trial trial) => muscle.Where(doubt => doubt.Overlaps(trial.OnsetS, trial.OffsetS)).Sum(doubt => doubt.FaultyS);
            var spoilt = trials.Where(trial => 100 * ClippedS(trial) > maxPercent * (trial.OffsetS - trial.OnsetS)).ToList();
            foreach (var doubt in muscle.Where(doubt => !spoilt.Exists(trial => doubt.Overlaps(trial.OnsetS, trial.OffsetS))))
            {
                series.Doubts.Remove(doubt);
            }
        }
    }
}
