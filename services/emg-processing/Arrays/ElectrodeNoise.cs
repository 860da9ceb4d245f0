using Biomech.EmgProcessing.Envelopes;
using Biomech.Numerics.Emg;

namespace Biomech.EmgProcessing.Arrays;

/// <summary>How much of a conditioned electrode's signal is not muscle.</summary>
/// <param name="MainsPercent">Of its power above 20 Hz, at 50 or 60 Hz and their harmonics.</param>
internal sealed record ElectrodeNoise(double MainsPercent, double RestingRms)
{
    // Higher harmonics hold little of the hum.
    private const int Harmonics = 7;

    public static ElectrodeNoise Of(double[] filtered, double rateHz)
    {
        var spectrum = PowerSpectrum.Welch(filtered, rateHz);
        double Percent(double mainsHz) => Enumerable.Range(1, Harmonics).Sum(harmonic => spectrum?.LinePercent(harmonic * mainsHz) ?? 0);
        var mainsPercent = Math.Max(Percent(HumLines.UsualMainsHz), Percent(HumLines.OtherMainsHz));
        return new(mainsPercent, new BlockPower(filtered, rateHz).RestingRms);
    }
}
