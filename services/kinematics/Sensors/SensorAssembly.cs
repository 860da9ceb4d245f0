using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;

namespace Biomech.Kinematics.Sensors;

/// <summary>Gathers each sensor's signals on one grid, checks them, and has its orientation estimated.</summary>
/// <param name="earlier">The same sensors in the recordings that calibrate this one.</param>
internal sealed class SensorAssembly(MovementRecording recording, IReadOnlyList<Sensor> earlier, QualityLog log)
{
    /// <summary>Within this time, gravity has mended the tilt that a clipped gyroscope lost.</summary>
    private const double ClipRecoveryS = 2;

    /// <summary>
    /// A device's heading wanders as it moves through the room: about a degree in a minute and a half.
    /// </summary>
    private const double DeviceWalkRad = 0.1 * Radians.Degree;

    private TimeGrid Grid => recording.Grid;

    /// <summary>The usable sensors. Each of the others gets a bad check.</summary>
    public List<Sensor> Assemble() =>
    [
        .. recording.SensorSignals
            .GroupBy(signal => signal.Name)
            .Select(signals => Assemble(signals.Key, [.. signals]))
            .OfType<Sensor>(),
    ];

    private Sensor? Assemble(string name, List<LoadedSignal> signals)
    {
        LoadedSignal? Find(SignalKind kind) => signals.FindAll(signal => signal.Kind == kind) switch
        {
            [] => null,
            [var only] => only,
            _ => throw new BadInputException(
                $"Several sensors are named '{name}'. Give each file its own 'sensor', or each signal its 'name'."),
        };

        var wantsDevice = recording.Settings.Orientation == OrientationMethod.Device;
        var gyr = Find(SignalKind.Gyr);
        var acc = Find(SignalKind.Acc);
        if (gyr is not null && acc is not null && !wantsDevice)
        {
            return FromRaw(name, gyr, acc, Find(SignalKind.Mag));
        }

        if (Find(SignalKind.Orientation) is { } readyMade)
        {
            return FromOrientations(readyMade);
        }

        var lacking = (wantsDevice, gyr) switch
        {
            (true, _) => "orientation",
            (_, null) => "gyr",
            _ => "acc",
        };
        log.Fault(name, KinematicsFlags.MissingSensor, SensorChecks.Topic, Verdict.Bad,
            $"{name} has no '{lacking}' signal, so it has no orientation.", "Add that signal under the same name.");
        return null;
    }

    private Sensor? FromRaw(string name, LoadedSignal gyr, LoadedSignal acc, LoadedSignal? mag)
    {
        log.FlagGapsOf(name, gyr.Description);
        log.FlagGapsOf(name, acc.Description);
        var usesMagnetometer = recording.Settings is { UseMagnetometer: true, Orientation: OrientationMethod.Auto };
        var samples = new ImuSamples(Grid.RateHz, gyr.VectorsOn(Grid), acc.VectorsOn(Grid), usesMagnetometer
            ? mag?.VectorsOn(Grid)
            : null);
        samples = samples with { Clipped = GyroscopeClipping.Find(samples) };
        if (recording.Settings.Sensors.TryGetValue(name, out var correction))
        {
            samples = SensorCorrections.Apply(samples, correction, $"kinematics.sensors.{name}");
        }

        samples = samples with { KnownBias = KnownBias(name, samples) };
        var biasRadS = GyroscopeBias.Of(samples).RadS;
        if (!SensorChecks.Pass(name, samples, biasRadS, log))
        {
            return null;
        }

        ReportClipping(name, samples);
        return new OrientationEstimator(recording, log).Estimate(name, samples, biasRadS);
    }

    private GyroscopeBias KnownBias(string name, ImuSamples samples)
    {
        var inPoses = recording.NeutralPoses.Select(pose => GyroscopeBias.InPose(samples, pose));
        var before = earlier.Where(sensor => sensor.Name == name && !sensor.IsReadyMade)
            .Select(sensor => GyroscopeBias.Of(sensor.Samples).CarriedOver());
        return inPoses.Concat(before).Append(GyroscopeBias.Unknown).MinBy(bias => bias.SdRadS)!;
    }

    private void ReportClipping(string name, ImuSamples samples)
    {
        foreach (var clip in samples.Clipped)
        {
            log.Flag(name, KinematicsFlags.SaturatedGyroscope,
                Grid.TimeOf(clip.Start), Grid.TimeOf(clip.End) + ClipRecoveryS);
        }

        if (samples.Clipped is [var first, ..])
        {
            var reading = samples.Gyr[first.Middle()];
            var limitDegS = double.RadiansToDegrees(Enumerable.Range(0, 3).Max(axis => Math.Abs(reading[axis])));
            log.Check(SensorChecks.Topic, Verdict.Doubtful,
                $"The gyroscope of {name} is clipped at {limitDegS:0} deg/s, first at {Grid.TimeOf(first.Start):0.#} s.",
                "Record with a wider range.");
        }
    }

    private Sensor? FromOrientations(LoadedSignal signal)
    {
        if (signal.OrientationsOn(Grid) is not { } orientations)
        {
            log.Fault(signal.Name, KinematicsFlags.ImplausibleOrientation, SensorChecks.Topic, Verdict.Bad,
                $"The orientations of {signal.Name} are not unit quaternions.", "List the columns w, x, y and z.");
            return null;
        }

        log.FlagGapsOf(signal.Name, signal.Description);
        log.Describe("Sensor orientations were taken as recorded.");
        var samples = ImuSamples.Of(orientations, Grid.RateHz);
        return new Sensor(signal.Name, samples, Vec3.Zero, orientations)
        {
            IsReadyMade = true,
            Drifts = [HeadingDrift.RandomWalk(samples, DeviceWalkRad)],
        };
    }
}
