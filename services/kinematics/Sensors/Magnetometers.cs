using Biomech.Contracts.V1;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;
using Biomech.Numerics;
using MathNet.Numerics.Statistics;
using static Biomech.Kinematics.Geometry.Radians;

namespace Biomech.Kinematics.Sensors;

/// <summary>Where north lay at a sample, as an azimuth in the sensor's own earth frame.</summary>
/// <param name="SdRad">How far it may be from the sensor's other readings.</param>
internal readonly record struct NorthReading(int Index, double AzimuthRad, double SdRad);

/// <summary>What a sensor says about north, and how far it is to be trusted.</summary>
/// <param name="BiasSdRad">How far all its readings together may be from the north of the other sensors.</param>
internal sealed record Compass(IReadOnlyList<NorthReading> Readings, double BiasSdRad);

/// <summary>
/// Judges magnetometers. A disturbance that changes the field's strength or dip is seen directly, and is taken to turn
/// the field about as much sideways, where it cannot be seen.
/// </summary>
internal static class Magnetometers
{
    private const string Topic = "Magnetometer";
    private const double WindowS = 5;
    private const int MostWindows = 60;

    // What a calibrated magnetometer reaches in an even field.
    private const double LeastSdRad = 2 * Degree;
    private const double LeastBiasSdRad = 3 * Degree;

    /// <summary>
    /// Of a device's own heading. Ten people's sensors differed by 8° between trunk and upper arm (McInnes et al.
    /// 2025).
    /// </summary>
    private const double DeviceBiasSdRad = 5 * Degree;

    /// <summary>A smaller offset, as a share of the field, is not worth a line in the report.</summary>
    private const double NotableOffsetShare = 0.02;

    private const double LeastUndisturbedShare = 0.3;

    /// <summary>Frees a sensor's magnetometer of its hard-iron offset, and finds the field that it met.</summary>
    public static Sensor WithField(Sensor sensor, QualityLog log)
    {
        if (sensor.Samples.Mag is not { } raw)
        {
            return sensor;
        }

        var offset = HardIron.Offset(sensor.Orientations, sensor.Samples, raw);
        var mag = Array.ConvertAll(raw, reading => reading - offset);
        var field = MagneticField.Of(sensor.Orientations, sensor.Samples, mag);
        if (!field.UsualShape.IsFinite)
        {
            log.Check(Topic, Verdict.Doubtful,
                $"The magnetometer of {sensor.Name} reads nothing, so it was left out.", "Check its columns.");
            return sensor with { Samples = sensor.Samples with { Mag = null } };
        }

        var offsetShare = offset.Length / field.UsualShape.Length;
        if (offsetShare > NotableOffsetShare)
        {
            log.Check(Topic, Verdict.Good,
                $"An offset of {100 * offsetShare:0}% of the field was removed from {sensor.Name}.");
        }

        // A worn sensor has its joints to fall back on, and its angles say how sure they are.
        if (field.UndisturbedShare < LeastUndisturbedShare && !Segments.All.Contains(sensor.Name))
        {
            log.Check(Topic, Verdict.Doubtful,
                $"The magnetic field at {sensor.Name} was undisturbed for only {100 * field.UndisturbedShare:0}% of the time.",
                "Set kinematics.use_magnetometer to false, or record away from steel.");
        }

        log.Describe(
            "Magnetometers were freed of any hard-iron offset, and gave the heading as far as their fields were steady and alike.");
        return sensor with { Samples = sensor.Samples with { Mag = mag }, Field = field };
    }

    /// <summary>Null for a sensor that does not know north.</summary>
    /// <param name="suit">All the sensors that were worn with it.</param>
    public static Compass? CompassOf(Sensor sensor, IEnumerable<Sensor> suit)
    {
        if (sensor.IsReadyMade)
        {
            var knots = sensor.Drifts.SelectMany(drift => drift.Knots);
            return new Compass(
                [.. knots.Select(knot => new NorthReading(knot, Math.PI / 2, LeastSdRad))], DeviceBiasSdRad);
        }

        if (sensor.Field is not { } field)
        {
            return null;
        }

        var windowBlocks = Math.Max((int)(WindowS / Rests.BlockS), field.Blocks.Length / MostWindows);
        var readings = new IndexRun(0, field.Blocks.Length)
            .Where(block => field.Fields[block].IsFinite)
            .SelectMany(run => run.CutEvenly(windowBlocks))
            .Select(window => ReadingIn(window, field))
            .Where(reading => double.IsFinite(reading.SdRad))
            .ToList();
        if (readings.Count == 0)
        {
            return null;
        }

        var unlikeness = suit.Where(other => other.Name != sensor.Name && other.Field is not null)
            .Select(other => (other.Field!.UsualShape - field.UsualShape).Length)
            .DefaultIfEmpty()
            .Median();
        var unsteadinessRad = readings.Select(reading => reading.SdRad - LeastSdRad).Median();
        return new Compass(readings, LeastBiasSdRad + Math.Max(unlikeness / field.UsualShape.X, unsteadinessRad));
    }

    /// <summary>The gyroscope says that the field should have stood still, at its usual strength and dip.</summary>
    private static NorthReading ReadingIn(IndexRun window, MagneticField field)
    {
        var fields = field.Fields.AsSpan(window.Range);
        var mean = Vec3.Mean(fields);
        var shape = MagneticField.ShapeOf(mean);
        var disturbance = double.Hypot(Rests.Spread(fields), (shape - field.UsualShape).Length);
        return new NorthReading(field.Blocks[window.Middle()].Start,
            mean.Azimuth, LeastSdRad + (disturbance / shape.X));
    }
}
