using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.Kinematics;

/// <summary>The regular times, on the recording's first clock, at which everything is computed.</summary>
internal sealed record TimeGrid(double StartS, double RateHz, int Length)
{
    public IndexRun All => new(0, Length);

    public static TimeGrid Of(Signal signal) => new(signal.StartS, signal.RateHz, signal.Samples.Length);

    /// <summary>The times of the fastest signal, continued to span them all.</summary>
    public static TimeGrid Spanning(IReadOnlyList<Signal> signals)
    {
        var fastest = signals.OrderByDescending(signal => Math.Round(signal.RateHz)).First();
        var startS = fastest.TimeOf(-(int)(((fastest.StartS - signals.Min(signal => signal.StartS)) * fastest.RateHz) + 1e-4));
        var lastS = signals.Max(signal => signal.TimeOf(signal.Samples.Length - 1));
        return new TimeGrid(startS, fastest.RateHz, 1 + (int)(((lastS - startS) * fastest.RateHz) + 1e-4));
    }

    public double TimeOf(int index) => StartS + (index / RateHz);

    /// <summary>The first sample at or after a time, kept within 0 to the length.</summary>
    public int IndexAt(double timeS) => (int)Math.Clamp(Math.Ceiling(((timeS - StartS) * RateHz) - 1e-4), 0, Length);

    public IndexRun RunOf(double startS, double endS) => new(IndexAt(startS), IndexAt(endS));

    public IndexRun RunOf(Trial trial) => RunOf(trial.StartS, trial.EndS);

    /// <summary>A channel at these times. Its first and last values hold for one more of its own steps.</summary>
    public double[] Resample(Signal signal, double[] values)
    {
        var resampled = new double[Length];
        for (var index = 0; index < Length; index++)
        {
            var position = (TimeOf(index) - signal.StartS) * signal.RateHz;
            var isNear = position > -1 + 1e-4 && position < values.Length - 1e-4;
            resampled[index] = isNear ? Resampling.At(values, Math.Clamp(position, 0, values.Length - 1)) : double.NaN;
        }

        return resampled;
    }

    /// <summary>A few points that stand for a run of three-axis values in a figure.</summary>
    public IEnumerable<Thumbnail> ThumbnailsOf(string name, IndexRun run, double[][] axes) => axes.Select((values, axis) => new Thumbnail
    {
        Name = $"{name} {"xyz"[axis]}",
        StartS = TimeOf(run.Start),
        EndS = TimeOf(run.End),
        Values = { Thumbnails.Means(values, 150) },
    });
}
