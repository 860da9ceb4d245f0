using Biomech.Numerics;
using Biomech.Numerics.Filters;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Synchronizer.Trials;

/// <summary>Cuts a set of out-and-back movements into strokes at the reversals along its main axis (Urra).</summary>
internal static class Strokes
{
    private const double CycleCutoffHz = 1;
    private const double SpeedCutoffHz = 6;

    // Shares of the longest swing's travel, of a stroke's peak velocity, and of a stroke's own travel.
    private const double LeastSwing = 0.3, VelocityFloor = 0.05, LongestTwitch = 0.03;

    /// <param name="velocity">As <c>[axis][sample]</c>.</param>
    /// <param name="speedThreshold">Bounds each stroke. Null bounds it at 5% of the peak of its smoothed velocity instead.</param>
    /// <returns>The first stroke counts as outward, until <see cref="StrokeDirection"/> knows better.</returns>
    public static List<(IndexRun Run, bool IsOutward)> Find(double[][] velocity, double rateHz, double? speedThreshold)
    {
        var all = new IndexRun(0, velocity[0].Length);
        var along = AlongMainAxis(velocity);
        var slow = LowPass(along, 4, CycleCutoffHz, rateHz);
        var quick = LowPass(along, 2, SpeedCutoffHz, rateHz);
        var speed = Magnitude.Of([.. velocity.Select(axis => LowPass(axis, 2, SpeedCutoffHz, rateHz))]);
        var swings = all.Where(index => slow[index] > 0).Concat(all.Where(index => slow[index] < 0))
            .Select(run => (Run: run, Travel: slow[run.Range].Sum())).OrderBy(swing => swing.Run.Start).ToList();
        var least = LeastSwing * swings.Select(swing => Math.Abs(swing.Travel)).DefaultIfEmpty().Max();
        var strokes = new List<(IndexRun Run, int Sign)>();
        foreach (var (run, travel) in swings.Where(swing => Math.Abs(swing.Travel) > least))
        {
            var sign = Math.Sign(travel);
            var floor = VelocityFloor * slow[run.Range].Max(Math.Abs);
            var moving = speedThreshold is { } threshold
                ? run.Where(index => speed[index] > threshold && sign * quick[index] > 0)
                : run.Where(index => sign * slow[index] > floor);

            // A hesitation splits the speed but not the stroke, whereas a twitch before or after it is no part of it.
            moving.RemoveAll(part => sign * along[part.Range].Sum() < LongestTwitch * Math.Abs(travel));
            if (moving.Count == 0)
            {
                continue;
            }

            var stroke = new IndexRun(moving[0].Start, moving[^1].End);
            if (strokes is [.., var last] && last.Sign == sign && !along[last.Run.End..run.End].Any(double.IsNaN))
            {
                strokes[^1] = (stroke with { Start = last.Run.Start }, sign);
            }
            else
            {
                strokes.Add((stroke, sign));
            }
        }

        return [.. strokes.Select(stroke => (stroke.Run, stroke.Sign == strokes[0].Sign))];
    }

    private static double[] LowPass(double[] values, int order, double cutoffHz, double rateHz) =>
        cutoffHz < rateHz / 2 ? SectionFilter.ZeroPhase(Butterworth.LowPass(order, cutoffHz, rateHz), values) : values;

    private static double[] AlongMainAxis(double[][] velocity)
    {
        var scatter = Matrix<double>.Build.Dense(velocity.Length, velocity.Length,
            (row, column) => velocity[row].Zip(velocity[column], (left, right) => left * right).Where(double.IsFinite).Sum());
        var axis = scatter.Evd(Symmetricity.Symmetric).EigenVectors.Column(velocity.Length - 1);
        return [.. velocity[0].Select((_, index) => velocity.Select((values, row) => axis[row] * values[index]).Sum())];
    }
}
