using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Synchronizer.Screening;

namespace Biomech.Synchronizer.Steps;

/// <summary>
/// Judges an inertial signal of days of wear by its size alone, from a few short stretches. Lying still, idle sleep and knocks are part of
/// such days, and a sensor that freezes is found as non-wear.
/// </summary>
internal static class DailyWearScreening
{
    private const int MostStretches = 16;
    private const int StretchSamples = 128;

    public static bool Applies(SynchronizerSettings settings, Signal signal) =>
        settings.DailyWear && signal.Kind is SignalKind.Acc or SignalKind.Gyr or SignalKind.Mag;

    public static async Task<SignalVerdict> ScreenAsync(IChunkStore store, Signal raw, CancellationToken cancellation)
    {
        var reader = new SampleReader(store, raw);
        var length = raw.Samples.Length;
        var stretches = Math.Clamp(length / StretchSamples, 1, MostStretches);
        var channels = new double[raw.Samples.ChannelCount][];
        for (var channel = 0; channel < channels.Length; channel++)
        {
            var values = new List<double>();
            for (var stretch = 0; stretch < stretches; stretch++)
            {
                var start = stretch * (length / stretches);
                values.AddRange(await reader.ReadAsync<double>(channel, start..Math.Min(start + StretchSamples, length), cancellation));
            }

            channels[channel] = [.. values];
        }

        return new SignalVerdict([]) { Mismatch = SignalMeaning.Judge(new Trace(raw.Kind, raw.Unit, raw.RateHz, channels)) };
    }
}
