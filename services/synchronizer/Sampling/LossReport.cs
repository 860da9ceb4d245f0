using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;

namespace Biomech.Synchronizer.Sampling;

/// <summary>Tells how much of each signal was lost.</summary>
internal static class LossReport
{
    public static void AddTo(StepOutput output)
    {
        var table = new Table("sample_loss", "signal", "kind", "rate_hz", "start_s", "end_s", "lost_percent", "gaps", "unbridged_gaps",
            "longest_gap_s");
        var losses = output.Signals.Select(signal => (Signal: signal, Percent: LostPercent(signal))).ToList();
        foreach (var (signal, percent) in losses)
        {
            table.Add(signal.Name, SettingNames.Of(signal.Kind).Replace('-', '_'), signal.RateHz, signal.StartS, signal.EndS, percent,
                signal.Gaps.Count, signal.Gaps.Count(gap => !gap.Bridged),
                signal.Gaps.Select(gap => gap.EndS - gap.StartS).DefaultIfEmpty().Max());
        }

        output.Tables.Add(table);
        var doubtful = losses.Where(loss => VerdictOn(loss.Signal, loss.Percent) != Verdict.Good).ToList();
        foreach (var group in doubtful.GroupBy(loss => (loss.Signal.FileIndex, Percent: Math.Round(loss.Percent, 2))))
        {
            var (signal, percent) = group.First();
            var open = signal.Gaps.Where(gap => !gap.Bridged).ToList();
            output.AddCheck("Lost samples", VerdictOn(signal, percent),
                $"{string.Join(", ", group.Select(loss => loss.Signal.Name).Distinct())} lost {percent:0.##}% of the samples; "
                + (open.Count == 0 ? "every gap was bridged." : $"{open.Count} gap(s) stay empty, the first from {open[0].StartS:0.##} s."),
                signal.Kind == SignalKind.Marker
                    ? "Fill the gaps in the camera software, or move the cameras."
                    : "Check the sensor's link and battery.");
        }

        if (doubtful.Count == 0)
        {
            var (worst, percent) = losses.MaxBy(loss => loss.Percent);
            output.AddCheck(
                "Lost samples", Verdict.Good, percent == 0 ? "No sample was lost." : $"At most {percent:0.##}% was lost ({worst.Name}).");
        }
    }

    /// <summary>Markers are judged by Urra's limits: seen in under 85% of the frames is doubtful, in under 60% bad.</summary>
    private static Verdict VerdictOn(Signal signal, double lostPercent) => signal.Kind switch
    {
        SignalKind.Marker => lostPercent > 40 ? Verdict.Bad : lostPercent > 15 ? Verdict.Doubtful : Verdict.Good,
        SignalKind.Sync or SignalKind.Counter => Verdict.Good,
        _ when lostPercent > 15 => Verdict.Bad,
        _ => lostPercent > 2 || signal.Gaps.Any(gap => !gap.Bridged) ? Verdict.Doubtful : Verdict.Good,
    };

    private static double LostPercent(Signal signal)
    {
        var (lostS, reachedS) = (0.0, double.NegativeInfinity);
        foreach (var gap in signal.Gaps)
        {
            lostS += Math.Max(0, gap.EndS - Math.Max(gap.StartS, reachedS));
            reachedS = Math.Max(reachedS, gap.EndS);
        }

        return 100 * lostS / (signal.EndS - signal.StartS);
    }
}
