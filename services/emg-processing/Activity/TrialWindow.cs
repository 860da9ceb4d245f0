using Biomech.Contracts.V1;

namespace Biomech.EmgProcessing.Activity;

/// <summary>One channel from a movement's onset to its offset.</summary>
/// <param name="Values">Empty when any sample is missing, since a part of a movement would give a biased measure.</param>
internal sealed record TrialWindow(double[] Values, IReadOnlyList<string> Flags)
{
    /// <param name="recorded">The signal as recorded, which knows its gaps.</param>
    /// <param name="grid">The signal whose times the values have.</param>
    public static TrialWindow Of(Trial trial, Signal recorded, Signal grid, double[] values, IEnumerable<string> flags)
    {
        var window = values[grid.IndexAt(trial.OnsetS)..grid.IndexAt(trial.OffsetS)];
        var slackS = Math.Max(0.05, 1 / grid.RateHz);
        var isCutShort = trial.OnsetS < recorded.StartS - slackS || trial.OffsetS > recorded.EndS + slackS;
        var isWhole = window.Length > 0 && Array.TrueForAll(window, double.IsFinite);
        List<string> all = [.. flags, .. trial.Flags, .. recorded.FlagsWithin(trial.OnsetS, trial.OffsetS)];
        if (!all.Contains(Envelopes.ChannelQuality.FlatFlag) && (!isWhole || isCutShort))
        {
            all.Add(isWhole ? "truncated_trial" : "missing_samples");
        }

        return new(isWhole ? window : [], all);
    }

    public double Measure(Func<double[], double> measure) => Values.Length > 0 ? measure(Values) : double.NaN;
}
