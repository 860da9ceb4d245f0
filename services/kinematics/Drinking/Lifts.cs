using Biomech.Kinematics.Reaching;
using Biomech.Numerics;

namespace Biomech.Kinematics.Drinking;

internal static class Lifts
{
    /// <summary>The highest sample of each rise that is followed by a fall, both of at least this height.</summary>
    public static List<int> TopsIn(PointPath path, IndexRun run, double leastM)
    {
        var tops = new List<int>();
        var lowestM = double.PositiveInfinity;
        int? top = null;
        foreach (var index in run.Indices)
        {
            var heightM = path[index].Z;
            if (top is not { } highest)
            {
                lowestM = Math.Min(lowestM, heightM);
                top = heightM - lowestM >= leastM ? index : null;
            }
            else if (heightM > path[highest].Z)
            {
                top = index;
            }
            else if (path[highest].Z - heightM >= leastM)
            {
                tops.Add(highest);
                top = null;
                lowestM = heightM;
            }
        }

        return tops;
    }

    public static double LowestM(PointPath path, IndexRun run) => run.Indices.Min(index => path[index].Z);
}
