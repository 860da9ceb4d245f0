using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Sensors;
using Biomech.Numerics;

namespace Biomech.Kinematics.Calibration;

/// <summary>The segment axis that one sensor showed in one pose or movement of a paper's calibration.</summary>
internal sealed record ItemReading(MeasuredAxis Axis, Sensor Sensor, TimeGrid Grid, IndexRun Run)
{
    /// <summary>A slower movement drowns in the gyroscope's noise and the body's sway.</summary>
    private const double SlowestPeakDegS = 10;

    public double SwayDeg { get; private init; }

    /// <summary>Why it cannot be used, to follow the word "it".</summary>
    public string? Refusal { get; private init; }

    public Vec3 Direction => DirectionOf(Axis);

    public static Vec3 DirectionOf(MeasuredAxis axis) => new(axis.Direction[0], axis.Direction[1], axis.Direction[2]);

    public static ItemReading Of(string item, Sensor sensor, MovementRecording recording,
        Trial trial, SegmentCalibrationSettings settings)
    {
        var definition = settings.Items[item];
        if (definition.HasPose == definition.HasMovement)
        {
            throw new BadInputException($"kinematics.calibration.items.{item} needs either 'pose' or 'movement'.");
        }

        var expected = Vec3.ParseAxis(definition.HasPose
            ? definition.Pose
            : definition.Movement, $"calibration.items.{item}");
        var axis = new MeasuredAxis
        {
            Item = item,
            Axis = Enumerable.Range(0, 3).First(index => expected[index] != 0),
            IsMovement = definition.HasMovement,
        };
        var reading = new ItemReading(axis, sensor, recording.Grid, recording.Grid.RunOf(trial));
        var known = Poses.Known(sensor, reading.Run);
        if (known.Length == 0)
        {
            return reading with { Refusal = $"has no samples in {trial.Task}" };
        }

        var byMedian = settings.Method == SegmentCalibrationMethod.Bhagubai;
        var sign = expected[axis.Axis] * SignOn(recording.Side, sensor.Name, axis);
        if (axis.IsMovement)
        {
            var rates = Array.ConvertAll(known, sensor.RateAt);
            return rates.Max(rate => rate.Length) < double.DegreesToRadians(SlowestPeakDegS)
                ? reading with { Refusal = $"turns at less than {SlowestPeakDegS} deg/s in {trial.Task}" }
                : reading.With(AxisFit.OfMovement(rates, byMedian), sign);
        }

        var swayDeg = Poses.SwayDeg(sensor, known);
        if (Poses.IsRefused(swayDeg))
        {
            return reading with { Refusal = $"was not still during {trial.Task} (it swayed by {swayDeg:0}°)" };
        }

        var fit = AxisFit.OfPose(Array.ConvertAll(known, index => sensor.Samples.Acc[index]), byMedian);
        return reading.With(fit, sign) with { SwayDeg = swayDeg };
    }

    public void Reverse() => SetDirection(-Direction);

    /// <summary>
    /// Items are written for a left arm. A mirror reverses y for a direction, but x and z for an angular velocity.
    /// </summary>
    private static int SignOn(Side side, string segment, MeasuredAxis axis)
    {
        var isMirrored = side == Side.Right && !Segments.IsTrunk(segment);
        var isY = axis.Axis == 1;
        return isMirrored && isY != axis.IsMovement ? -1 : 1;
    }

    private ItemReading With(AxisFit fit, double sign)
    {
        SetDirection(sign * fit.Direction);
        Axis.Vaf = fit.Vaf;
        return this;
    }

    private void SetDirection(Vec3 direction)
    {
        Axis.Direction.Clear();
        Axis.Direction.Add([direction.X, direction.Y, direction.Z]);
    }
}
