using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
using Biomech.Hosting.Storage;
using Biomech.Kinematics.Geometry;
using Biomech.Kinematics.Orientation;

namespace Biomech.Kinematics.Sensors;

/// <summary>Gathers each sensor's signals on one grid, checks them, and has its orientation estimated.</summary>
internal sealed class SensorLoader(
    IChunkStore store, TimeGrid grid, KinematicsSettings settings, IReadOnlyList<Trial> trials, QualityLog log)
{
    public static bool IsInertial(Signal signal) =>
        signal.Kind is SignalKind.Acc or SignalKind.Gyr or SignalKind.Mag or SignalKind.Orientation;

    /// <summary>Null, with a bad check, when the sensor is unusable.</summary>
    public async Task<Sensor?> LoadAsync(string name, IReadOnlyList<Signal> signals, CancellationToken cancellation)
    {
        Signal? Find(SignalKind kind) => signals.Where(signal => signal.Kind == kind).ToList() switch
        {
            [] => null,
            [var only] => only,
            _ => throw new BadInputException(
                $"Several sensors are named '{name}'. Give each file its own 'sensor', or each signal its 'name'."),
        };

        var (gyr, acc, given) = (Find(SignalKind.Gyr), Find(SignalKind.Acc), Find(SignalKind.Orientation));
        if (given is not null && (gyr is null || acc is null || settings.Orientation == OrientationMethod.Device))
        {
            return await GivenAsync(name, given, cancellation);
        }

        if (gyr is null || acc is null || settings.Orientation == OrientationMethod.Device)
        {
            var lacking = settings.Orientation == OrientationMethod.Device ? "orientation" : gyr is null ? "gyr" : "acc";
            log.Fault(name, KinematicsFlags.MissingSensor, "Sensors", Verdict.Bad, $"{name} has no '{lacking}' signal, so it has no orientation.",
                "Add that signal under the same name.");
            return null;
        }

        log.FlagGapsOf(name, gyr);
        log.FlagGapsOf(name, acc);
        var mag = settings is { UseMagnetometer: true, Orientation: OrientationMethod.Auto } ? Find(SignalKind.Mag) : null;
        var samples = new ImuSamples(
            grid.RateHz,
            await VectorsAsync(gyr, cancellation),
            await VectorsAsync(acc, cancellation),
            mag is null ? null : await VectorsAsync(mag, cancellation));
        if (settings.Sensors.TryGetValue(name, out var correction))
        {
            samples = Corrected(samples, correction, $"kinematics.sensors.{name}");
        }

        var bias = Rests.Bias(Rests.Find(samples));
        return SensorChecks.Pass(name, samples, bias, log)
            ? new OrientationEstimator(grid, settings, trials, log).Estimate(name, samples, bias)
            : null;
    }

    private static ImuSamples Corrected(ImuSamples samples, SensorCorrection correction, string setting)
    {
        Vec3 Vector(IList<double> values, string key) => values.Count is 0 or 3
            ? new Vec3(values.ElementAtOrDefault(0), values.ElementAtOrDefault(1), values.ElementAtOrDefault(2))
            : throw new BadInputException($"{setting}.{key} has {values.Count} numbers; give one for each of x, y and z.");

        Vec3[] Apply(Vec3[] readings, Vec3 offset, IList<double> gain, string key)
        {
            var diagonal = gain.Count is 0 or 9 ? new Vec3(1, 1, 1) : Vector(gain, key);
            var rows = Enumerable.Range(0, 3)
                .Select(row => gain.Count == 9 ? Vector([.. gain.Skip(3 * row).Take(3)], key) : diagonal[row] * Vec3.Axis(row)).ToArray();
            return [.. readings.Select(one => one - offset).Select(one => new Vec3(rows[0].Dot(one), rows[1].Dot(one), rows[2].Dot(one)))];
        }

        var biasRadS = Math.PI / 180 * Vector(correction.GyroscopeBiasDegS, "gyroscope_bias_deg_s");
        var offset = Vector(correction.AccelerometerOffsetMS2, "accelerometer_offset_m_s2");
        return samples with
        {
            Gyr = Apply(samples.Gyr, biasRadS, correction.GyroscopeGain, "gyroscope_gain"),
            Acc = Apply(samples.Acc, offset, correction.AccelerometerGain, "accelerometer_gain"),
        };
    }

    private async Task<Vec3[]> VectorsAsync(Signal signal, CancellationToken cancellation) =>
        Vec3.Zip([.. (await store.LoadAsync(signal, cancellation)).Select(axis => grid.Resample(signal, axis))]);

    private async Task<Sensor?> GivenAsync(string name, Signal signal, CancellationToken cancellation)
    {
        var parts = await store.LoadAsync(signal, cancellation);
        var given = parts[0].Select((w, index) => new Quat(w, parts[1][index], parts[2][index], parts[3][index])).ToArray();
        bool IsUnit(Quat one) => Math.Abs(one.Dot(one) - 1) < 0.1;
        if (given.Count(IsUnit) <= given.Count(one => one.IsFinite) / 2)
        {
            log.Fault(name, KinematicsFlags.ImplausibleOrientation, "Sensors", Verdict.Bad, $"The orientations of {name} are not unit quaternions.",
                "List the columns w, x, y and z.");
            return null;
        }

        var orientations = new Quat[grid.Length];
        for (var index = 0; index < grid.Length; index++)
        {
            var position = Math.Round((grid.TimeOf(index) - signal.StartS) * signal.RateHz, 4);
            var (before, after) = ((int)Math.Floor(position), (int)Math.Ceiling(position));
            orientations[index] = before >= 0 && after < given.Length && IsUnit(given[before]) && IsUnit(given[after])
                ? Quat.Between(given[before], given[after], position - before)
                : Quat.Missing;
        }

        log.FlagGapsOf(name, signal);
        log.Output.Describe("Sensor orientations were taken as recorded.");
        return new Sensor(name, ImuSamples.Of(orientations, grid.RateHz), default, orientations, KnowsNorth: true);
    }
}
