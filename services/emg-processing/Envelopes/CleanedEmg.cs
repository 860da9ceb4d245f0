using Biomech.Contracts.V1;
using Biomech.Numerics.Emg;

namespace Biomech.EmgProcessing.Envelopes;

/// <summary>One muscle's raw EMG once hum and heartbeats are subtracted.</summary>
/// <param name="ForFilters">Without as much as the settings ask to be subtracted.</param>
/// <param name="ForBursts">Without all that was found, since neither is ever a burst.</param>
internal sealed record CleanedEmg(Interference Found, double[] ForFilters, double[] ForBursts)
{
    public static bool SubtractsHum(EmgFilterSettings settings) =>
        !EmgFilter.UsesNotch(settings) && settings is not { HasNotchHz: true, NotchHz: 0 };

    public static CleanedEmg Of(double[] raw, double rateHz, EmgFilterSettings settings)
    {
        var (found, withoutHum, withoutBoth) = Interference.Remove(raw, rateHz, settings.NotchHz > 0 ? settings.NotchHz : null);
        var forFilters = (SubtractsHum(settings), settings.RemoveEcg) switch
        {
            (true, true) => withoutBoth,
            (true, false) => withoutHum,
            (false, true) => EcgRemoval.Subtract(raw, rateHz, found.Beats),
            _ => raw,
        };
        return new(found, forFilters, withoutBoth);
    }
}
