using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Sensors;

namespace Biomech.Kinematics.Fitting;

/// <summary>
/// The turn about the vertical that takes a sensor's earth frame to the one that all share, at one moment.
/// </summary>
/// <param name="Share">How far the moment lies from the knot of <paramref name="Unknown"/> to the next.</param>
internal readonly record struct Heading(int Unknown, double Share)
{
    public int NextUnknown => Share > 0 ? Unknown + 1 : Unknown;

    public double RadIn(BodyState state) => double.Lerp(state.Values[Unknown], state.Values[NextUnknown], Share);
}

/// <summary>A sensor's orientation at one moment, from which a state makes its segment's.</summary>
internal readonly record struct SegmentSample(int Segment, Quat SensorOrientation, Heading Heading)
{
    public Quat In(BodyState state) => Quat.AboutZ(Heading.RadIn(state)) * SensorOrientation * state.Mountings[Segment];
}

/// <summary>One sensor in one recording, with the unknowns of its heading.</summary>
/// <param name="Knots">The samples at which the heading is an unknown, in order, from <paramref name="FirstUnknown"/> on.</param>
internal sealed record SensorTrack(Sensor Sensor, Mirror Mirror, int[] Knots, int FirstUnknown)
{
    /// <summary>Its segment's place in <see cref="Segments.All"/>.</summary>
    public int Segment { get; } = Segments.PlaceOf(Sensor.Name);

    public Heading HeadingAt(int index)
    {
        var found = Array.BinarySearch(Knots, index);
        var before = found >= 0 ? found : Math.Max(0, ~found - 1);
        if (before == Knots.Length - 1 || index <= Knots[before])
        {
            return new Heading(FirstUnknown + before, 0);
        }

        return new Heading(
            FirstUnknown + before, (double)(index - Knots[before]) / (Knots[before + 1] - Knots[before]));
    }

    public bool IsKnownAt(int index) => Sensor.Orientations[index].IsFinite;

    public SegmentSample At(int index) => Sample(Sensor.Orientations[index], index);

    /// <summary>Any orientation of this sensor, with the heading that it has at a sample.</summary>
    public SegmentSample Sample(Quat sensorOrientation, int headingIndex) =>
        new(Segment, Mirror.Of(sensorOrientation), HeadingAt(headingIndex));
}
