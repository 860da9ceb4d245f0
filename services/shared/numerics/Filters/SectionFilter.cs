namespace Biomech.Numerics.Filters;

/// <summary>
/// Runs second-order sections over a signal. Missing samples stay NaN, and the stretches between them are filtered apart.
/// </summary>
public static class SectionFilter
{
    /// <summary>
    /// Forwards and backwards, without correcting the cut-off. The ends are padded by point reflection and each pass starts in
    /// its steady state, which gives the numbers of SciPy's <c>sosfiltfilt</c>.
    /// </summary>
    public static double[] ZeroPhase(Biquad[] sections, ReadOnlySpan<double> signal)
    {
        var result = Stretches.Missing(signal.Length);
        foreach (var stretch in Stretches.Finite(signal))
        {
            var values = signal[stretch];
            var pad = Math.Min(PadLength(sections), values.Length - 1);
            var padded = new double[values.Length + (2 * pad)];
            values.CopyTo(padded.AsSpan(pad));
            for (var step = 1; step <= pad; step++)
            {
                padded[pad - step] = (2 * values[0]) - values[step];
                padded[^(pad - step + 1)] = (2 * values[^1]) - values[^(step + 1)];
            }

            RunInPlace(sections, padded);
            Array.Reverse(padded);
            RunInPlace(sections, padded);
            Array.Reverse(padded);
            padded.AsSpan(pad, values.Length).CopyTo(result.AsSpan(stretch));
        }

        return result;
    }

    /// <summary>Forwards only, starting in the steady state of the first sample.</summary>
    public static double[] Causal(Biquad[] sections, ReadOnlySpan<double> signal)
    {
        var result = Stretches.Missing(signal.Length);
        foreach (var stretch in Stretches.Finite(signal))
        {
            signal[stretch].CopyTo(result.AsSpan(stretch));
            RunInPlace(sections, result.AsSpan(stretch));
        }

        return result;
    }

    /// <summary>SciPy's default: three times the filter's taps, of which a first-order section has one fewer.</summary>
    internal static int PadLength(Biquad[] sections) => 3 * ((2 * sections.Length) + 1 - sections.Count(section => section.A2 == 0));

    private static void RunInPlace(Biquad[] sections, Span<double> values)
    {
        var level = values[0];
        foreach (var (b0, b1, b2, a1, a2) in sections)
        {
            var settled = level * (b0 + b1 + b2) / (1 + a1 + a2);
            var state1 = settled - (b0 * level);
            var state2 = (b2 * level) - (a2 * settled);
            foreach (ref var value in values)
            {
                var output = (b0 * value) + state1;
                state1 = (b1 * value) + state2 - (a1 * output);
                state2 = (b2 * value) - (a2 * output);
                value = output;
            }

            level = settled;
        }
    }
}
