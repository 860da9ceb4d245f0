using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Synchronizer.Sampling;

namespace Biomech.Synchronizer.Steps;

/// <summary>Tells how much of each signal was lost.</summary>
internal static class LossReport
{
    private const string Topic = "Lost samples";

    /// <param name="isDailyWear">Over days a gap spoils no trial, so only the share that was lost matters.</param>
    public static void AddTo(StepOutput output, bool isDailyWear)
    {
        var losses = output.Signals.Select(SampleLoss.Of).ToList();
        output.Tables.Add(Tabulate(losses));
        var doubtful = losses.FindAll(loss => loss.Verdict != Verdict.Good && !(isDailyWear && loss.IsSmall));

        // Signals of one file that lost the same share lost the same packets, and need only one message.
        foreach (var alike in doubtful.GroupBy(loss => (loss.Signal.FileIndex, Math.Round(loss.Percent, 2))))
        {
            AddCheck([.. alike], output);
        }

        if (doubtful.Count == 0)
        {
            var worst = losses.MaxBy(loss => loss.Percent)!;
            var finding = worst.Percent == 0 ? "No sample was lost." : $"At most {worst.Percent:0.##}% was lost ({worst.Signal.Name}).";
            output.AddCheck(Topic, Verdict.Good, finding);
        }
    }

    private static void AddCheck(List<SampleLoss> alike, StepOutput output)
    {
        var loss = alike[0];
        var names = string.Join(", ", alike.Select(other => other.Signal.Name).Distinct());
        var gaps = loss.UnbridgedGaps is [var first, ..] unbridged
            ? $"{unbridged.Count} gap(s) stay empty, the first from {first.StartS:0.##} s."
            : "every gap was bridged.";
        var remedy = loss.Signal.Kind == SignalKind.Marker
            ? "Fill the gaps in the camera software, or move the cameras."
            : "Check the sensor's link and battery.";
        output.AddCheck(Topic, loss.Verdict, $"{names} lost {loss.Percent:0.##}% of the samples; {gaps}", remedy);
    }

    private static Table Tabulate(List<SampleLoss> losses)
    {
        var table = new Table(
            "sample_loss", "signal", "kind", "rate_hz", "start_s", "end_s", "lost_percent", "gaps", "unbridged_gaps", "longest_gap_s");
        foreach (var loss in losses)
        {
            var signal = loss.Signal;
            var kind = SettingNames.Of(signal.Kind).Replace('-', '_');
            table.Add(signal.Name, kind, signal.RateHz, signal.StartS, signal.EndS,
                loss.Percent, loss.Gaps.Count, loss.UnbridgedGaps.Count, loss.LongestGapS);
        }

        return table;
    }
}
