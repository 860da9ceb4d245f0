using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.EmgProcessing.Cycles;

internal static class TimeNormalisation
{
    /// <summary>
    /// A repetition with each phase on the same number of points. A phase runs from the first sample at or after its mark to the
    /// last before the next. Null when a mark is missing or out of order, or a phase has fewer than two samples.
    /// </summary>
    public static double[][]? Cycle(double[][] envelopes, Signal grid, Trial trial, CycleSettings settings)
    {
        if (!settings.Phases.All(trial.MarksS.ContainsKey))
        {
            return null;
        }

        int[] bounds =
        [
            .. settings.Phases.Select(phase => trial.MarksS[phase]).Prepend(trial.OnsetS).Append(trial.OffsetS).Select(grid.IndexAt),
        ];
        var phases = bounds.Zip(bounds.Skip(1), (start, end) => new IndexRun(start, end)).ToList();
        double[] Resampled(double[] values) =>
            [.. phases.SelectMany(phase => Resampling.ToPoints(values.AsSpan(phase.Range), settings.Points))];
        return phases.Exists(phase => phase.Length < 2) ? null : Array.ConvertAll(envelopes, Resampled);
    }

    /// <summary>Every <paramref name="stride"/>th sample of a trial, without those at which any muscle is missing.</summary>
    public static double[][] Continuous(double[][] envelopes, Signal grid, Trial trial, int stride)
    {
        var kept = new IndexRun(grid.IndexAt(trial.OnsetS), grid.IndexAt(trial.OffsetS))
            .Indices.Where((index, place) => place % stride == 0 && Array.TrueForAll(envelopes, values => double.IsFinite(values[index])))
            .ToArray();
        return [.. envelopes.Select(values => Array.ConvertAll(kept, index => values[index]))];
    }
}
