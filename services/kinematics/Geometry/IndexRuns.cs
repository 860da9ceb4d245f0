using Biomech.Numerics;

namespace Biomech.Kinematics.Geometry;

internal static class IndexRuns
{
    /// <summary>The part that lies inside another run. Empty when they do not overlap.</summary>
    public static IndexRun Within(this IndexRun run, IndexRun bounds)
    {
        var start = Math.Max(run.Start, bounds.Start);
        return new IndexRun(start, Math.Max(start, Math.Min(run.End, bounds.End)));
    }

    public static IndexRun Shifted(this IndexRun run, int by) => new(run.Start + by, run.End + by);

    public static int Middle(this IndexRun run) => (run.Start + run.End) / 2;

    /// <summary>Parts of equal length, none longer than this.</summary>
    public static IndexRun[] CutEvenly(this IndexRun run, int longest)
    {
        var count = (run.Length + longest - 1) / longest;
        int Edge(int part) => run.Start + (int)((long)run.Length * part / count);
        return [.. Enumerable.Range(0, count).Select(part => new IndexRun(Edge(part), Edge(part + 1)))];
    }

    /// <summary>Evenly spread indices: about a step apart, or further where there would be too many.</summary>
    public static int[] Spread(this IndexRun run, int step, int most) =>
        Array.ConvertAll(run.CutEvenly(Math.Max(step, (run.Length + most - 1) / most)), Middle);
}
