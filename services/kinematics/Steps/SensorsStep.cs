using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Sensors;

namespace Biomech.Kinematics.Steps;

/// <summary>
/// Calibrates sensors that are fixed in a block (Getrouw). Each <c>block-turn</c> is a second of rest and one full turn
/// about a sensor axis; each <c>block-pose</c> is still.
/// </summary>
internal sealed class SensorsStep : IStep
{
    private const string Topic = "Sensor calibration";

    public StepDefinition Definition => KinematicsSteps.Sensors;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var table = new Table("sensor_corrections", "sensor", "setting", "value");
        var output = new StepOutput { Tables = { table } };
        foreach (var signal in context.Recording.Signals)
        {
            var readings = Vec3.Zip(await context.Store.LoadAsync(signal, cancellation));
            List<Vec3[]> During(string task) => context.Trials.Where(trial => trial.Task == task)
                .Select(trial => readings[signal.IndexAt(trial.StartS)..signal.IndexAt(trial.EndS)])
                .Where(part => part.Length > 1 && part.All(reading => reading.IsFinite))
                .ToList();

            if (signal.Kind == SignalKind.Gyr)
            {
                Record(signal.Name, GyroscopeCalibration.Of(During("block-turn"), signal.RateHz), output, table);
            }
            else
            {
                Record(signal.Name, AccelerometerCalibration.Of(During("block-pose")), output, table);
            }
        }

        output.Describe(
            "Gyroscope gains were found from full turns, and accelerometer corrections by least squares on still poses (Getrouw).");
        return output;
    }

    private static void Record(string sensor, GyroscopeCalibration found, StepOutput output, Table table)
    {
        var gains = found.Gains.Select(gain => double.IsNaN(gain) ? "unknown" : $"{gain:0.000}");
        output.AddCheck(Topic, found.IsSound ? Verdict.Good : Verdict.Bad,
            $"The gyroscope of {sensor} needs the gains {string.Join(", ", gains)}.",
            "Give a block-turn event for each axis that holds a second of rest and then exactly one turn, and check the unit.");
        if (found.IsSound)
        {
            var biasDegS = 180 / Math.PI * found.BiasRadS;
            table.Add(sensor, "gyroscope_bias_deg_s", AsSetting(biasDegS.X, biasDegS.Y, biasDegS.Z));
            table.Add(sensor, "gyroscope_gain", AsSetting(found.Gains));
        }
    }

    private static void Record(string sensor, AccelerometerCalibration found, StepOutput output, Table table)
    {
        output.AddCheck(Topic, found.IsSound ? Verdict.Good : Verdict.Bad,
            $"Corrected, the accelerometer of {sensor} is within {found.MissMS2:0.000} m/s2 of gravity "
                + $"in its {found.StillPoses} still pose(s).",
            "Give three, six or nine block-pose events, each still and with another side up, and check the unit.");
        if (found.IsSound)
        {
            table.Add(sensor, "accelerometer_offset_m_s2",
                AsSetting(found.Fit.Offset.X, found.Fit.Offset.Y, found.Fit.Offset.Z));
            table.Add(sensor, "accelerometer_gain", AsSetting(found.Fit.Gain));
        }
    }

    private static string AsSetting(params double[] values) =>
        $"[{string.Join(", ", values.Select(value => $"{value:0.#####}"))}]";
}
