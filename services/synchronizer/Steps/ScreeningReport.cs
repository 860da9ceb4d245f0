using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Synchronizer.Screening;

namespace Biomech.Synchronizer.Steps;

/// <summary>Puts each signal's verdict on it as doubts, which its values inherit trial by trial, and into words.</summary>
internal static class ScreeningReport
{
    private const string Topic = "Signals";

    // Our own choice: clipped samples this close together belong to one contraction.
    private const double LongestClippingPauseS = 0.1;

    /// <param name="screened">The signals are on the first clock by now.</param>
    public static void AddTo(StepOutput output, IReadOnlyList<(Signal Signal, SignalVerdict Verdict)> screened, bool isDailyWear)
    {
        var checksBefore = output.Quality.Count;
        var findings = new List<Finding>();
        var ofKinds = screened.GroupBy(item => item.Signal.Kind, item => item.Verdict.Size)
            .ToDictionary(sizes => sizes.Key, sizes => SignalMeaning.JudgeTogether(sizes.Key, [.. sizes]));
        foreach (var (signal, verdict) in screened)
        {
            findings.AddRange(verdict.Faults.GroupBy(fault => fault.Kind).Select(faults => OfFaults(signal, [.. faults])));
            if ((verdict.Mismatch ?? ofKinds[signal.Kind]) is { } mismatch)
            {
                Doubt(signal, mismatch.Flag, signal.StartS, signal.EndS);
                findings.Add(new Finding(signal, Verdict.Bad, mismatch.Finding, mismatch.Remedy));
            }

            if (verdict.IsConstant && ShouldVary(signal, screened))
            {
                Doubt(signal, EmgFlags.FlatChannel, signal.StartS, signal.EndS);
                findings.Add(new Finding(signal, Verdict.Bad, "is flat or empty throughout",
                    "Check the sensor, its cable and the column that is read."));
            }

            if (signal.IsTooSlowForSpectrum)
            {
                findings.Add(new Finding(signal, Verdict.Doubtful,
                    $"is sampled at {signal.RateHz:0} Hz, too slowly for the spectrum of EMG",
                    "Check rate_hz, and record at 1000 Hz or more."));
            }
        }

        foreach (var alike in findings.GroupBy(finding => (finding.Verdict, finding.Text, finding.Remedy)))
        {
            var names = alike.Select(finding => NameOf(finding.Signal)).ToList();
            var subject = names.Count == 1 ? names[0] : $"Each of {string.Join(", ", names)}";
            output.AddCheck(Topic, alike.Key.Verdict, $"{subject} {alike.Key.Text}.", alike.Key.Remedy);
        }

        if (output.Quality.Count == checksBefore)
        {
            output.AddCheck(Topic, Verdict.Good, isDailyWear
                ? "No signal is at odds with its kind and unit. Over days of wear, lying still and knocks are no faults."
                : "No signal is flat, frozen, spiked or clipped, or at odds with its kind and unit.");
        }

        if (screened.Any(item => item.Verdict.Faults.Exists(fault => fault.Kind != FaultKind.Clipped)))
        {
            output.Describe("Zeros and held values that stood for lost samples were taken as missing, and spikes were interpolated over.");
        }
    }

    /// <summary>An inertial sensor gives several signals one name.</summary>
    private static string NameOf(Signal signal) => signal.Kind switch
    {
        SignalKind.Acc or SignalKind.Gyr or SignalKind.Mag or SignalKind.Orientation => $"{signal.Name} ({SettingNames.Of(signal.Kind)})",
        _ => signal.Name,
    };

    /// <summary>A computed signal may well be constant, so a sensor or marker is dead only beside another that has noise.</summary>
    private static bool ShouldVary(Signal signal, IReadOnlyList<(Signal Signal, SignalVerdict Verdict)> screened) => signal.Kind switch
    {
        SignalKind.Emg or SignalKind.Envelope => true,
        SignalKind.Acc or SignalKind.Gyr or SignalKind.Orientation or SignalKind.Marker or SignalKind.Force =>
            signal.Samples.MissingCount < signal.Samples.Length
            && screened.Any(other => other.Signal.Kind == signal.Kind && other.Verdict.IsNoisy),
        _ => false,
    };

    private static Finding OfFaults(Signal signal, List<Fault> faults)
    {
        var runs = faults.Select(fault => fault.Run).Distinct().OrderBy(run => run.Start).ToList();
        var totalS = runs.Sum(run => run.Length) / signal.RateHz;
        var first = $"first at {signal.TimeOf(runs[0].Start):0.##} s";
        if (faults[0].Kind is FaultKind.Spike or FaultKind.Clipped)
        {
            var isSpike = faults[0].Kind == FaultKind.Spike;
            var flag = isSpike ? SignalFlags.Spike : SignalFlags.Clipped;
            runs.ForEach(run => Doubt(signal, flag, signal.TimeOf(run.Start), signal.TimeOf(run.End), isSpike ? 0 : LongestClippingPauseS));
        }

        const string asLost = "which is taken as lost samples";
        var linkRemedy = signal.Kind == SignalKind.Marker ? "Check whether the cameras saw it." : "Check the sensor's link and battery.";
        var (text, remedy) = faults[0].Kind switch
        {
            FaultKind.Zeros => ($"holds zeros for {totalS:0.###} s, {first}, {asLost}", linkRemedy),
            FaultKind.Held => ($"is frozen at one value for {totalS:0.###} s, {first}, {asLost}", linkRemedy),
            FaultKind.Placeholder => ($"jumps to one fixed value for {totalS:0.###} s, {first}, {asLost}", linkRemedy),
            FaultKind.Jump =>
                ($"leaps to another level {runs.Count} time(s), {first}, {asLost}", "Check for a loose electrode or a tugged lead."),
            FaultKind.Spike =>
                ($"has {runs.Count} spike(s), {first}, which were removed", "Check for a loose contact or a stray reflection."),
            _ => ($"is clipped for {totalS:0.###} s, {first}", "Lower the amplifier's gain, or choose a wider range."),
        };
        return new Finding(signal, Verdict.Doubtful, text, remedy);
    }

    /// <param name="longestPauseS">A doubt of the same kind that ended no longer ago is extended instead.</param>
    private static void Doubt(Signal signal, Flag flag, double startS, double endS, double longestPauseS = 0)
    {
        if (signal.Doubts is [.., var last] && last.Flag == flag.Name && startS <= last.EndS + longestPauseS)
        {
            last.EndS = Math.Max(last.EndS, endS);
            last.FaultyS += endS - startS;
        }
        else
        {
            signal.Doubts.Add(new SignalDoubt { Flag = flag, StartS = startS, EndS = endS, FaultyS = endS - startS });
        }
    }

    /// <param name="Text">What follows the signal's name in a sentence.</param>
    private sealed record Finding(Signal Signal, Verdict Verdict, string Text, string Remedy);
}
