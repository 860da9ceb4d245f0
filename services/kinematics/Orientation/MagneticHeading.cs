using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Orientation;

/// <summary>Turns level orientations about the vertical until y points to magnetic north. It never changes their inclination.</summary>
internal static class MagneticHeading
{
    private const double Degree = Math.PI / 180;

    // A field whose level and vertical parts lie further than this share of its strength from the usual ones is disturbed.
    private const double FieldTolerance = 0.1;
    private const double HeadingSdRad = 2 * Degree;

    // Only the level part, about a third of the field, points north; a disturbance therefore turns it three times as far.
    private const double HeadingSdPerDeviation = 3;
    private const double DriftNoiseRad = 0.03 * Degree;
    private const double DriftNoisePerRadS = 0.001;
    private const double DriftRateSdRadS = 0.03 * Degree;

    /// <summary>Works in place.</summary>
    /// <returns>The share of the time in which the field was undisturbed. At 0, nothing was changed.</returns>
    public static double Align(Quat[] orientations, ImuSamples samples, Vec3[] mag)
    {
        var blocks = samples.Blocks(Rests.BlockS);
        var (fields, squaredRates) = (new Vec3[blocks.Length], new double[blocks.Length]);
        for (var block = 0; block < blocks.Length; block++)
        {
            for (var index = blocks[block].Start; index < blocks[block].End; index++)
            {
                fields[block] += orientations[index] * mag[index] / blocks[block].Length;
                squaredRates[block] += samples.Gyr[index].LengthSquared / blocks[block].Length;
            }
        }

        var deviations = Deviations(fields);
        var first = Array.FindIndex(deviations, deviation => deviation < FieldTolerance);
        if (first < 0)
        {
            return 0;
        }

        var filter = new KalmanSmoother(Math.PI, DriftRateSdRadS);
        filter.State[0] = (Math.PI / 2) - fields[first].Azimuth;
        var headings = new double[blocks.Length];
        TransitionEntry[] drift = [new(0, 1, Rests.BlockS)];
        for (var block = 0; block < blocks.Length; block++)
        {
            var noise = (DriftNoiseRad * DriftNoiseRad) + (DriftNoisePerRadS * DriftNoisePerRadS * squaredRates[block]);
            filter.Predict(drift, [noise * Rests.BlockS, DriftRateSdRadS * DriftRateSdRadS * Rests.BlockS / 100]);
            if (deviations[block] < FieldTolerance)
            {
                var sd = HeadingSdRad + (HeadingSdPerDeviation * deviations[block]);
                filter.Observe(Math.IEEERemainder((Math.PI / 2) - fields[block].Azimuth - filter.State[0], Math.Tau),
                    sd * sd / Rests.BlockS, (0, 1));
            }

            headings[block] = filter.State[0];
        }

        InertialSmoother.TurnBlockwise(
            orientations, blocks, [.. filter.Corrections().Zip(headings, (later, so) => Quat.AboutZ(so + later[0]))]);
        return deviations.Count(deviation => deviation < FieldTolerance) / (double)blocks.Length;
    }

    /// <summary>The furthest that the field strays from its commonest strength and dip within half a second of each block.</summary>
    private static double[] Deviations(Vec3[] fields)
    {
        var shapes = Array.ConvertAll(fields, field => new Vec3(double.Hypot(field.X, field.Y), 0, field.Z));
        var candidates = shapes.Where((shape, block) => block % (1 + (shapes.Length / 200)) == 0 && shape.X > 0).ToArray();
        Vec3[] Near(Vec3 centre) => Array.FindAll(candidates, shape => (shape - centre).Length < FieldTolerance / 2 * centre.Length);
        var usual = candidates.Length == 0 ? Vec3.Missing : Vec3.Median(Near(candidates.MaxBy(shape => Near(shape).Length)));
        var deviations = Array.ConvertAll(shapes, shape => (shape - usual).Length / usual.Length);
        return [.. deviations.Select((own, block) => double.IsNaN(own)
            ? own
            : deviations[Rests.Around(block, 5, deviations.Length)].Max())];
    }
}
