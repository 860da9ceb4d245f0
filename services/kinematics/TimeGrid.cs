using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.Kinematics;

/// <summary>The regular times, on the recording's first clock, at which everything is computed.</summary>
internal sealed record TimeGrid(double StartS, double RateHz, int Length)
{
    /// <summary>Enough for a small figure.</summary>
    public const int ThumbnailPoints = 150;

    /// <summary>A time that is a sample's own, but for rounding, must not slip to the next sample.</summary>
    private const double ToleranceSamples = 1e-4;

    /// <summary>
    /// Sensors that are started and stopped together still differ by up to this much. One that ends sooner has failed.
    /// </summary>
    private const double MostRaggednessS = 2;

    public IndexRun All => new(0, Length);

    public static TimeGrid Of(Signal signal) => new(signal.StartS, signal.RateHz, signal.Samples.Length);

    /// <summary>
    /// The times of the fastest signal, continued to span them all, but for ragged ends that only some of them have.
    /// </summary>
    public static TimeGrid Spanning(IReadOnlyList<Signal> signals)
    {
        var starts = signals.Select(signal => signal.StartS).ToList();
        var ends = signals.Select(signal => signal.TimeOf(signal.Samples.Length - 1)).ToList();
        var firstS = starts.Where(startS => startS <= starts.Min() + MostRaggednessS).Max();
        var lastS = ends.Where(endS => endS >= ends.Max() - MostRaggednessS).Min();
        if (lastS <= firstS)
        {
            firstS = starts.Min();
            lastS = ends.Max();
        }

        var fastest = signals.OrderByDescending(signal => Math.Round(signal.RateHz)).First();
        var firstSample = (int)Math.Ceiling(((firstS - fastest.StartS) * fastest.RateHz) - ToleranceSamples);
        var startS = fastest.TimeOf(firstSample);
        return new TimeGrid(startS, fastest.RateHz, 1 + (int)(((lastS - startS) * fastest.RateHz) + ToleranceSamples));
    }

    public double TimeOf(int index) => StartS + (index / RateHz);

    public int SamplesIn(double seconds) => Math.Max(1, (int)Math.Round(seconds * RateHz));

    /// <summary>The first sample at or after a time, kept within 0 to the length.</summary>
    public int IndexAt(double timeS) =>
        (int)Math.Clamp(Math.Ceiling(((timeS - StartS) * RateHz) - ToleranceSamples), 0, Length);

    public IndexRun RunOf(double startS, double endS) => new(IndexAt(startS), IndexAt(endS));

    public IndexRun RunOf(Trial trial) => RunOf(trial.StartS, trial.EndS);

    /// <summary>A channel at these times. Its first and last values hold for one more of its own steps.</summary>
    public double[] Resample(Signal signal, double[] values)
    {
        var resampled = new double[Length];
        for (var index = 0; index < Length; index++)
        {
            var position = (TimeOf(index) - signal.StartS) * signal.RateHz;
            var isNear = position > -1 + ToleranceSamples && position < values.Length - ToleranceSamples;
            resampled[index] = isNear ? Resampling.At(values, Math.Clamp(position, 0, values.Length - 1)) : double.NaN;
        }

        return resampled;
    }

    /// <summary>A few points that stand for a run of three-axis values in a figure.</summary>
    public IEnumerable<Thumbnail> ThumbnailsOf(string name, IndexRun run, double[][] axes) =>
        axes.Select((values, axis) => new Thumbnail
        {
            Name = $"{name} {"xyz"[axis]}",
            StartS = TimeOf(run.Start),
            EndS = TimeOf(run.End),
            Values = { Thumbnails.Means(values, ThumbnailPoints) },
        });
}
