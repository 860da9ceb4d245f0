using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Google.Protobuf.Collections;

namespace Biomech.Kinematics.Sensors;

/// <summary>Applies the offsets and gains that a study gives for a sensor.</summary>
internal static class SensorCorrections
{
    /// <param name="setting">The key that the correction stands under, for messages.</param>
    public static ImuSamples Apply(ImuSamples samples, SensorCorrection correction, string setting)
    {
        var biasRadS = Radians.Degree * VectorOf(correction.GyroscopeBiasDegS, $"{setting}.gyroscope_bias_deg_s");
        var offsetMS2 = VectorOf(correction.AccelerometerOffsetMS2, $"{setting}.accelerometer_offset_m_s2");
        return samples with
        {
            Gyr = Corrected(samples.Gyr, biasRadS, RowsOf(correction.GyroscopeGain, $"{setting}.gyroscope_gain")),
            Acc = Corrected(
                samples.Acc, offsetMS2, RowsOf(correction.AccelerometerGain, $"{setting}.accelerometer_gain")),
        };
    }

    private static Vec3[] Corrected(Vec3[] readings, Vec3 offset, Vec3[] gainRows) =>
        Array.ConvertAll(readings, reading =>
    {
        var centred = reading - offset;
        return new Vec3(gainRows[0].Dot(centred), gainRows[1].Dot(centred), gainRows[2].Dot(centred));
    });

    private static Vec3 VectorOf(IList<double> values, string key) => values switch
    {
        [] => Vec3.Zero,
        [var x, var y, var z] => new Vec3(x, y, z),
        _ => throw new BadInputException($"{key} has {values.Count} numbers; give one for each of x, y and z."),
    };

    private static Vec3[] RowsOf(RepeatedField<double> gain, string key)
    {
        if (gain.Count == 9)
        {
            return [.. gain.Chunk(3).Select(row => VectorOf(row, key))];
        }

        var diagonal = gain.Count == 0 ? new Vec3(1, 1, 1) : VectorOf(gain, key);
        return [diagonal.X * Vec3.UnitX, diagonal.Y * Vec3.UnitY, diagonal.Z * Vec3.UnitZ];
    }
}
