using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Numerics.Filters;

namespace Biomech.EmgProcessing.Arrays;

/// <summary>The band-pass of Pitman (2015) as far as the sampling rate allows it, and the sentence that says so.</summary>
internal sealed record ArrayFilter(Biquad[] Sections, string Description)
{
    // Our own notch, wide enough for the wander of the mains frequency.
    private const double NotchHalfWidthHz = 1;
    private const int NotchOrder = 2;

    // A rate measured from time stamps can lie a hair above twice the edge, where the filter would only ring.
    private const double MaxEdgeShareOfNyquist = 0.999;

    public static ArrayFilter Design(EmgArraySettings settings, double rateHz)
    {
        var band = DesignBand(settings, rateHz);
        return settings.NotchHz == 0 ? band : band.WithNotch(settings.NotchHz, rateHz);
    }

    private static ArrayFilter DesignBand(EmgArraySettings settings, double rateHz)
    {
        var order = settings.FilterOrder;
        var lowHz = settings.HighPassHz;
        var highHz = settings.LowPassHz;
        var nyquistHz = rateHz / 2;
        var hasUpperEdge = highHz > 0 && highHz < MaxEdgeShareOfNyquist * nyquistHz;
        if (lowHz >= (hasUpperEdge ? highHz : nyquistHz))
        {
            throw new BadInputException(
                $"emg-processing.array.high_pass_hz is {lowHz}; it must be below low_pass_hz and half the sampling rate of "
                + $"{rateHz:0.##} Hz.");
        }

        var how = $"(Butterworth, order {order} per pass, forwards and backwards, cut-off not corrected)";
        ArrayFilter filter = (lowHz > 0, hasUpperEdge) switch
        {
            (true, true) => new(Butterworth.BandPass(order, lowHz, highHz, rateHz), $"band-pass filtered at {lowHz}-{highHz} Hz {how}"),
            (true, false) => new(Butterworth.HighPass(order, lowHz, rateHz), $"high-pass filtered at {lowHz} Hz {how}"),
            (false, true) => new(Butterworth.LowPass(order, highHz, rateHz), $"low-pass filtered at {highHz} Hz {how}"),
            _ => new([], "not band-pass filtered"),
        };
        if (highHz > 0 && !hasUpperEdge)
        {
            var note = $"the upper edge of {highHz} Hz was left out because it reaches the Nyquist frequency";
            return filter with { Description = $"{filter.Description}; {note}" };
        }

        return filter;
    }

    private ArrayFilter WithNotch(double notchHz, double rateHz)
    {
        var nyquistHz = rateHz / 2;
        if (notchHz <= NotchHalfWidthHz || notchHz + NotchHalfWidthHz >= nyquistHz)
        {
            throw new BadInputException(
                $"emg-processing.array.notch_hz is {notchHz}; give the mains frequency, below {nyquistHz:0.##} Hz.");
        }

        var notch = Butterworth.BandStop(NotchOrder, notchHz - NotchHalfWidthHz, notchHz + NotchHalfWidthHz, rateHz);
        return new(
            [.. Sections, .. notch],
            $"{Description}; mains at {notchHz} Hz was removed with a zero-phase band-stop of order {NotchOrder}");
    }
}
