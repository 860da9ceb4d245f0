using MathNet.Numerics.Distributions;

namespace Biomech.Simulation.Movement;

/// <summary>A suit's magnetometers and the field that they are in.</summary>
/// <param name="Seed">For each sensor's hard iron, which stays the same from one recording to the next.</param>
public sealed record Magnetometers(int Seed)
{
    // The earth's field in central Europe.
    private static readonly Point EarthUt = new(20, -44, 0);

    // A table's steel frame, as one dipole in front of the hips, and the distance at which its strength is given.
    private static readonly Point SteelM = new(0.6, -0.2, 0);
    private static readonly Point SteelAxis = new(0, 0.6, 0.8);
    private const double SteelDistanceM = 0.4;

    /// <summary>The field of steel in front of the person, 0.4 m to its side. With 0 the field is even.</summary>
    public double SteelUt { get; init; }

    /// <summary>The SD of each axis's constant offset, from magnetised parts in the sensor.</summary>
    public double HardIronSdUt { get; init; }

    /// <summary>At a place in the room, for a person who faces this way.</summary>
    internal Point FieldUt(Point placeM, Rotation facing)
    {
        var awayM = placeM + (-1 * (facing * SteelM));
        var distanceM = Math.Sqrt(awayM.Dot(awayM));
        var direction = 1 / distanceM * awayM;
        var axis = facing * SteelAxis;
        var dipole = (3 * axis.Dot(direction) * direction) + (-1 * axis);
        return EarthUt + (SteelUt * Math.Pow(SteelDistanceM / distanceM, 3) * dipole);
    }

    /// <summary>In the order of <see cref="SensorSuit.AllSegments"/>.</summary>
    internal Point[] HardIronUt()
    {
        var random = new Random(Seed);
        double Offset() => Normal.Sample(random, 0, HardIronSdUt);
        return [.. SensorSuit.AllSegments.Select(_ => new Point(Offset(), Offset(), Offset()))];
    }
}
