using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Fitting;

/// <summary>The two sides of a joint at one moment.</summary>
/// <param name="Proximal">Null to take the distal segment against the room.</param>
internal readonly record struct JointSample(SegmentSample? Proximal, SegmentSample Distal)
{
    /// <summary>Three for each mounting, two for each heading, and room for one of the caller's.</summary>
    public const int MostSlopes = 11;

    /// <summary>The distal segment's rotation in the proximal one, and the vertical in the distal one.</summary>
    public (Quat Joint, Vec3 Up) In(BodyState state)
    {
        var distal = Distal.In(state);
        var joint = Proximal is { } proximal ? proximal.In(state).Inverse * distal : distal;
        return (joint, distal.Up);
    }

    /// <summary>How an angle of this joint changes with each unknown.</summary>
    /// <param name="gradient">How it changes as the distal segment turns about its own axes.</param>
    /// <returns>How many slopes were written.</returns>
    public int WriteSlopes(Vec3 gradient, Quat joint, Vec3 up, Span<Slope> slopes)
    {
        var byHeading = gradient.Dot(up);
        var count = Write(Distal, gradient, byHeading, slopes);
        if (Proximal is { } proximal)
        {
            // Turning the proximal side one way is turning the distal side the other.
            count += Write(proximal, -(joint * gradient), -byHeading, slopes[count..]);
        }

        return count;
    }

    private static int Write(SegmentSample side, Vec3 byMounting, double byHeading, Span<Slope> slopes)
    {
        var first = BodyState.FirstUnknownOf(side.Segment);
        slopes[0] = new Slope(first, byMounting.X);
        slopes[1] = new Slope(first + 1, byMounting.Y);
        slopes[2] = new Slope(first + 2, byMounting.Z);
        slopes[3] = new Slope(side.Heading.Unknown, (1 - side.Heading.Share) * byHeading);
        slopes[4] = new Slope(side.Heading.NextUnknown, side.Heading.Share * byHeading);
        return 5;
    }
}
