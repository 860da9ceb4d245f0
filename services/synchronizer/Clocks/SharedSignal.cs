using Biomech.Contracts.V1;
using Biomech.Numerics;
using Biomech.Numerics.Filters;

namespace Biomech.Synchronizer.Clocks;

/// <summary>Finds the shift between two records of one quantity by cross-correlation. Its limits are our own.</summary>
internal static class SharedSignal
{
    /// <summary>The peak is interpolated between lags, so a faster rate would only cost time.</summary>
    public const double MaxRateHz = 500;

    // Voluntary movement has next to nothing above this.
    private const double CutoffHz = 20;
    private const int FilterOrder = 2;

    private const double MinCorrelation = 0.6;

    // Another peak is a rival within this share of what the best one leaves unexplained, or within the margin.
    private const double RivalShare = 0.25;
    private const double MinRivalMargin = 0.01;

    // Drift shows as a difference between the lags of the overlap's parts.
    private const int Parts = 4;
    private const int MinPartSamples = 101;

    // A part's lag is sought this far beyond what drift allows, so that its peak has neighbours.
    private const int ExtraLags = 3;

    /// <summary>A slow form of a signal that depends neither on a sensor's mounting nor on an electrode's polarity.</summary>
    public static double[] Comparable(Signal signal, double[][] channels, double rateHz)
    {
        var values = channels.Length == 1 ? channels[0] : Magnitude.Of(channels);
        if (signal.Kind == SignalKind.Emg)
        {
            var mean = values.Where(double.IsFinite).DefaultIfEmpty().Average();
            values = Array.ConvertAll(values, value => Math.Abs(value - mean));
        }

        var halfNyquistHz = rateHz / 4;
        var lowPass = Butterworth.LowPass(FilterOrder, Math.Min(CutoffHz, halfNyquistHz), signal.RateHz);
        var count = (int)(values.Length * rateHz / signal.RateHz);
        return Resampling.Along(SectionFilter.ZeroPhase(lowPass, values), 0, signal.RateHz / rateHz, count);
    }

    /// <summary>
    /// Pairs of fractional indices at which the two show the same moment: one for each quarter of the overlap that has a clear
    /// match, else one for the whole. None when the best match is weak or has a rival, as a periodic signal's does.
    /// </summary>
    /// <param name="own">At the same rate as the first.</param>
    /// <param name="maxDrift">As a fraction.</param>
    public static List<(double Own, double First)> Match(double[] own, double[] first, double maxDrift)
    {
        var minOverlap = Math.Min(own.Length, first.Length) / 2;
        if (BestLag(own, first, minOverlap - own.Length, first.Length - minOverlap, minOverlap) is not { } wholeLag)
        {
            return [];
        }

        var lag = (int)Math.Round(wholeLag);
        var overlap = new IndexRun(Math.Max(0, -lag), Math.Min(own.Length, first.Length - lag));
        var partLength = overlap.Length / Parts;
        var reach = ExtraLags + (int)(overlap.Length * maxDrift);
        var pairs = new List<(double, double)>();
        for (var part = 0; part < Parts && partLength >= MinPartSamples; part++)
        {
            var start = overlap.Start + (part * partLength);
            var piece = own[start..(start + partLength)];
            if (BestLag(piece, first, start + lag - reach, start + lag + reach, partLength / 2) is { } pieceLag)
            {
                var centre = CentreOfChange(piece);
                pairs.Add((start + centre, pieceLag + centre));
            }
        }

        return pairs.Count > 1 ? pairs : [(overlap.Start, overlap.Start + wholeLag)];
    }

    /// <summary>The place for which a piece's lag holds: steep parts decide it.</summary>
    private static double CentreOfChange(double[] values)
    {
        var weightedSum = 0.0;
        var totalWeight = 0.0;
        for (var index = 0; index < values.Length - 1; index++)
        {
            var change = values[index + 1] - values[index];
            if (double.IsFinite(change))
            {
                var weight = Math.Pow(change, 2);
                weightedSum += weight * (index + 0.5);
                totalWeight += weight;
            }
        }

        return weightedSum / totalWeight;
    }

    /// <summary>The fractional lag at which own[i] best matches first[i + lag]. Null when no lag clearly does.</summary>
    private static double? BestLag(double[] own, double[] first, int fromLag, int toLag, int minOverlap)
    {
        var r = SlidingCorrelation.Of(own, first, fromLag, toLag, minOverlap);
        if (r.Length == 0)
        {
            return null;
        }

        var best = Array.IndexOf(r, r.Max());
        var isAtEdge = best == 0 || best == r.Length - 1;
        if (isAtEdge || r[best] < MinCorrelation)
        {
            return null;
        }

        var rivalLevel = r[best] - Math.Max(MinRivalMargin, RivalShare * (1 - r[best]));
        var peaks = new IndexRun(0, r.Length).Where(index => r[index] > rivalLevel);
        if (peaks.Count > 1)
        {
            return null;
        }

        // The vertex of the parabola through the peak and its neighbours.
        var fraction = 0.5 * (r[best - 1] - r[best + 1]) / (r[best - 1] - (2 * r[best]) + r[best + 1]);
        return fromLag + best + fraction;
    }
}
