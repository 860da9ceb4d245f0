using System.Numerics;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using Biomech.Synchronizer.Trials;

namespace Biomech.Synchronizer.Steps;

/// <summary>Tells a set's outward strokes from its returns by the sign of an angle's change, wherever the set began (Urra).</summary>
internal sealed class StrokeDirection(IChunkStore store, StepOutput output, SignedAngle outwardAngle)
{
    // Our own limit: an angle that moves less than this is not the one that the set exercises.
    private const double MinChangeDeg = 5;

    /// <param name="strokes">Counted from the set's start, with the first as outward. They stay so where the angle is unknown.</param>
    public async Task<List<Stroke>> OrientAsync(List<Stroke> strokes, Trial set, Signal watched, CancellationToken cancellation)
    {
        var angle = outwardAngle.Name;
        if (strokes.Count == 0)
        {
            return strokes;
        }

        var angleDegAt = await RecordedAngleAsync(cancellation) ?? await MarkerAngleAsync(watched, cancellation) ?? (_ => double.NaN);
        var first = watched.IndexAt(set.StartS);
        var changeDeg = outwardAngle.Sign * Strokes.OutwardChange(strokes, index => angleDegAt(watched.TimeOf(first + index)));
        var showsDirection = Math.Abs(changeDeg) > MinChangeDeg;
        output.Describe(showsDirection
            ? $"The direction of the strokes of {set.Task} was taken from the sign of the change in {angle}."
            : $"The first stroke of {set.Task} was taken as outward, since {angle} did not show its direction.");
        if (!showsDirection || changeDeg > 0)
        {
            return strokes;
        }

        output.AddCheck(TrialFinder.Topic, Verdict.Doubtful,
            $"Going by {angle}, {set.Task} from {set.StartS:0.##} s begins with a return stroke, and its strokes are named so.",
            $"If it began at the starting position, check the angle's sign and synchronizer.tasks.{set.Task}.outward_angle.");
        return strokes.ConvertAll(stroke => stroke with { IsOutward = !stroke.IsOutward });
    }

    private static double ValueAt(Signal signal, double[] values, double timeS)
    {
        var index = signal.IndexAt(timeS);
        return timeS >= signal.StartS && index < values.Length ? values[index] : double.NaN;
    }

    private Signal? Find(SignalKind kind, string name) =>
        output.Signals.FirstOrDefault(signal => signal.Kind == kind && signal.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private async Task<Func<double, double>?> RecordedAngleAsync(CancellationToken cancellation)
    {
        if (Find(SignalKind.Angle, outwardAngle.Name) is not { } angle)
        {
            return null;
        }

        var degrees = Differences.UnwrapDegrees(await store.LoadChannelAsync(angle, cancellation));
        return timeS => ValueAt(angle, degrees, timeS);
    }

    private async Task<Func<double, double>?> MarkerAngleAsync(Signal watched, CancellationToken cancellation)
    {
        if (await PathAsync(Find(SignalKind.Marker, "acromion_left"), cancellation) is not { } left
            || await PathAsync(Find(SignalKind.Marker, "acromion_right"), cancellation) is not { } right
            || await PathAsync(Find(SignalKind.Marker, "elbow"), cancellation) is not { } elbow
            || await PathAsync(watched, cancellation) is not { } hand)
        {
            return null;
        }

        return timeS => new ArmMarkers(left(timeS), right(timeS), elbow(timeS), hand(timeS)).AngleDeg(outwardAngle.Name);
    }

    /// <summary>A marker's position at any time. Null for a signal that is no marker.</summary>
    private async Task<Func<double, Vector3>?> PathAsync(Signal? marker, CancellationToken cancellation)
    {
        if (marker is not { Kind: SignalKind.Marker } || await store.LoadAsync(marker, cancellation) is not [var x, var y, var z])
        {
            return null;
        }

        return timeS => new((float)ValueAt(marker, x, timeS), (float)ValueAt(marker, y, timeS), (float)ValueAt(marker, z, timeS));
    }
}
