namespace Biomech.Synchronizer.Contractions;

/// <summary>From the first sample above the upper threshold to the first one below the lower.</summary>
/// <param name="IsReleased">False when the signal ended first.</param>
internal readonly record struct Burst(int Onset, int Offset, bool IsReleased);

internal static class SchmittTrigger
{
    /// <summary>A missing sample changes nothing.</summary>
    public static List<Burst> Bursts(ReadOnlySpan<double> values, double onAbove, double offBelow)
    {
        var bursts = new List<Burst>();
        var onset = -1;
        for (var sample = 0; sample < values.Length; sample++)
        {
            if (onset < 0 && values[sample] > onAbove)
            {
                onset = sample;
            }
            else if (onset >= 0 && values[sample] < offBelow)
            {
                bursts.Add(new(onset, sample, IsReleased: true));
                onset = -1;
            }
        }

        if (onset >= 0)
        {
            bursts.Add(new(onset, values.Length, IsReleased: false));
        }

        return bursts;
    }
}
