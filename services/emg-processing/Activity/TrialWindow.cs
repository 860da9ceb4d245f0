using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Numerics;

namespace Biomech.EmgProcessing.Activity;

/// <summary>One channel from a movement's onset to its offset.</summary>
/// <param name="Values">Empty when more than a sliver is missing, since a part of a movement would give a biased measure.</param>
internal sealed record TrialWindow(double[] Values, IReadOnlyList<string> Flags)
{
    // Our own limit: a trial that overhangs its signal by less was only rounded.
    private const double MaxOverhangS = 0.05;

    public bool IsComplete => Values.Length > 0;

    public double Mean => Summarise(Enumerable.Average);

    public double Peak => Summarise(Enumerable.Max);

    /// <param name="recorded">The signal as recorded, which knows its gaps.</param>
    /// <param name="grid">The signal whose times the values have.</param>
    public static TrialWindow Of(Trial trial, Signal recorded, Signal grid, double[] values, IEnumerable<string> channelFlags)
    {
        var window = values[grid.IndexAt(trial.OnsetS)..grid.IndexAt(trial.OffsetS)];
        List<string> flags = [.. channelFlags, .. trial.Flags, .. recorded.FlagsWithin(trial.OnsetS, trial.OffsetS)];

        // A flat channel has no values anywhere, and its own flag says why.
        var isFlat = flags.Contains(EmgFlags.FlatChannel);
        if (window.Length == 0 || !Array.TrueForAll(window, double.IsFinite))
        {
            flags = isFlat ? flags : [.. flags, SignalFlags.MissingSamples];

            // Filtered EMG swings about zero, where an envelope or a force has a level.
            window = Slivers.Fill(window, filler: grid.Kind == SignalKind.Emg ? 0 : null);
            if (window.Length == 0 || !Array.TrueForAll(window, double.IsFinite))
            {
                return new([], flags);
            }
        }

        var slackS = Math.Max(MaxOverhangS, 1 / grid.RateHz);
        var isCutShort = trial.OnsetS < recorded.StartS - slackS || trial.OffsetS > recorded.EndS + slackS;
        if (isCutShort && !isFlat)
        {
            flags.Add(TrialFlags.TruncatedTrial);
        }

        return new(window, flags);
    }

    /// <summary>NaN when samples are missing.</summary>
    public double Summarise(Func<double[], double> summary) => IsComplete ? summary(Values) : double.NaN;
}
