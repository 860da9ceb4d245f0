namespace Biomech.Kinematics.Angles;

/// <summary>A point whose path in the room the drinking task needs. Its z is up, and its x and y are level.</summary>
internal sealed record RoomPoint(string Name)
{
    public const string Series = "room_positions";

    public static RoomPoint Hand { get; } = new(Segments.Hand);

    public static RoomPoint Wrist { get; } = new("wrist");

    public static RoomPoint Elbow { get; } = new("elbow");

    public static RoomPoint Shoulder { get; } = new(Segments.Shoulder);

    public static RoomPoint Sternum { get; } = new(Segments.Sternum);

    public static RoomPoint Glass { get; } = new("glass");

    public static RoomPoint Face { get; } = new("face");

    public IReadOnlyList<string> Channels => [$"{Name}_x", $"{Name}_y", $"{Name}_z"];

    /// <summary>The name under which its flags are kept.</summary>
    public string Source => $"{Name} in the room";
}
