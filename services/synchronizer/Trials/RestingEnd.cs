using Biomech.Numerics;

namespace Biomech.Synchronizer.Trials;

/// <summary>Tells which end of an out-and-back movement is its starting position: the one where the limb waits before and after.</summary>
internal static class RestingEnd
{
    // The limits are our own. The limb is at an end within a quarter of a stroke, and is followed this long around the set.
    private const double NearShare = 0.25;
    private const double FollowedS = 10;

    // The far end wins only clearly, since most sets do begin at the starting position.
    private const double MinRestRatio = 1.5;
    private const double MinLeadS = 0.5;

    /// <param name="velocity">Of the whole recording, as <c>[axis][sample]</c>.</param>
    /// <param name="setStart">The sample from which the strokes are counted.</param>
    public static bool IsWhereFirstStrokeEnds(double[][] velocity, double rateHz, int setStart, IReadOnlyList<Stroke> strokes)
    {
        if (strokes.Count < 2)
        {
            return false;
        }

        var first = new IndexRun(setStart + strokes[0].Run.Start, setStart + strokes[0].Run.End);
        var travel = Array.ConvertAll(velocity, axis => axis[first.Range].Where(double.IsFinite).Sum());
        var travelSquared = travel.Sum(part => part * part);
        double Progress(int index) => velocity.Select((axis, row) => axis[index] * travel[row]).Sum() / travelSquared;

        // Positions count from 0 where the first stroke begins to 1 where it ends.
        var atStartS = 0.0;
        var atEndS = 0.0;
        void Follow(int from, int direction, double position)
        {
            var indices = Enumerable.Range(0, (int)(FollowedS * rateHz)).Select(step => from + (direction * step));
            foreach (var index in indices.TakeWhile(index => index >= 0 && index < velocity[0].Length))
            {
                position += direction * Progress(index);
                atStartS += Math.Abs(position) < NearShare ? 1 / rateHz : 0;
                atEndS += Math.Abs(position - 1) < NearShare ? 1 / rateHz : 0;
            }
        }

        Follow(first.Start - 1, direction: -1, position: 0);
        Follow(setStart + strokes[^1].Run.End, direction: 1, position: strokes[^1].IsOutward ? 1 : 0);
        return atEndS > MinRestRatio * atStartS && atEndS > atStartS + MinLeadS;
    }
}
