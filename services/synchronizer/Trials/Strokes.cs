using Biomech.Numerics;
using Biomech.Numerics.Filters;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Biomech.Synchronizer.Trials;

/// <summary>One way of an out-and-back movement.</summary>
internal sealed record Stroke(IndexRun Run, bool IsOutward);

/// <summary>Cuts a set of out-and-back movements into strokes at the reversals along its main axis (Urra).</summary>
internal static class Strokes
{
    // Urra's low-pass, which leaves only the cycle of going out and back.
    private const double CycleCutoffHz = 1;
    private const int CycleFilterOrder = 4;

    // The rest are our own. This low-pass keeps a stroke's onset sharp.
    private const double SpeedCutoffHz = 6;
    private const int SpeedFilterOrder = 2;

    private const double MinShareOfLongestSwing = 0.3;
    private const double MovingShareOfPeakVelocity = 0.05;
    private const double MaxTwitchShareOfTravel = 0.03;

    /// <param name="velocity">As <c>[axis][sample]</c>.</param>
    /// <param name="speedThreshold">Bounds each stroke. Null bounds it at 5% of the peak of its smoothed velocity instead.</param>
    /// <returns>The first stroke counts as outward.</returns>
    public static List<Stroke> Find(double[][] velocity, double rateHz, double? speedThreshold)
    {
        var along = AlongMainAxis(velocity);
        var slow = LowPass(along, CycleFilterOrder, CycleCutoffHz, rateHz);
        var quick = LowPass(along, SpeedFilterOrder, SpeedCutoffHz, rateHz);
        var speed = Magnitude.Of([.. velocity.Select(axis => LowPass(axis, SpeedFilterOrder, SpeedCutoffHz, rateHz))]);
        var strokes = new List<(IndexRun Run, int Sign)>();
        foreach (var (swing, travel) in LongSwings(slow))
        {
            var sign = Math.Sign(travel);
            var floor = MovingShareOfPeakVelocity * slow[swing.Range].Max(Math.Abs);
            var moving = speedThreshold is { } threshold
                ? swing.Where(index => speed[index] > threshold && sign * quick[index] > 0)
                : swing.Where(index => sign * slow[index] > floor);

            // A hesitation splits the speed but not the stroke, whereas a twitch before or after it is no part of it.
            moving.RemoveAll(part => sign * along[part.Range].Sum() < MaxTwitchShareOfTravel * Math.Abs(travel));
            if (moving.Count == 0)
            {
                continue;
            }

            var stroke = new IndexRun(moving[0].Start, moving[^1].End);
            if (strokes is [.., var last] && last.Sign == sign && !along[last.Run.End..swing.End].Any(double.IsNaN))
            {
                strokes[^1] = (stroke with { Start = last.Run.Start }, sign);
            }
            else
            {
                strokes.Add((stroke, sign));
            }
        }

        return strokes.ConvertAll(stroke => new Stroke(stroke.Run, IsOutward: stroke.Sign == strokes[0].Sign));
    }

    /// <summary>The median change of a quantity over the strokes, with the returns reversed. NaN where it is never known.</summary>
    public static double OutwardChange(IEnumerable<Stroke> strokes, Func<int, double> valueAt)
    {
        double ChangeOver(Stroke stroke)
        {
            var change = valueAt(stroke.Run.End - 1) - valueAt(stroke.Run.Start);
            return stroke.IsOutward ? change : -change;
        }

        return strokes.Select(ChangeOver).Where(double.IsFinite).Median();
    }

    /// <summary>The stretches between reversals that travel far enough to be strokes, in order.</summary>
    private static List<(IndexRun Run, double Travel)> LongSwings(double[] velocity)
    {
        var all = new IndexRun(0, velocity.Length);
        var forwards = all.Where(index => velocity[index] > 0);
        var backwards = all.Where(index => velocity[index] < 0);
        var swings = forwards.Concat(backwards)
            .OrderBy(run => run.Start)
            .Select(run => (Run: run, Travel: velocity[run.Range].Sum()))
            .ToList();
        var longestTravel = swings.Select(swing => Math.Abs(swing.Travel)).DefaultIfEmpty().Max();
        return swings.FindAll(swing => Math.Abs(swing.Travel) > MinShareOfLongestSwing * longestTravel);
    }

    private static double[] LowPass(double[] values, int order, double cutoffHz, double rateHz) =>
        cutoffHz < rateHz / 2 ? SectionFilter.ZeroPhase(Butterworth.LowPass(order, cutoffHz, rateHz), values) : values;

    /// <summary>The velocity along its first principal axis.</summary>
    private static double[] AlongMainAxis(double[][] velocity)
    {
        double SumOfProducts(int row, int column) =>
            velocity[row].Zip(velocity[column], (left, right) => left * right).Where(double.IsFinite).Sum();
        var scatter = Matrix<double>.Build.Dense(velocity.Length, velocity.Length, SumOfProducts);
        var mainAxis = scatter.Evd(Symmetricity.Symmetric).EigenVectors.Column(velocity.Length - 1);
        var along = new double[velocity[0].Length];
        for (var axis = 0; axis < velocity.Length; axis++)
        {
            for (var index = 0; index < along.Length; index++)
            {
                along[index] += mainAxis[axis] * velocity[axis][index];
            }
        }

        return along;
    }
}
