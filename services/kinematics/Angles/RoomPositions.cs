using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Angles;

/// <summary>A recording's paths in the room. They all come from one source, the first that has the hand's.</summary>
internal sealed class RoomPositions(MovementRecording recording, QualityLog log)
{
    /// <summary>An average adult's, from the hips to the top of the breastbone. A round value of ours.</summary>
    private const double UsualTrunkM = 0.45;

    /// <summary>In metres.</summary>
    public OrderedDictionary<string, double[]> Channels { get; } = [];

    public bool IsWanted => recording.IsOfDrinking && Channels.Count == 0;

    public void Add(string measuredBy, RoomPoint point, IReadOnlyList<string> sources, Func<int, Vec3> positionAt)
    {
        foreach (var (channel, values) in point.Channels.Zip(Vec3.Unzip([.. recording.Grid.All.Indices.Select(positionAt)])))
        {
            Channels[channel] = values;
        }

        log.Inherit(point.Source, sources);
        log.Details.RoomSource = measuredBy;
    }

    /// <summary>Chains the segments from the hips, which stay on the seat. Without the trunk's, the shoulder stays in place.</summary>
    /// <param name="sourcesOf">The names under which a segment's flags are kept.</param>
    public void AddChain(string measuredBy, BodyTracks body, Func<string, IEnumerable<string>> sourcesOf)
    {
        if (!IsWanted || !body.IsSeen(Segments.UpperArm) || !body.IsSeen(Segments.Forearm))
        {
            return;
        }

        var lengths = recording.Settings.Lengths;
        var places = new Vec3[recording.Grid.Length];
        var sources = new List<string>();
        void Extend(string segment, Vec3 byM)
        {
            places = [.. places.Zip(body.Orientations[segment], (place, orientation) => place + (orientation * byM))];
            sources.AddRange(sourcesOf(segment));
        }

        void Name(RoomPoint point) => Add(measuredBy, point, sources, index => places[index]);

        if (body.IsSeen(Segments.Sternum))
        {
            Extend(Segments.Sternum, (lengths.HasTrunkM ? lengths.TrunkM : UsualTrunkM) * Vec3.UnitZ);
            if (lengths.HasTrunkM)
            {
                Name(RoomPoint.Sternum);
            }

            Extend(Segments.Sternum, lengths.HalfShouldersM * Vec3.UnitY);
        }
        else
        {
            measuredBy += "-without-trunk";
        }

        Name(RoomPoint.Shoulder);
        Extend(Segments.UpperArm, -lengths.UpperArmM * Vec3.UnitZ);
        Name(RoomPoint.Elbow);
        Extend(Segments.Forearm, -lengths.ForearmM * Vec3.UnitZ);
        Name(RoomPoint.Wrist);
        Extend(body.IsSeen(Segments.Hand) ? Segments.Hand : Segments.Forearm, -lengths.HandM * Vec3.UnitZ);
        Name(RoomPoint.Hand);
    }
}
