using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Numerics.Filters;

namespace Biomech.EmgProcessing.Arrays;

/// <summary>The band-pass of Pitman (2015) as far as the sampling rate allows it, and the sentence that says so.</summary>
internal sealed record ArrayFilter(Biquad[] Sections, string Description)
{
    private const double NotchHalfWidthHz = 1;

    public static ArrayFilter Design(EmgArraySettings settings, double rateHz)
    {
        var (order, lowHz, highHz, nyquistHz) = (settings.FilterOrder, settings.HighPassHz, settings.LowPassHz, rateHz / 2);

        // A rate measured from time stamps can lie a hair above twice the edge, where the filter would only ring.
        var hasUpperEdge = highHz > 0 && highHz < 0.999 * nyquistHz;
        if (lowHz >= (hasUpperEdge ? highHz : nyquistHz))
        {
            throw new BadInputException(
                $"emg-processing.array.high_pass_hz is {lowHz}; it must be below low_pass_hz and half the sampling rate of "
                + $"{rateHz:0.##} Hz.");
        }

        var (sections, band) = (lowHz > 0, hasUpperEdge) switch
        {
            (true, true) => (Butterworth.BandPass(order, lowHz, highHz, rateHz), $"band-pass filtered at {lowHz}-{highHz} Hz"),
            (true, false) => (Butterworth.HighPass(order, lowHz, rateHz), $"high-pass filtered at {lowHz} Hz"),
            (false, true) => (Butterworth.LowPass(order, highHz, rateHz), $"low-pass filtered at {highHz} Hz"),
            _ => ([], ""),
        };
        var description = sections.Length == 0
            ? "not band-pass filtered"
            : $"{band} (Butterworth, order {order} per pass, forwards and backwards, cut-off not corrected)";
        if (highHz > 0 && !hasUpperEdge)
        {
            description += $"; the upper edge of {highHz} Hz was left out because it reaches the Nyquist frequency";
        }

        var notchHz = settings.NotchHz;
        if (notchHz == 0)
        {
            return new(sections, description);
        }

        if (notchHz <= NotchHalfWidthHz || notchHz + NotchHalfWidthHz >= nyquistHz)
        {
            throw new BadInputException(
                $"emg-processing.array.notch_hz is {notchHz}; give the mains frequency, below {nyquistHz:0.##} Hz.");
        }

        var notch = Butterworth.BandStop(2, notchHz - NotchHalfWidthHz, notchHz + NotchHalfWidthHz, rateHz);
        return new([.. sections, .. notch], $"{description}; mains at {notchHz} Hz was removed with a zero-phase band-stop of order 2");
    }
}
