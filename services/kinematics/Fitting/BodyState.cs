using Biomech.Kinematics.Geometry;
using MathNet.Numerics.LinearAlgebra;

namespace Biomech.Kinematics.Fitting;

/// <summary>One guess at everything that calibration must find, for the arm shown as a left one.</summary>
/// <param name="Mountings">Segment to sensor coordinates, by the segment's place in <see cref="Segments.All"/>.</param>
/// <param name="Values">Headings and habitual angles in radians, by unknown. The mountings' own three places each stay 0.</param>
internal sealed record BodyState(Quat[] Mountings, double[] Values)
{
    public static int MountingUnknowns => 3 * Segments.All.Count;

    /// <summary>The first of the three small turns of a mounting, about the segment's own axes.</summary>
    public static int FirstUnknownOf(int segment) => 3 * segment;

    public BodyState Copy() => new([.. Mountings], [.. Values]);

    public BodyState After(Vector<double> step)
    {
        var next = Copy();
        for (var segment = 0; segment < Mountings.Length; segment++)
        {
            var first = FirstUnknownOf(segment);
            next.Mountings[segment] *= Quat.Exp(new Vec3(step[first], step[first + 1], step[first + 2]));
        }

        for (var unknown = MountingUnknowns; unknown < Values.Length; unknown++)
        {
            next.Values[unknown] += step[unknown];
        }

        return next;
    }
}
