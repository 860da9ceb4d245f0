using Biomech.Numerics;

namespace Biomech.Synchronizer.Sampling;

internal static class GapBridging
{
    /// <summary>Fills the runs of missing samples that are short and lie between two samples, in place, and lists every run.</summary>
    /// <param name="period">The value at which the quantity wraps round, such as 360, or 0.</param>
    public static List<(IndexRun Run, bool Bridged)> Bridge(double[] values, int longest, double period = 0)
    {
        var gaps = new List<(IndexRun, bool)>();
        foreach (var run in new IndexRun(0, values.Length).Where(index => !double.IsFinite(values[index])))
        {
            var isBridged = run.Length <= longest && run.Start > 0 && run.End < values.Length;
            if (isBridged)
            {
                Interpolate(values, run, period);
            }
            else
            {
                values.AsSpan(run.Range).Fill(double.NaN);
            }

            gaps.Add((run, isBridged));
        }

        return gaps;
    }

    /// <summary>Gives each quaternion the sign nearest its predecessor's, in place, so that components can be interpolated.</summary>
    public static void AlignSigns(double[][] quaternions)
    {
        var previous = -1;
        for (var index = 0; index < quaternions[0].Length; index++)
        {
            if (!quaternions.All(component => double.IsFinite(component[index])))
            {
                continue;
            }

            var isFlipped = previous >= 0 && quaternions.Sum(component => component[index] * component[previous]) < 0;
            if (isFlipped)
            {
                Array.ForEach(quaternions, component => component[index] = -component[index]);
            }

            previous = index;
        }
    }

    /// <summary>Draws a line across a run, in place, from the sample before it to the sample after it.</summary>
    public static void Interpolate(double[] values, IndexRun gap, double period)
    {
        var before = values[gap.Start - 1];
        var change = values[gap.End] - before;
        if (period > 0)
        {
            change = Math.IEEERemainder(change, period);
        }

        for (var step = 1; step <= gap.Length; step++)
        {
            values[gap.Start + step - 1] = before + (change * step / (gap.Length + 1));
        }
    }
}
