using Biomech.Contracts.V1;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Markers;

/// <summary>Which way is up in a laboratory, going by a person who sits upright at a table as the recording opens or closes.</summary>
internal static class SeatedVertical
{
    private const double OpeningS = 0.5;

    // Our own limits: how far the body's line may be from the stated axis, and else from another axis of the laboratory.
    private const double MostFromStatedDeg = 55;
    private const double MostFromOtherDeg = 35;

    // From below to above, the most nearly vertical first.
    private static readonly (Landmark Lower, Landmark Upper)[] Lines =
    [
        (Landmark.Hip, Landmark.Acromion), (Landmark.Sternum, Landmark.Face),
        (Landmark.LateralEpicondyle, Landmark.Face), (Landmark.LateralEpicondyle, Landmark.Acromion),
    ];

    public static Vec3 Find(MarkerSet markers, MovementRecording recording, QualityLog log)
    {
        var stated = Vec3.ParseAxis(recording.Settings.Markers.UpAxis, "markers.up_axis");
        var directions = Lines.Select(line => Directions(markers[line.Lower], markers[line.Upper])).FirstOrDefault(seen => seen.Count > 0);
        if (directions is null)
        {
            return stated;
        }

        var count = recording.Grid.SamplesIn(OpeningS);
        Vec3[] atEnds = [Vec3.Median([.. directions.Take(count)]).Unit, Vec3.Median([.. directions.TakeLast(count)]).Unit];
        double LeanDeg(Vec3 vertical) => atEnds.Min(direction => direction.DegreesTo(vertical));
        var nearest = Vec3.SignedAxes.MinBy(LeanDeg);
        if (LeanDeg(nearest) < MostFromOtherDeg)
        {
            return nearest;
        }

        if (LeanDeg(stated) < MostFromStatedDeg)
        {
            return stated;
        }

        log.Check(MarkerSet.Topic, Verdict.Doubtful,
            "No axis of the laboratory is upright, so up was taken from the person's first posture and may be some degrees off.",
            "Check the markers' names, and export them in a level frame.");
        return atEnds[0];
    }

    private static List<Vec3> Directions(Marker? lower, Marker? upper) => lower is null || upper is null
        ? []
        : [.. lower.Points.Zip(upper.Points, (below, above) => (above - below).Unit).Where(direction => direction.IsFinite)];
}
