using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;

namespace Biomech.Kinematics.Sensors;

/// <summary>An inertial sensor whose orientation has been found.</summary>
/// <param name="Orientations">Sensor to a z-up earth frame; missing where the samples are. A magnetometer has not turned them.</param>
internal sealed record Sensor(string Name, ImuSamples Samples, Vec3 BiasRadS, Quat[] Orientations)
{
    /// <summary>
    /// One for each run that has a heading of its own, in order. Empty for a sensor on no body segment.
    /// </summary>
    public IReadOnlyList<HeadingDrift> Drifts { get; init; } = [];

    /// <summary>What its magnetometer met, freed of any hard-iron offset.</summary>
    public MagneticField? Field { get; init; }

    /// <summary>Its mean orientation in the neutral pose, if the recording has one that it was still in.</summary>
    public Quat? InPose { get; init; }

    /// <summary>Its orientations were recorded ready-made, so its samples hold no real acceleration.</summary>
    public bool IsReadyMade { get; init; }

    /// <summary>Whether its own signals point north, however well.</summary>
    public bool KnowsNorth => IsReadyMade || Field is not null;

    public Vec3 RateAt(int index) => Samples.Gyr[index] - BiasRadS;

    /// <summary>East-north-up where it has a magnetometer.</summary>
    public Quat[] OrientationsToNorth()
    {
        if (Samples.Mag is null)
        {
            return Orientations;
        }

        var turned = Orientations.ToArray();
        foreach (var run in Samples.KnownRuns())
        {
            var part = Orientations[run.Range];
            MagneticHeading.Align(part, Samples.Part(run), Samples.Mag[run.Range]);
            part.CopyTo(turned, run.Start);
        }

        return turned;
    }
}
