using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Storage;
using Biomech.Kinematics.Geometry;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Angles;

/// <summary>
/// Urra's planar angles from camera markers. They are taken in the laboratory's frame, so they include any lean of the trunk.
/// </summary>
internal sealed class MarkerAngles(IChunkStore store, IReadOnlyList<Signal> markers, Side side, AngleSeries series, QualityLog log)
{
    private const string Topic = "Markers";

    public async Task AddAllAsync(MarkerSettings settings, ShoulderForm[] forms, CancellationToken cancellation)
    {
        var (forward, up) =
            (Vec3.ParseAxis(settings.ForwardAxis, "markers.forward_axis"), Vec3.ParseAxis(settings.UpAxis, "markers.up_axis"));
        if (forward.Dot(up) != 0)
        {
            throw new BadInputException("kinematics.markers.forward_axis and up_axis are the same axis; give two different ones.");
        }

        var outward = (side == Side.Right ? -1 : 1) * up.Cross(forward);
        async Task<Marker?> LoadAsync(Side of, params string[] roles)
        {
            // The first role that was seen for 85% of the time, else the best seen.
            var signal = roles.SelectMany(
                role => markers.Where(one => Is(one, $"{role}_{SettingNames.Of(of)}") || (of == side && Is(one, role))))
                .MinBy(one => Math.Max(0.15, one.Samples.MissingCount / (3.0 * one.Samples.Length)));
            if (signal is null)
            {
                return null;
            }

            log.FlagGapsOf(signal.Name, signal);
            var points = Vec3.Zip([.. (await store.LoadAsync(signal, cancellation)).Select(axis => series.Grid.Resample(signal, axis))]);
            return new Marker(
                signal.Name, Array.ConvertAll(points, point => new Vec3(point.Dot(forward), point.Dot(outward), point.Dot(up))));
        }

        if (side == Side.Unspecified || await LoadAsync(side, "acromion") is not { } shoulder
            || await LoadAsync(side, "elbow") is not { } elbow)
        {
            log.Output.AddCheck(Topic, Verdict.Doubtful, "The markers give no angles.",
                "Give the recording a side, and name its markers acromion_left, acromion_right, elbow, wrist_radial, hand and finger.");
            return;
        }

        var other = await LoadAsync(side == Side.Left ? Side.Right : Side.Left, "acromion");
        if (AxesArePlausible(shoulder, other, elbow))
        {
            Add(forms, shoulder, other, elbow, await LoadAsync(side, "wrist_radial", "wrist", "hand", "finger"));
            var origin = Vec3.Median([.. shoulder.Points.Where(point => point.IsFinite)]);
            foreach (var (point, marker) in
                new[] { ("acromion", shoulder), ("elbow", elbow), ("hand", await LoadAsync(side, "finger", "hand")) })
            {
                if (marker is not null)
                {
                    series.AddPosition(point, [marker.Name], at => marker.Points[at] - origin);
                }
            }

            log.Output.Describe("Planar angles were computed from camera markers in the laboratory's frame (Urra).");
        }
    }

    private static bool Is(Signal marker, string name) => marker.Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    private bool AxesArePlausible(Marker shoulder, Marker? other, Marker elbow)
    {
        var lowest = elbow.Points.Zip(shoulder.Points, (low, high) => (low - high).Unit.Z).Where(double.IsFinite).Percentile(5);
        var across = other?.Points.Zip(shoulder.Points, (far, near) => (near - far).Unit.Y).Where(double.IsFinite).Median();
        if (lowest > -0.2 || across < 0.7)
        {
            log.Output.AddCheck(Topic, Verdict.Bad,
                across < 0.7 ? "The acromion markers do not lie left and right of each other, so the markers give no angles."
                    : $"{elbow.Name} never lies below {shoulder.Name}, so the markers give no angles.",
                "Check their names, and kinematics.markers.forward_axis and up_axis.");
            return false;
        }

        return true;
    }

    private void Add(ShoulderForm[] forms, Marker shoulder, Marker? other, Marker elbow, Marker? wrist)
    {
        Vec3 Upper(int at) => (elbow.Points[at] - shoulder.Points[at]).Unit;
        if (other is not null)
        {
            series.Add(ArmAngles.TrunkLateralFlexion, [shoulder.Name, other.Name],
                at => -JointAngles.Atan2(shoulder.Points[at].Z - other.Points[at].Z, shoulder.Points[at].Y - other.Points[at].Y));
        }

        series.AddArmDirection([shoulder.Name, elbow.Name], forms, Upper);
        if (wrist is not null)
        {
            Vec3 Fore(int at) => (wrist.Points[at] - elbow.Points[at]).Unit;
            series.Add(ArmAngles.ShoulderRotation, [elbow.Name, wrist.Name], at => JointAngles.Atan2(Fore(at).Y, Fore(at).X),
                at => double.Hypot(Fore(at).X, Fore(at).Y) < JointAngles.LeastLever);
            series.Add(ArmAngles.ElbowFlexion, [shoulder.Name, elbow.Name, wrist.Name], at => Upper(at).DegreesTo(Fore(at)));
            series.Add(ArmAngles.ElbowInnerAngle, [shoulder.Name, elbow.Name, wrist.Name], at => 180 - Upper(at).DegreesTo(Fore(at)));
        }
    }

    /// <param name="Points">Forward, outward and up, in metres.</param>
    private sealed record Marker(string Name, Vec3[] Points);
}
