namespace Biomech.Kinematics;

/// <summary>
/// The body segments. With the trunk upright and the arm hanging, palm to the thigh, each has x forward, y left and z
/// up.
/// </summary>
internal static class Segments
{
    public const string Sternum = "sternum";
    public const string Shoulder = "shoulder";
    public const string UpperArm = "upper_arm";
    public const string Forearm = "forearm";
    public const string Hand = "hand";
    public const string Thumb = "thumb";
    public const string Index = "index";
    public const string Middle = "middle";

    private static readonly string[] InOrder = [Sternum, Shoulder, UpperArm, Forearm, Hand, Thumb, Index, Middle];

    public static IReadOnlyList<string> All => InOrder;

    /// <summary>From the trunk outwards.</summary>
    public static IReadOnlyList<(string Proximal, string Distal)> Joints { get; } =
        [(Sternum, UpperArm), (UpperArm, Forearm), (Forearm, Hand), (Hand, Thumb), (Hand, Index), (Hand, Middle)];

    /// <summary>Its place in <see cref="All"/>.</summary>
    public static int PlaceOf(string segment) => Array.IndexOf(InOrder, segment);

    public static bool IsTrunk(string segment) => segment is Sternum or Shoulder;

    /// <summary>The segment that it hangs from. Null for the trunk.</summary>
    public static string? ProximalTo(string segment) =>
        Joints.FirstOrDefault(joint => joint.Distal == segment).Proximal;
}
