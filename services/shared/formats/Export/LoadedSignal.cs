using Biomech.Contracts.V1;

namespace Biomech.Formats.Export;

/// <summary>A regular signal with its samples in memory, in its unit.</summary>
internal sealed record LoadedSignal(Signal Signal, double[][] Channels)
{
    public int Length => Signal.Samples.Length;

    /// <summary>Signals that agree in this can be columns of one file.</summary>
    public (double StartS, double RateHz, int Length) Grid => (Signal.StartS, Signal.RateHz, Length);

    /// <summary>Empties the samples that the synchronizer interpolated, since they were never recorded.</summary>
    public LoadedSignal AsRecorded()
    {
        int At(double timeS) => (int)Math.Clamp(Math.Round((timeS - Signal.StartS) * Signal.RateHz), 0, Length);
        foreach (var (gap, channel) in Signal.Gaps.Where(gap => gap.Bridged).SelectMany(gap => Channels.Select(channel => (gap, channel))))
        {
            channel.AsSpan(At(gap.StartS)..At(gap.EndS)).Fill(double.NaN);
        }

        return this;
    }

    /// <summary>The signals of a series: each column, or each run of columns named NAME.x, NAME.y and so on.</summary>
    public IEnumerable<LoadedSignal> Split(SignalKind kind, int width) => Enumerable.Range(0, Channels.Length / width).Select(index =>
    {
        var part = Signal.Clone();
        var name = Signal.Channels[index * width];
        part.Kind = kind;
        part.Name = width > 1 ? name[..^2] : name;
        return new LoadedSignal(part, Channels[(index * width)..((index + 1) * width)]);
    });
}
