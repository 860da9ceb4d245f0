using Biomech.Contracts.V1;
using Biomech.Numerics;
using Biomech.Numerics.Filters;

namespace Biomech.Kinematics.Measures;

/// <summary>A recording's angles, positions and summed fingertip force on one grid.</summary>
internal sealed record RecordedMovement(
    TimeGrid Grid, IReadOnlyDictionary<string, double[]> Channels, ILookup<string, AngleDoubt> Doubts, double[]? Force, double CutoffHz)
{
    public bool IsFiltered => CutoffHz > 0 && CutoffHz < Grid.RateHz / 2;

    /// <summary>A run of a channel, unwrapped and low-passed along with the second either side of it.</summary>
    public double[] Smooth(string channel, IndexRun run)
    {
        var (raw, margin) = (Channels[channel], (int)Grid.RateHz);
        var before = Math.Min(margin, run.Start);
        var wide = Differences.UnwrapDegrees(raw.AsSpan((run.Start - before)..Math.Min(raw.Length, run.End + margin)));

        // Unwrapping counts turns from the margin's first sample, which must not shift the run itself.
        var shift = run.Indices.Select(index => wide[before + index - run.Start] - raw[index]).FirstOrDefault(double.IsFinite);
        var smooth = IsFiltered ? SectionFilter.ZeroPhase(Butterworth.LowPass(2, CutoffHz, Grid.RateHz), wide) : wide;
        return Array.ConvertAll(smooth[before..(before + run.Length)], value => value - shift);
    }

    public IEnumerable<string> FlagsOf(string source, IndexRun run) => Doubts[source]
        .Where(doubt => doubt.StartS < Grid.TimeOf(run.End) && doubt.EndS > Grid.TimeOf(run.Start)).Select(doubt => doubt.Flag);
}
