namespace Biomech.Numerics.Emg;

/// <summary>What a raw EMG channel holds besides its muscle.</summary>
public sealed record Interference(HumLines Hum, Heartbeat? Heartbeat)
{
    public IReadOnlyList<int> Beats => Heartbeat?.Beats ?? [];

    /// <summary>Also returns the signal without the hum, and without both.</summary>
    /// <param name="mainsHz">Where it is known.</param>
    public static (Interference Found, double[] WithoutHum, double[] Cleaned) Remove(double[] raw, double rateHz, double? mainsHz = null)
    {
        var hum = HumLines.Find(raw, rateHz, mainsHz);
        var withoutHum = HumRemoval.Subtract(raw, rateHz, hum.LinesHz);
        var found = new Interference(hum, Heartbeat.Find(withoutHum, rateHz));
        return (found, withoutHum, EcgRemoval.Subtract(withoutHum, rateHz, found.Beats));
    }
}
