using System.Numerics;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Numerics;
using MathNet.Numerics.Statistics;

namespace Biomech.Synchronizer.Trials;

/// <summary>Tells a set's outward strokes from its returns by the sign of an angle's change, wherever the set began (Urra).</summary>
internal sealed class StrokeDirection(IChunkStore store, StepOutput output, TaskTiming timing)
{
    // An angle that moves less than this is not the one that the set exercises.
    private const double LeastChangeDeg = 5;

    private string AngleName => timing.OutwardAngle.TrimStart('-');

    /// <param name="strokes">Counted from the set's start, with the first as outward. They stay so where the angle is unknown.</param>
    public async Task<List<(IndexRun Run, bool IsOutward)>> OrientAsync(
        List<(IndexRun Run, bool IsOutward)> strokes, Trial set, Signal watched, CancellationToken cancellation)
    {
        if (AngleName == "" || strokes.Count == 0)
        {
            return strokes;
        }

        var angleDeg = await RecordedAngleAsync(cancellation) ?? await MarkerAngleAsync(watched, cancellation) ?? (_ => double.NaN);
        double At(int index) => angleDeg(watched.TimeOf(watched.IndexAt(set.StartS) + index));
        var sign = timing.OutwardAngle.StartsWith('-') ? -1 : 1;
        var outwardChangeDeg = strokes
            .Select(stroke => (stroke.IsOutward ? sign : -sign) * (At(stroke.Run.End - 1) - At(stroke.Run.Start)))
            .Where(double.IsFinite).Median();
        var method = Math.Abs(outwardChangeDeg) > LeastChangeDeg
            ? $"The direction of the strokes of {set.Task} was taken from the sign of the change in {AngleName}."
            : $"The first stroke of {set.Task} was taken as outward, since {AngleName} did not show its direction.";
        output.Methods.Add(output.Methods.Contains(method) ? [] : [method]);
        if (outwardChangeDeg is double.NaN or >= -LeastChangeDeg)
        {
            return strokes;
        }

        output.AddCheck("Trials", Verdict.Doubtful,
            $"Going by {AngleName}, {set.Task} from {set.StartS:0.##} s begins with a return stroke, and its strokes are named so.",
            $"If it began at the starting position, check the angle's sign and synchronizer.tasks.{set.Task}.outward_angle.");
        return strokes.ConvertAll(stroke => (stroke.Run, !stroke.IsOutward));
    }

    private static double ValueAt(Signal signal, double[] values, double timeS) =>
        timeS >= signal.StartS && signal.IndexAt(timeS) < values.Length ? values[signal.IndexAt(timeS)] : double.NaN;

    private Signal? Find(SignalKind kind, string name) =>
        output.Signals.FirstOrDefault(signal => signal.Kind == kind && signal.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private async Task<Func<double, double>?> RecordedAngleAsync(CancellationToken cancellation)
    {
        if (Find(SignalKind.Angle, AngleName) is not { } angle)
        {
            return null;
        }

        var degrees = Differences.UnwrapDegrees((await store.LoadAsync(angle, cancellation))[0]);
        return timeS => ValueAt(angle, degrees, timeS);
    }

    /// <summary>Taken against the line of the shoulders, so that it needs neither the laboratory's axes nor the recording's side.</summary>
    private async Task<Func<double, double>?> MarkerAngleAsync(Signal watched, CancellationToken cancellation)
    {
        async Task<Func<double, Vector3>?> PathAsync(Signal? marker) =>
            marker is { Kind: SignalKind.Marker } && await store.LoadAsync(marker, cancellation) is [var x, var y, var z]
                ? timeS => new((float)ValueAt(marker, x, timeS), (float)ValueAt(marker, y, timeS), (float)ValueAt(marker, z, timeS))
                : null;

        if (await PathAsync(Find(SignalKind.Marker, "acromion_left")) is not { } left
            || await PathAsync(Find(SignalKind.Marker, "acromion_right")) is not { } right
            || await PathAsync(Find(SignalKind.Marker, "elbow")) is not { } elbow
            || await PathAsync(watched) is not { } hand)
        {
            return null;
        }

        return timeS => AngleOf(left(timeS), right(timeS), elbow(timeS), hand(timeS));
    }

    private double AngleOf(Vector3 left, Vector3 right, Vector3 elbow, Vector3 hand)
    {
        static double Between(Vector3 one, Vector3 other) =>
            double.RadiansToDegrees(Math.Atan2(Vector3.Cross(one, other).Length(), Vector3.Dot(one, other)));

        var (own, far) = Vector3.Distance(elbow, left) < Vector3.Distance(elbow, right) ? (left, right) : (right, left);
        var (outwards, upperArm, forearm) = (own - far, elbow - own, hand - elbow);
        return AngleName switch
        {
            // With either acromion unseen, there is no telling whose arm it is.
            _ when float.IsNaN(outwards.X) => double.NaN,
            "shoulder_abduction" => 90 - Between(upperArm, outwards),
            "shoulder_rotation" => 90 - Between(forearm, outwards),
            "elbow_flexion" => Between(upperArm, forearm),
            _ => double.NaN,
        };
    }
}
