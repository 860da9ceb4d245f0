using Biomech.Contracts.V1;
using Biomech.Numerics;

namespace Biomech.EmgProcessing.Cycles;

/// <param name="Muscles">The envelopes as <c>[muscle][point]</c>.</param>
internal sealed record Cycle(Trial Trial, double[][] Muscles);

/// <summary>Cuts trials out of the envelopes, which lie on one grid as <c>[muscle][sample]</c>.</summary>
/// <param name="keepsEverySample">Envelopes that came processed are used at their own length.</param>
internal sealed class TimeNormalisation(double[][] envelopes, Signal grid, CycleSettings settings, bool keepsEverySample)
{
    // A smooth envelope needs no more than this, and a long recording's factorisation stays quick.
    private const double ContinuousRateHz = 100;
    private const double MaxContinuousPoints = 10_000;

    /// <summary>Null when the trial cannot be cut out whole.</summary>
    /// <param name="isContinuous">The trial is a whole recording, which keeps its time.</param>
    public Cycle? Cut(Trial trial, bool isContinuous)
    {
        var muscles = isContinuous ? Continuous(trial) : ByPhase(trial);
        if (muscles is [{ Length: > 1 }, ..] && muscles.All(values => Array.TrueForAll(values, double.IsFinite)))
        {
            return new Cycle(trial, muscles);
        }

        return null;
    }

    /// <summary>
    /// A repetition with each phase on the same number of points. A phase runs from the first sample at or after its mark to the
    /// last before the next. Null when a mark is missing or out of order, or a phase has fewer than two samples.
    /// </summary>
    private double[][]? ByPhase(Trial trial)
    {
        if (!settings.Phases.All(trial.MarksS.ContainsKey))
        {
            return null;
        }

        double[] boundsS = [trial.OnsetS, .. settings.Phases.Select(phase => trial.MarksS[phase]), trial.OffsetS];
        var bounds = Array.ConvertAll(boundsS, grid.IndexAt);
        var phases = bounds.Zip(bounds.Skip(1), (start, end) => new IndexRun(start, end)).ToList();
        if (phases.Exists(phase => phase.Length < 2))
        {
            return null;
        }

        double[] Resampled(double[] values) =>
            [.. phases.SelectMany(phase => Resampling.ToPoints(Slivers.Fill(values[phase.Range]), settings.Points))];
        return Array.ConvertAll(envelopes, Resampled);
    }

    /// <summary>Evenly spaced samples of a trial, without those at which any muscle is missing.</summary>
    private double[][] Continuous(Trial trial)
    {
        var stride = Stride();
        var kept = new IndexRun(grid.IndexAt(trial.OnsetS), grid.IndexAt(trial.OffsetS)).Indices
            .Where((_, place) => place % stride == 0)
            .Where(index => Array.TrueForAll(envelopes, values => double.IsFinite(values[index])))
            .ToArray();
        return [.. envelopes.Select(values => Array.ConvertAll(kept, index => values[index]))];
    }

    private int Stride()
    {
        if (keepsEverySample)
        {
            return 1;
        }

        var byRate = grid.RateHz / ContinuousRateHz;
        var byLength = Math.Ceiling(grid.Samples.Length / MaxContinuousPoints);
        return (int)Math.Max(1, Math.Max(byRate, byLength));
    }
}
