using Biomech.Kinematics.Geometry;
using Biomech.Numerics;

namespace Biomech.Kinematics.Orientation;

/// <summary>
/// The field that a magnetometer met, block by block, in the earth frame of its sensor's orientations.
/// </summary>
/// <param name="UsualShape">The commonest level part (x) and vertical part (z). Missing when no field was recorded.</param>
/// <param name="Deviations">The furthest that the shape strays from that within half a second, as a share of its strength.</param>
internal sealed record MagneticField(IndexRun[] Blocks, Vec3[] Fields, Vec3 UsualShape, double[] Deviations)
{
    /// <summary>A field that deviates by more is disturbed (Laidig and Seel 2023).</summary>
    public const double Tolerance = 0.1;

    private const int MostCandidates = 200;
    private const int BlocksEitherSide = 5;

    public double UndisturbedShare => Deviations.Count(deviation => deviation < Tolerance) / (double)Deviations.Length;

    public static MagneticField Of(Quat[] orientations, ImuSamples samples, Vec3[] mag)
    {
        var blocks = samples.Blocks(Rests.BlockS);
        var fields = new Vec3[blocks.Length];
        for (var block = 0; block < blocks.Length; block++)
        {
            for (var index = blocks[block].Start; index < blocks[block].End; index++)
            {
                fields[block] += orientations[index] * mag[index] / blocks[block].Length;
            }
        }

        var shapes = Array.ConvertAll(fields, ShapeOf);
        var usual = Commonest(shapes);
        var deviations = Array.ConvertAll(shapes, shape => (shape - usual).Length / usual.Length);
        double Widened(double own, int block) =>
            double.IsNaN(own) ? own : deviations[Rests.Around(block, BlocksEitherSide, deviations.Length)].Max();
        return new MagneticField(blocks, fields, usual, [.. deviations.Select(Widened)]);
    }

    /// <summary>Strength and dip, without the heading.</summary>
    public static Vec3 ShapeOf(Vec3 field) => new(double.Hypot(field.X, field.Y), 0, field.Z);

    private static Vec3 Commonest(Vec3[] shapes)
    {
        var step = 1 + (shapes.Length / MostCandidates);
        var candidates = shapes.Where((shape, block) => block % step == 0 && shape.X > 0).ToArray();
        if (candidates.Length == 0)
        {
            return Vec3.Missing;
        }

        Vec3[] Near(Vec3 centre) =>
            Array.FindAll(candidates, shape => (shape - centre).Length < Tolerance / 2 * centre.Length);
        return Vec3.Median(Near(candidates.MaxBy(shape => Near(shape).Length)));
    }
}
