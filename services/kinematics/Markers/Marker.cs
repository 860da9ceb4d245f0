using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Kinematics.Geometry;
using MathNet.Numerics.Statistics;

namespace Biomech.Kinematics.Markers;

/// <param name="Points">In the laboratory's frame, in metres. Repairs change them in place.</param>
internal sealed record Marker(string Name, Vec3[] Points)
{
    /// <summary>The name under which its flags are kept. A sensor may have the same name as a marker.</summary>
    public string Source => $"marker {Name}";

    public double MedianDistanceTo(Marker other) =>
        Points.Zip(other.Points, (own, far) => (own - far).Length).Where(double.IsFinite).Median();
}

/// <summary>A place on the body, with the names that laboratories give it.</summary>
/// <param name="Names">The best first. Each may end in the side, as <c>elbow_left</c>.</param>
/// <param name="SidedNames">Those that follow an L or an R, as in Plug-in Gait.</param>
internal sealed record Landmark(string[] Names, params string[] SidedNames)
{
    public static Landmark C7 { get; } = new(["c7"]);

    /// <summary>Plug-in Gait's marker lies two vertebrae lower.</summary>
    public static Landmark T8 { get; } = new(["t8", "t10"]);

    public static Landmark JugularNotch { get; } = new(["ij", "clav"]);

    public static Landmark Xiphoid { get; } = new(["px", "strn"]);

    public static Landmark Acromion { get; } = new(["acromion", "ac"], "sho", "ac", Segments.Shoulder);

    public static Landmark ShoulderCentre { get; } = new(["gh", "ghjc"], "sjc", "gh");

    public static Landmark LateralEpicondyle { get; } = new(["el", "elbow"], "elb", "el", "elbow");

    public static Landmark MedialEpicondyle { get; } = new(["em"], "melb", "elbm", "mep", "em");

    public static Landmark RadialStyloid { get; } = new(["rs", "wrist_radial"], "wra", "rs");

    public static Landmark UlnarStyloid { get; } = new(["us", "wrist_ulnar"], "wrb", "us");

    public static Landmark IndexKnuckle { get; } = new(["mcp2"], "mcp2");

    public static Landmark MiddleKnuckle { get; } = new(["mcp3", "hand"], "mcp3", "fin");

    public static Landmark LittleKnuckle { get; } = new(["mcp5"], "mcp5");

    /// <summary>For planar angles: anything that shows where the forearm points.</summary>
    public static Landmark EndOfForearm { get; } = new(["wrist_radial", "rs", "wrist", "hand", "finger"], "wra", "fin", "wrist");

    /// <summary>For planar angles: the point whose path is measured.</summary>
    public static Landmark EndOfHand { get; } = new(["finger", "hand", "mcp3"], "fin");

    /// <summary>For the drinking task: the point whose path is measured.</summary>
    public static Landmark BackOfHand { get; } =
        new(["hand", "mcp3", "mcp2", "finger", "wrist", "wrist_radial", "rs"], "hand", "mcp3", "fin", "wrist", "wra");

    public static Landmark Sternum { get; } = new(["sternum", "ij", "clav", "thorax", "chest", "px", "strn"]);

    public static Landmark Hip { get; } = new(["hip"], "hip");

    public static Landmark Glass { get; } = new(["glass", "cup"]);

    public static Landmark Face { get; } = new(["face", "forehead", "nose"]);

    /// <param name="isMeasuredArm">A name without a side belongs to the arm that is measured.</param>
    public IEnumerable<string> NamesOn(Side side, bool isMeasuredArm)
    {
        var sideName = SettingNames.Of(side);
        foreach (var name in Names)
        {
            yield return $"{name}_{sideName}";
            if (isMeasuredArm)
            {
                yield return name;
            }
        }

        foreach (var name in SidedNames.Where(_ => side != Side.Unspecified))
        {
            yield return $"{sideName[0]}{name}";
        }
    }
}
