using Biomech.Kinematics.Angles;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Markers;

/// <summary>The paths of the drinking task from whichever markers there are. The hand's alone will do.</summary>
internal static class RoomMarkers
{
    /// <summary>Whether every marker is one that the task uses without angles, so that none can be a misnamed one of the arm.</summary>
    public static bool AreForTimesAlone(MarkerSet markers)
    {
        Landmark[] withoutAngles = [Landmark.BackOfHand, Landmark.Sternum, Landmark.Glass, Landmark.Face];
        return withoutAngles.Count(landmark => markers[landmark] is not null) == markers.Count;
    }

    /// <param name="up">In the laboratory's axes.</param>
    public static void AddTo(RoomPositions room, string measuredBy, MarkerSet markers, Vec3 up)
    {
        if (!room.IsWanted || markers[Landmark.BackOfHand] is not { } hand)
        {
            return;
        }

        var levelling = Quat.Levelling(up);
        void Add(RoomPoint point, params Marker?[] around)
        {
            if (around.OfType<Marker>().ToList() is { Count: > 0 } used)
            {
                room.Add(measuredBy, point, [MarkerChecks.Scale, .. used.Select(marker => marker.Source)], index =>
                    levelling * Vec3.Mean([.. used.Select(marker => marker.Points[index])]));
            }
        }

        Add(RoomPoint.Hand, hand);
        Add(RoomPoint.Wrist, markers[Landmark.EndOfForearm], markers[Landmark.UlnarStyloid]);
        Add(RoomPoint.Elbow, markers[Landmark.LateralEpicondyle], markers[Landmark.MedialEpicondyle]);
        Add(RoomPoint.Shoulder, markers[Landmark.ShoulderCentre] ?? markers[Landmark.Acromion]);
        Add(RoomPoint.Sternum, markers[Landmark.Sternum]);
        Add(RoomPoint.Glass, markers[Landmark.Glass]);
        Add(RoomPoint.Face, markers[Landmark.Face]);
    }
}
