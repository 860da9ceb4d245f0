using Biomech.Contracts.V1;
using Biomech.Numerics;
using Biomech.Numerics.Filters;

namespace Biomech.Kinematics.Measures;

/// <summary>A recording's angles, positions and summed fingertip force on one grid.</summary>
internal sealed record RecordedMovement(
    TimeGrid Grid,
    IReadOnlyDictionary<string, double[]> Channels,
    ILookup<string, AngleDoubt> Doubts,
    double[]? Force,
    double CutoffHz)
{
    public const int FilterOrder = 2;

    // Long enough for the filter's ringing to die away outside the run.
    private const double FilterMarginS = 1;

    public bool IsFiltered => CutoffHz > 0 && CutoffHz < Grid.RateHz / 2;

    /// <summary>A run of a channel, unwrapped and low-passed along with a margin on either side of it.</summary>
    public double[] Smooth(string channel, IndexRun run)
    {
        var raw = Channels[channel];
        var margin = (int)(FilterMarginS * Grid.RateHz);
        var first = Math.Max(0, run.Start - margin);
        var end = Math.Min(raw.Length, run.End + margin);
        var widened = Differences.UnwrapDegrees(raw.AsSpan(first..end));

        // Unwrapping counts turns from the margin's first sample, which must not shift the run itself.
        var shift = run.Indices.Select(index => widened[index - first] - raw[index]).FirstOrDefault(double.IsFinite);
        if (IsFiltered)
        {
            widened = SectionFilter.ZeroPhase(Butterworth.LowPass(FilterOrder, CutoffHz, Grid.RateHz), widened);
        }

        return Array.ConvertAll(widened[(run.Start - first)..(run.End - first)], value => value - shift);
    }

    public IEnumerable<string> FlagsOf(string source, IndexRun run) => Doubts[source]
        .Where(doubt => doubt.StartS < Grid.TimeOf(run.End) && doubt.EndS > Grid.TimeOf(run.Start))
        .Select(doubt => doubt.Flag);
}
