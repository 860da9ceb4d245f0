using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Hosting.Storage;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;

namespace Biomech.Kinematics.Sensors;

/// <summary>
/// Calibrates sensors that are fixed in a block (Getrouw). Each <c>block-turn</c> is a second of rest and one full turn about a sensor
/// axis; each <c>block-pose</c> is still.
/// </summary>
internal sealed class SensorsStep : IStep
{
    private const string Topic = "Sensor calibration";

    public StepDefinition Definition => KinematicsSteps.Sensors;

    public async Task<StepOutput> RunAsync(StepContext context, CancellationToken cancellation)
    {
        var (output, table) = (new StepOutput(), new Table("sensor_corrections", "sensor", "setting", "value"));
        foreach (var signal in context.Recording.Signals)
        {
            var readings = Vec3.Zip(await context.Store.LoadAsync(signal, cancellation));
            List<Vec3[]> During(string task) => [.. context.Trials.Where(trial => trial.Task == task)
                .Select(trial => readings[signal.IndexAt(trial.StartS)..signal.IndexAt(trial.EndS)])
                .Where(part => part.Length > 1 && part.All(one => one.IsFinite))];

            var corrections = signal.Kind == SignalKind.Gyr
                ? Gyroscope(signal, During("block-turn"), output)
                : Accelerometer(signal.Name, During("block-pose"), output);
            foreach (var (setting, values) in corrections)
            {
                table.Add(signal.Name, setting, $"[{string.Join(", ", values.Select(value => $"{value:0.#####}"))}]");
            }
        }

        output.Tables.Add(table);
        output.Methods.Add(
            "Gyroscope gains were found from full turns, and accelerometer corrections by least squares on still poses (Getrouw).");
        return output;
    }

    private static (string, double[])[] Gyroscope(Signal signal, List<Vec3[]> turns, StepOutput output)
    {
        var biases = turns.ConvertAll(turn => Vec3.Mean(turn.AsSpan(0, Math.Min(turn.Length, (int)signal.RateHz))));
        var angles = turns.Zip(biases, (turn, bias) => (Vec3.Sum(turn) - (turn.Length * bias)) / signal.RateHz).ToList();
        var gains = Enumerable.Range(0, 3).Select(axis => angles.Where(angle => Math.Abs(angle[axis]) > 0.95 * angle.Length)
            .Select(angle => Math.Tau / Math.Abs(angle[axis])).DefaultIfEmpty(double.NaN).Average()).ToArray();
        var isSound = gains.All(gain => Math.Abs(gain - 1) < 0.2);
        output.AddCheck(Topic, isSound ? Verdict.Good : Verdict.Bad,
            $"The gyroscope of {signal.Name} needs the gains "
                + $"{string.Join(", ", gains.Select(gain => double.IsNaN(gain) ? "unknown" : $"{gain:0.000}"))}.",
            "Give a block-turn event for each axis that holds a second of rest and then exactly one turn, and check the unit.");
        var biasDegS = 180 / Math.PI * Vec3.Mean([.. biases]);
        return isSound ? [("gyroscope_bias_deg_s", [biasDegS.X, biasDegS.Y, biasDegS.Z]), ("gyroscope_gain", gains)] : [];
    }

    private static (string, double[])[] Accelerometer(string name, List<Vec3[]> poses, StepOutput output)
    {
        var means = poses.Where(pose => Rests.Spread(pose) < 0.3).Select(pose => Vec3.Mean(pose)).ToList();
        var fit = AccelerometerFit.Of(means);
        var missMS2 = means.Select(mean => Math.Abs(fit.Apply(mean).Length - ImuSamples.Gravity)).DefaultIfEmpty().Max();
        var isSound = means.Count >= 3 && missMS2 < 0.1 && fit.Offset.Length < 3;
        output.AddCheck(Topic, isSound ? Verdict.Good : Verdict.Bad,
            $"Corrected, the accelerometer of {name} is within {missMS2:0.000} m/s2 of gravity in its {means.Count} still pose(s).",
            "Give three, six or nine block-pose events, each still and with another side up, and check the unit.");
        return isSound ? [("accelerometer_offset_m_s2", [fit.Offset.X, fit.Offset.Y, fit.Offset.Z]), ("accelerometer_gain", fit.Gain)] : [];
    }
}
