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
            var bridged = run.Length <= longest && run.Start > 0 && run.End < values.Length;
            var before = bridged ? values[run.Start - 1] : double.NaN;
            var change = bridged ? values[run.End] - before : double.NaN;
            change = period > 0 ? Math.IEEERemainder(change, period) : change;
            for (var step = 1; step <= run.Length; step++)
            {
                values[run.Start + step - 1] = before + (change * step / (run.Length + 1));
            }

            gaps.Add((run, bridged));
        }

        return gaps;
    }

    /// <summary>Gives each quaternion the sign nearest its predecessor's, in place, so that components can be interpolated.</summary>
    public static void AlignSigns(double[][] quaternions)
    {
        for (int index = 0, previous = -1; index < quaternions[0].Length; index++)
        {
            if (quaternions.All(component => double.IsFinite(component[index])))
            {
                if (previous >= 0 && quaternions.Sum(component => component[index] * component[previous]) < 0)
                {
                    Array.ForEach(quaternions, component => component[index] = -component[index]);
                }

                previous = index;
            }
        }
    }
}
