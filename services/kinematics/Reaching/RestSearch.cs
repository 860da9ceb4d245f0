using Biomech.Contracts.V1;
using static Biomech.Kinematics.Reaching.PointPath;

namespace Biomech.Kinematics.Reaching;

internal enum RestKind
{
    /// <summary>The speed passed the threshold.</summary>
    Reached,

    /// <summary>The point stayed in place but kept moving, as with a tremor.</summary>
    Restless,

    /// <summary>It was still on its way at the edge of the search.</summary>
    CutOff,
}

internal readonly record struct Rest(int Index, RestKind Kind);

/// <summary>Finds where a movement begins or ends, by walking away from its peak speed.</summary>
internal sealed class RestSearch(PointPath path, ReachSettings settings)
{
    // Our own limits. A point that is faster than this share of its peak at the edge, and has only just come there, is on its way.
    private const double MovingShare = 0.1;
    private const double JustArrivedS = 0.15;

    /// <summary>Where the speed passes the settings' share of its peak.</summary>
    /// <param name="far">The movement's other end.</param>
    /// <param name="edge">The last sample to look at, before <paramref name="far"/> for an onset and after it for an end.</param>
    public Rest Find(int far, int edge)
    {
        var peakMPerS = path.SpeedMPerS[PeakBetween(far, edge)];
        var thresholdMPerS = Math.Max(settings.OnsetShare * peakMPerS, settings.OnsetFloorMmS * Millimetre);
        if (settings.HasOnsetCeilingMmS)
        {
            thresholdMPerS = Math.Min(thresholdMPerS, settings.OnsetCeilingMmS * Millimetre);
        }

        return Find(far, edge, thresholdMPerS);
    }

    /// <summary>Where the speed passes a fixed threshold. An impaired arm stops on its way, and such a pause is no rest.</summary>
    public Rest Find(int far, int edge, double thresholdMPerS)
    {
        var peak = PeakBetween(far, edge);
        var walk = Walk(peak, edge);
        var arrival = walk.FindIndex(index => path.DistanceM(index, path[edge]) <= settings.ArrivalDistanceMm * Millimetre);
        var searched = Math.Min(walk.Count, arrival + path.SamplesIn(settings.SettlingS) + 1);
        var wholeWayM = path.DistanceM(edge, path[far]);
        for (var step = 0; step < searched; step++)
        {
            var index = walk[step];
            var isFarEnough = wholeWayM - path.DistanceM(index, path[far]) <= settings.PauseDistanceMm * Millimetre;
            if (path.SpeedMPerS[index] < thresholdMPerS && (isFarEnough || Stays(walk, step)))
            {
                return new Rest(index, RestKind.Reached);
            }
        }

        var hasJustArrived = walk.Count - arrival <= path.SamplesIn(JustArrivedS) + 1;
        return hasJustArrived && path.SpeedMPerS[edge] > MovingShare * path.SpeedMPerS[peak]
            ? new Rest(edge, RestKind.CutOff)
            : new Rest(path.Slowest(walk[arrival..searched]), RestKind.Restless);
    }

    /// <summary>Both ends included.</summary>
    private static List<int> Walk(int from, int to)
    {
        var direction = Math.Sign(to - from);
        return [.. Enumerable.Range(0, Math.Abs(to - from) + 1).Select(step => from + (direction * step))];
    }

    private int PeakBetween(int far, int edge) => path.Fastest(new(Math.Min(far, edge), Math.Max(far, edge) + 1));

    private bool Stays(List<int> walk, int step) => walk.Skip(step).Take(path.SamplesIn(settings.LongestPauseS))
        .All(index => path.DistanceM(index, path[walk[step]]) <= settings.ArrivalDistanceMm * Millimetre);
}
